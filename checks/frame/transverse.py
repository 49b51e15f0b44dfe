"""The bars across a frame's plane model. CHAMOA-PICF manual, chapter 2, 3.6 and 5.2."""

import math

import numpy as np

from tablier.checks.en1992.detailing import SECONDARY_SHARE
from tablier.models.arrays import Array

WALL_SHARE, WALL_RATIO = 0.25, 0.001  # EN 1992-1-1:2004, 9.6.3(1)
_OF_THE_SOFFIT = 0.5  # SETRA's rule


def bar_angles(layout: str, angle: float) -> tuple[float, float]:
    """Of the main and the transverse bars of a slab, from the road. `angle` is the walls'."""
    return (angle - math.pi / 2) * (
        layout == "square_to_walls"
    ), math.pi / 2 if layout == "square_to_road" else angle


def annex_12(along: Array, across: Array, principal: float, bars: tuple[float, float]) -> Array:
    """The moment for the second bars after cracking. BPEL 83, annex 12 A.

    `along` and `across` are the principal moments, and `principal` the angle of the first.
    """
    (a, b), half = (principal - angle for angle in bars), (bars[0] - bars[1]) / 2
    uncracked = (across * math.sin(b) * math.cos(a) - along * math.sin(a) * math.cos(b)) / math.sin(
        2 * half
    )
    twist = along * math.sin(a) * math.sin(b) + across * math.cos(a) * math.cos(b)
    return np.asarray(
        uncracked
        + np.where(twist > 0, twist / math.sin(half) ** 2, -twist / math.cos(half) ** 2) / 2
    )


def distribution_steel(part: str, main: Array, thickness: float, soffit: float) -> Array:
    """Per metre, at the outer and the inner face, from the greatest `main` steel of each.

    `soffit` is the transverse steel under the slab, or under a transition slab for its own top.
    """
    if part == "walls":
        return np.asarray(np.maximum(WALL_SHARE * main, WALL_RATIO * thickness / 2))
    return np.asarray(
        np.maximum(SECONDARY_SHARE * main, _OF_THE_SOFFIT * soffit * np.array([1, part == "base"]))
    )
