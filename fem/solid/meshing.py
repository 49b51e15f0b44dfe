"""Meshes that grow away from loaded areas."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tablier.fem.arrays import Array, Indices
from tablier.fem.engine.client import call
from tablier.fem.errors import AnalysisError

_Edge = tuple[tuple[float, float], tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Face:
    rings: Sequence[Array]
    corners: Sequence[int]  # the four of a regular mesh among the vertices; or none


@dataclass(frozen=True, eq=False)
class Grading:
    boxes: Array  # (box, low or high, coordinate), in which elements are smallest
    size: Array | float  # in each box
    growth: float  # of the size, per unit of distance from the nearest
    largest: float = np.inf

    def at(self, places: Array) -> Array:
        low, high = self.boxes.swapaxes(0, 1)
        gaps = np.maximum(np.maximum(low - places[..., None, :], places[..., None, :] - high), 0)
        sizes = self.size + self.growth * np.linalg.norm(gaps, axis=-1)
        return np.asarray(np.minimum(sizes.min(axis=-1), self.largest))


def _divided(edges: Array, grading: Grading, even: bool = False) -> Array:
    """Shares of their length, from 0 to 1, that suit all of some edges (edge, end, coordinate).

    With `even`, the pieces go by equal pairs.
    """
    fine = (1 - np.cos(np.linspace(0, np.pi, 200))) / 2
    start, run = edges[:, :1], np.diff(edges, axis=1)
    sizes = grading.at(start + run * (fine[1:] + fine[:-1])[:, None] / 2)
    density = (np.linalg.norm(run, axis=-1) / sizes).max(axis=0) / (1 + even)
    count = np.r_[0, np.cumsum(density * np.diff(fine))]
    equal = np.linspace(0, count[-1], max(int(np.ceil(count[-1] - 0.2)), 1) + 1)
    shares = np.interp(equal, count, fine)
    return np.asarray(np.sort(np.r_[shares, (shares[1:] + shares[:-1]) / 2]) if even else shares)


def graded_line(marks: Array, grading: Grading) -> Array:
    """The bounds of segments, among which are the marks."""
    marks = np.unique(marks.round(9))
    pieces = [
        start + (end - start) * _divided(np.array([[[start], [end]]]), grading)[:-1]
        for start, end in pairwise(marks)
    ]
    return np.asarray(np.r_[np.concatenate(pieces), marks[-1]])


def _sides(ring: Array) -> list[_Edge]:
    vertices = [(y, z) for y, z in ring.tolist()]
    return list(zip(vertices, vertices[1:] + vertices[:1], strict=True))


def _is_block(rings: Sequence[Array]) -> bool:
    return len(rings) == 1 and len(rings[0]) == 4 and bool(_turns(rings[0][None]).min() > 0.1)


def _turns(quads: Array) -> Array:
    """The sine of each corner's angle, which is negative where a quadrilateral is concave."""
    after = np.roll(quads, -1, axis=1) - quads
    after /= np.linalg.norm(after, axis=-1, keepdims=True)
    before = np.roll(after, 1, axis=1)
    return np.asarray(before[..., 0] * after[..., 1] - before[..., 1] * after[..., 0])


def _edge_points(polygons: Sequence[Sequence[Array]], grading: Grading) -> dict[_Edge, Array]:
    """Opposite sides of a block are divided alike, and any other polygon's sides evenly."""
    facing: dict[_Edge, list[_Edge]] = {}
    even = set[_Edge]()
    for rings in polygons:
        sides = [side for ring in rings for side in _sides(ring)]
        for index, (a, b) in enumerate(sides):
            c, d = sides[index - 2] if _is_block(rings) else (b, a)
            facing.setdefault((a, b), []).append((d, c))
            facing.setdefault((b, a), []).append((c, d))
        even.update(() if _is_block(rings) else sides)
    found: dict[_Edge, Array] = {}
    for first in (edge for edge in facing if edge not in found):
        alike = [first]
        for edge in alike:
            alike += [other for other in dict.fromkeys(facing[edge]) if other not in alike]
        paired = any(edge in even or edge[::-1] in even for edge in alike)
        shares = _divided(np.array(alike), grading, paired)
        for a, b in alike:
            points = (np.outer(1 - shares, a) + np.outer(shares, b)).round(11)
            found[a, b], found[b, a] = points, points[::-1]
    return found


def quadrangles(polygons: Sequence[Sequence[Array]], grading: Grading) -> tuple[Array, Indices]:
    """By gmsh, on polygons that share their vertices where they touch.

    Each is a list of rings, the first anticlockwise. Those of four sides get a regular mesh.
    """
    from scipy.spatial import KDTree

    along, blocks, others = _edge_points(polygons, grading), [], []
    for rings in polygons:
        sides = [[along[side][:-1] for side in _sides(ring)] for ring in rings]
        if _is_block(rings):
            corners = np.cumsum([0, *map(len, sides[0][:-1])]).tolist()
            blocks.append(Face([np.vstack(sides[0])], corners))
        else:
            others.append(Face([np.vstack(ring)[::2] for ring in sides], []))
    jobs = ((blocks, False), (others, True))
    quads = np.vstack([call("quadrangulate", faces, split) for faces, split in jobs if faces])
    quads = np.where(_turns(quads).sum(axis=1)[:, None, None] < 0, quads[:, ::-1], quads)
    if not _turns(quads).min() > 0:
        raise AnalysisError("gmsh gave a folded element. Look at the outline and the mesh's size.")
    places = quads.reshape(-1, 2)
    same = [np.min(near) for near in KDTree(places).query_ball_point(places, 1e-8)]
    kept, index = np.unique(same, return_inverse=True)
    return places[kept], index.reshape(-1, 4)


def with_image(points: Array, quads: Indices, mirror: float) -> tuple[Array, Indices]:
    """A mesh, and its mirror image about a value of its first coordinate."""
    off = np.abs(points[:, 0] - mirror) > 1e-8
    image = np.where(off, len(points) + np.cumsum(off) - 1, np.arange(len(points)))
    both = np.vstack([points, points[off] * [-1, 1] + [2 * mirror, 0]])
    return both, np.vstack([quads, image[quads][:, ::-1]])
