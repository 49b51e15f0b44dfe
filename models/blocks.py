"""A section, a tendon and a continuous beam, for use on their own. Units: m, MN, MPa."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tablier.fem.frame import ALONG, UP, FrameCase, FrameModel, solve_frame
from tablier.models.arrays import Array
from tablier.models.beam.model import hermite
from tablier.models.errors import InputError
from tablier.models.prestress.friction import anchored
from tablier.models.prestress.profile import Point, Profile
from tablier.models.prestress.tendon import Bundle, Jacking, Strand, Tendon
from tablier.models.section import torsion
from tablier.models.section.outline import Outline


class Section:
    """A polygon of (y, z), with any voids. Bending is about the horizontal axis."""

    def __init__(self, outline: ArrayLike, voids: Sequence[ArrayLike] = ()) -> None:
        rings = tuple(np.array(ring, float) for ring in (outline, *voids))
        self._outline = Outline(rings)
        formed = all(
            r.ndim == 2 and r.shape[1] == 2 and len(r) > 2 and np.isfinite(r).all() for r in rings
        )
        if not (formed and self._outline.polygon.is_valid):
            raise InputError(
                "outline: needs three points (y, z) or more that do not cross, with its voids "
                "inside"
            )

    @property
    def area(self) -> float:
        return self._outline.polygon.area

    @property
    def centroid(self) -> float:
        """Its z."""
        return float(self._outline.inertia_tensor[0][1])

    @property
    def inertia(self) -> float:
        return float(self._outline.inertia_tensor[1][1, 1])

    @cached_property
    def torsion_constant(self) -> float:
        return torsion.stiffness(self._outline)[0]


class TendonStresses(NamedTuple):
    x: Array
    after_friction: Array
    after_draw_in: Array


def tendon_stresses(
    profile: Sequence[Sequence[float]],
    jacking: float,
    *,
    friction: float = 0.19,
    wobble: float = 0.002,
    draw_in: float = 0.006,
    modulus: float = 195_000,
    stressed_from: str = "both",
) -> TendonStresses:
    """Along a tendon whose points are (x, z) or (x, z, slope), joined as in a file."""
    points = [Point(point[0], point[1], point[2] if len(point) > 2 else None) for point in profile]
    if len(points) < 2 or np.diff([point.x for point in points]).min() <= 0:
        raise InputError("profile: needs two points or more, by rising x")
    if stressed_from not in ("both", "start", "end"):
        raise InputError(f"stressed_from = {stressed_from!r}: expected both, start or end")
    strand = Strand(1, np.inf, np.inf, modulus, 0, True, 0)
    bundle = Bundle(
        name="", strand=strand, area=1, count=1, duct=0, jacking_stress=jacking, pretensioned=False
    )
    found = anchored(
        Tendon(
            bundle, Profile.joining(points), 0, Jacking(friction, wobble, draw_in, stressed_from)
        )
    )
    return TendonStresses(found.x, found.after_friction, found.after_draw_in)


class Crossing(NamedTuple):
    x: Array  # of the stations; each inner support is there twice
    positions: Array  # of the first axle
    moments: Array  # (position, station)
    shears: Array
    reactions: Array  # (position, support)


def _reaction_lines(supports: Array, inertias: Array, x: Array) -> Array:
    """The deflections when each support is moved (Müller-Breslau): (x, support)."""
    count = len(supports)
    held = np.zeros((count, 3), bool)
    held[:, UP] = held[0, ALONG] = True
    frame = FrameModel(
        nodes=np.column_stack([supports, 0 * supports]),
        members=np.add.outer(np.arange(count - 1), np.arange(2)),
        offsets=np.zeros((count - 1, 2, 2)),
        area=inertias,
        inertia=inertias,
        modulus=1.0,
        fixed=held,
        springs=np.zeros(held.shape),
    )
    cases = [
        FrameCase(name="influence line", imposed=np.outer(at, np.eye(3)[UP]))
        for at in np.eye(count)
    ]
    moved = np.column_stack(
        [solution.displacements.ravel() for solution in solve_frame(frame, cases)]
    )
    return np.asarray(hermite(supports, x, held.size) @ moved)


def crossing(
    spans: Sequence[float],
    axles: Sequence[tuple[float, float]],
    step: float = 0.1,
    *,
    inertias: ArrayLike = 1.0,
    divisions: int = 100,
) -> Crossing:
    """Every effect at every position of a vehicle that crosses a continuous beam towards greater x.

    An axle is its distance behind the first, and its load. `inertias` are by span.
    """
    (behind, loads), supports = np.array(axles, float).reshape(-1, 2).T, np.cumsum([0.0, *spans])
    if not (len(spans) and len(loads) and min(*spans, step, divisions) > 0 and behind.min() >= 0):
        raise InputError(
            "crossing: needs positive spans, step and divisions, and axles behind the first"
        )
    positions = step * np.arange(int((supports[-1] + behind.max()) / step + 1e-9) + 1)
    at = (positions[:, None] - behind).round(9)
    weights = loads * ((at >= 0) & (at <= supports[-1]))
    lines = _reaction_lines(
        supports, np.broadcast_to(inertias, len(spans)).astype(float), at.ravel()
    )
    reactions = np.einsum("pa,pas->ps", weights, lines.reshape(*at.shape, -1))
    x = np.linspace(supports[:-1], supports[1:], divisions + 1, axis=1).ravel()
    left = np.arange(len(supports))[:, None] <= np.arange(len(spans)).repeat(divisions + 1)
    # Each axle joins the running sums at the first station beyond it; one on a support, between its
    # two.
    probe = x + 1e-8 * np.tile(np.r_[1, np.zeros(divisions - 1), -1], len(spans))
    cells = (np.searchsorted(probe, at) + (len(x) + 1) * np.arange(len(at))[:, None]).ravel()
    passed, turning = (
        np.bincount(cells, values.ravel(), len(at) * (len(x) + 1))
        .reshape(len(at), -1)[:, :-1]
        .cumsum(axis=1)
        for values in (weights, weights * at)
    )
    shears = reactions @ left - passed
    return Crossing(
        x, positions, shears * x - (reactions * supports) @ left + turning, shears, reactions
    )
