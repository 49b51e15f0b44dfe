"""A tendon's profile from the file, whatever it lies in."""

from itertools import pairwise

import numpy as np

from tablier.input.schema import require
from tablier.member import schema
from tablier.models.prestress.friction import Anchored
from tablier.models.prestress.profile import Point, Profile
from tablier.models.prestress.tendon import Bundle

_STEEPEST = 1.0


def profile_of(given: schema.Draped, middle: float, key: str) -> Profile:
    """`middle` is the x about which it may be mirrored."""
    points = [Point(point.x, point.z, point.slope, point.through) for point in given.profile]
    require(not points[0].through, f"{key}.profile[1].through: no piece ends at the first point")
    for number, (start, end) in enumerate(pairwise(points), 2):
        require(
            end.x - start.x >= 1e-3,
            f"{key}.profile[{number}].x = {end.x:g}: the points of '{given.name}' are out of order",
        )
        require(
            not end.through or start.x + 1e-4 < end.through[0] < end.x - 1e-4,
            f"{key}.profile[{number}].through: its x must lie between {start.x:g} and {end.x:g}",
        )
    profile = Profile.joining(points)
    if not given.mirror:
        return profile
    require(
        abs(points[-1].x - middle) < 1e-6,
        f"{key}.mirror: the profile of '{given.name}' must end at the middle of the deck, x = "
        f"{middle:g}; give a tendon that stops short of it twice",
    )
    return profile.with_mirror_image()


def require_taut(tendon: Anchored, bundle: Bundle, profile: Profile, key: str) -> None:
    steepest = np.abs(profile.slope(profile.samples(41))).max()
    require(
        steepest <= _STEEPEST,
        f"{key}.profile: '{bundle.name}' reaches a slope of {steepest:.3g}, past 45°",
    )
    require(
        tendon.after_draw_in.min() > 0.25 * bundle.jacking_stress,
        f"{key}: friction and draw-in take over three quarters of the stress of '{bundle.name}'; "
        "look at its length, friction, wobble and draw_in",
    )
