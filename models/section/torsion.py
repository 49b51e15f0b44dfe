"""A section in torsion: its stiffness, and the thin-walled tube that the codes check."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely
from shapely.ops import polylabel

from tablier.fem import warping
from tablier.models.arrays import Array, Batch
from tablier.models.section.outline import Outline

_MOST_CELLS = 1500

WallRule = Literal["inscribed_circle", "area_over_perimeter"]


def stiffness(outline: Outline) -> tuple[float, float]:
    """The torsion constant, and the y of the shear centre."""
    polygon = shapely.simplify(outline.polygon, 1e-7)
    rings = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(polygon)]
    # About four elements through the mean thickness.
    size = max(polygon.area / polygon.length / 2, np.sqrt(polygon.area / _MOST_CELLS))
    constant, centre = warping.torsion(rings, size)
    symmetric = polygon.hausdorff_distance(shapely.transform(polygon, lambda p: p * [-1, 1])) < 1e-6
    return constant, 0.0 if symmetric else centre


def web_count(outline: Outline) -> int:
    """How many webs stand side by side with no slab to close them into a box."""
    outside, slices = Outline(outline.rings[:1]), outline.slices
    middles = ((slices.low + slices.high) / 2).tolist()
    counts = np.array([len(outside.crossings(z)) for z in middles])
    split = (slices.high - slices.low) @ (counts > 1)
    return int(counts.max()) if split > 0.4 * outline.height else 1  # kerbs and drips are no webs


@dataclass(frozen=True, eq=False)
class Tube(Batch):
    enclosed: Array  # by the middle line of the wall
    perimeter: Array  # of that line
    wall: Array  # the thickness that carries the flow in a web
    thinnest: Array  # the same in any wall


def _largest(shape: shapely.Geometry) -> shapely.Polygon:
    part: shapely.Polygon = max(shapely.get_parts(shape), key=lambda part: part.area)
    return part


def equivalent_tube(outline: Outline, rule: WallRule) -> Tube:
    """Of the core alone: flanges less than half as thick as it take no torque.

    The wall of a solid is a sixth of the inscribed circle (BPEL 91, 7.6,1), or A/u
    (EN 1992-1-1:2004, 6.3.2(1)). That of a box is no thicker than it really is.
    """
    filled = shapely.Polygon(outline.rings[0])
    radius = filled.exterior.distance(polylabel(filled, outline.height / 2000))
    eroded = _largest(filled.buffer(-0.499 * radius, join_style="mitre"))
    restored = eroded.buffer(0.499 * radius, join_style="mitre")
    core = _largest(shapely.intersection(restored, filled, grid_size=1e-9))
    mean = wall = thinnest = radius / 3 if rule == "inscribed_circle" else core.area / core.length
    if len(outline.rings) > 1:
        cells = shapely.MultiPolygon([shapely.Polygon(ring) for ring in outline.rings[1:]])
        hollow = cells.convex_hull & core
        mean = min(mean, 2 * (core.area - hollow.area) / (core.length + hollow.length))
        ranges = outline.crossings(cells.centroid.y)
        wall = min(wall, float(np.diff(ranges[[0, -1]]).min()) * outline.web_cosine)
        thinnest = min(wall, cells.distance(filled.exterior))
    middle = core.buffer(-mean / 2, join_style="mitre")
    return Tube(*np.array([middle.area, middle.length, wall, thinnest]))
