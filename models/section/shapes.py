"""The usual sections, from their dimensions. Each is symmetric about y = 0."""

from collections.abc import Sequence

import numpy as np

from tablier.models.arrays import Array
from tablier.models.section.outline import Outline

Point = tuple[float, float]


def mirrored(half: Sequence[Point] | Array) -> Array:
    """A ring, from the half of it that lies at y ≥ 0."""
    points = np.array(half, dtype=float)
    return np.vstack([points, points[::-1] * [-1, 1]])


def rectangle(width: float, height: float) -> Outline:
    return Outline((mirrored([(width / 2, 0), (width / 2, height)]),))


def _flange(width: float, height: float, web: float, tip: float, root: float) -> list[Point]:
    """From the web's face, under a top flange and round its tip."""
    return [(web / 2, height - root), (width / 2, height - tip), (width / 2, height)]


def tee(width: float, height: float, web: float, flange: float, haunch: float) -> Outline:
    half = [(web / 2, 0.0), *_flange(width, height, web, flange, flange + haunch)]
    return Outline((mirrored(half),))


def i_beam(height: float, web: float, top: Point, bottom: Point, haunches: Point) -> Outline:
    """`top` and `bottom` are the width and the thickness of each flange."""
    heel = [(bottom[0] / 2, 0.0), (bottom[0] / 2, bottom[1]), (web / 2, bottom[1] + haunches[1])]
    return Outline((mirrored(heel + _flange(top[0], height, web, top[1], top[1] + haunches[0])),))


def ribbed(width: float, height: float, slab: float, web: float, axes: Sequence[float]) -> Outline:
    under = height - slab
    ribs = [
        (y + side * web / 2, z)
        for y in axes
        for side, z in ((-1, under), (-1, 0), (1, 0), (1, under))
    ]
    top = [(width / 2, under), (width / 2, height), (-width / 2, height), (-width / 2, under)]
    return Outline((np.array([*ribs, *top]),))


def box(width: float, height: float, soffit: float, web: float, slabs: Point) -> Outline:
    """One cell with upright webs. `slabs` are the thicknesses of the top and of the bottom."""
    top, bottom = slabs
    void = mirrored([(soffit / 2 - web, bottom), (soffit / 2 - web, height - top)])
    return Outline((*tee(width, height, soffit, top, 0).rings, void))
