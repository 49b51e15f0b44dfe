"""The concrete of each anchor: its symmetric prism, and what it drags. BPEL, annex 4."""

import numpy as np
import shapely

from tablier.models.anchorage.block import GRID, Block, Y, Z
from tablier.models.arrays import Array


def _room(block: Block) -> Array:
    """Half sizes (anchor, axis) that stop midway to each neighbour, or at the larger plate.

    Two anchors are parted along the axis on which they lie the most plates apart.
    """
    half = block.each("plate") / 2
    apart = np.abs(block.each("centre")[:, None] - block.each("centre"))
    parting = (apart / (half[:, None] + half)).argmax(axis=-1)[..., None] == np.arange(2)
    own = np.minimum(np.maximum(apart / 2, half[:, None]), apart - half)
    others = ~np.eye(len(half), dtype=bool)[..., None]
    return np.asarray(np.where(parting & others, own, np.inf).min(axis=1))


def _half_size(face: shapely.Polygon, centre: Array, axis: int, across: float) -> float:
    """How far a centred rectangle reaches along an axis, given its half size across it."""
    half = np.where(np.arange(2) == axis, 1e3, across - 2 * GRID)
    window = shapely.box(*(centre - half), *(centre + half))
    walls = shapely.get_parts(face.boundary.intersection(window))
    offsets = np.array([wall.bounds for wall in walls])[:, [axis, axis + 2]] - centre[axis]
    return float(np.maximum(np.maximum(offsets[:, 0], -offsets[:, 1]), 0).min())


def symmetric_prisms(block: Block) -> Array:
    """The sides (anchor, axis) of the largest rectangle about each, in its share of concrete."""
    face, found = block.face.polygon, []
    levels = np.vstack(block.face.rings)[:, Z]
    for centre, plate, room in zip(
        block.each("centre"), block.each("plate"), _room(block), strict=True
    ):
        most = min(room[Z], _half_size(face, centre, Z, plate[Y] / 2))
        depths = np.r_[np.linspace(plate[Z] / 2, most, 40), np.abs(levels - centre[Z])]
        depths = np.unique(depths.clip(plate[Z] / 2, most))[::-1]
        widths = np.minimum([_half_size(face, centre, Y, depth) for depth in depths], room[Y])
        best = (widths * depths).round(8).argmax()
        found.append(np.maximum(2 * np.array([widths[best], depths[best]]), plate))
    return np.round(found, 5)


def tie_areas(block: Block) -> Array:
    """Ω: the section within a plate of each plate. Neighbours share what they both reach."""
    reach = 1.5 * block.each("plate")
    low, high = block.each("centre") - reach, block.each("centre") + reach
    y, z = (np.unique(np.r_[low[:, axis], high[:, axis]].round(6)) for axis in (Y, Z))
    cells = shapely.box(y[:-1, None], z[:-1], y[1:, None], z[1:]).ravel()
    middles = shapely.get_coordinates(shapely.centroid(cells))[:, None]
    within = ((low < middles) & (middles < high)).all(axis=-1)
    areas = shapely.area(shapely.intersection(cells, block.section.polygon))
    return np.asarray(areas / np.maximum(within.sum(axis=1), 1) @ within)
