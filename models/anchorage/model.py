"""The finite elements of a block: bricks for the whole, or plane stress for a flat one."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from tablier.fem.errors import AnalysisError
from tablier.fem.solid.cells import Cells
from tablier.fem.solid.meshing import Grading, graded_line, quadrangles, with_image
from tablier.fem.solid.prism import Prism, Traction
from tablier.fem.solid.stresses import Stresses
from tablier.models.anchorage.block import GRID, Bearing, Block, Y, Z, outline_of
from tablier.models.anchorage.panels import chords
from tablier.models.arrays import Array, Indices, Mask
from tablier.models.materials import ElasticMaterial
from tablier.models.section.outline import Outline

_MOST_GUIDED = 60  # vertices; a finer ring stands for curves, which blocks would not suit
_SHARP = np.radians(32)
_PAD_POINTS = 24


@dataclass(frozen=True)
class Fineness:
    size: float  # of the elements under the plates
    growth: float

    def coarser(self, ratio: float) -> "Fineness":
        return Fineness(ratio * self.size, ratio * self.growth)


def _chord(face: Outline, axis: int, point: Array) -> shapely.Geometry:
    """Through a point, and square to an axis."""
    line = shapely.LineString(point.round(6) + np.outer([-1e3, 1e3], np.eye(2)[1 - axis]))
    parts = shapely.get_parts(face.polygon.intersection(line))
    touching = shapely.dwithin(parts, shapely.Point(point), 2 * GRID) & (shapely.length(parts) > 0)
    return shapely.MultiLineString(list(parts[touching]))


def _corners(block: Block) -> tuple[Array, Mask]:
    """The vertices, and which of them turn sharply into the concrete."""
    points: list[Array] = [np.zeros((0, 2))]
    sharp = [np.zeros(0, bool)]
    for outline in (block.section, block.face) if block.blisters else (block.face,):
        for ring in (ring for ring in outline.turned if len(ring) <= _MOST_GUIDED):
            heading = np.angle((np.roll(ring, -1, axis=0) - ring) @ [1, 1j])
            points.append(ring)
            sharp.append(np.sin(np.roll(heading, 1) - heading) > np.sin(_SHARP))
    return np.vstack(points), np.concatenate(sharp)


def _grading(block: Block, fineness: Fineness) -> Grading:
    """Fine under the plates, less so at sharp corners, and elsewhere as the walls are thick."""
    (points, sharp), face = _corners(block), block.face.polygon
    boxes = np.vstack([block.plates, points[sharp, None].repeat(2, axis=1)])
    sizes = fineness.size * np.where(np.arange(len(boxes)) < len(block.plates), 1, 2)
    largest = fineness.growth * min(5 * face.area / face.length, block.face.height / 2.5)
    return Grading(boxes, sizes, fineness.growth, max(largest, fineness.size))


def _guides(block: Block) -> Iterator[tuple[float, list[shapely.Geometry]]]:
    """Sets of chords that cut the section into blocks, from the most to the fewest.

    Each comes with a handicap, since more chords give better elements.
    """
    face, (points, sharp) = block.face, _corners(block)
    corners = list(zip(([_chord(face, a, p) for a in (Y, Z)] for p in points), sharp, strict=True))
    plates = [[_chord(face, axis, p) for axis in (Y, Z)] for p in block.plates.reshape(-1, 2)]
    every = [*(pair[: 1 + sharp] for pair, sharp in corners), *plates]
    yield 1.0, [chord for pair in every for chord in pair]
    across = [min(pair, key=lambda chord: shapely.length(chord) or np.inf) for pair, _ in corners]
    yield 1.2, [*across, *(min(pair, key=shapely.length) for pair in plates)]
    yield 1.4, across


def _quadrangles(
    block: Block, fineness: Fineness, guides: list[shapely.Geometry]
) -> tuple[Array, Indices]:
    """Of the half at the greater y, where there is a mirror."""
    face, mirror = block.face.polygon, block.mirror
    lines = [face.boundary, block.section.polygon.boundary, *guides]
    lines += [shapely.box(*plate.ravel()).boundary for plate in block.plates]
    lines += [
        blister.shape.difference(block.section.polygon).boundary for blister in block.blisters
    ]
    if mirror is not None:
        lines.append(shapely.LineString([(mirror, -1e3), (mirror, 1e3)]))
    pieces = shapely.get_parts(shapely.polygonize([shapely.union_all(lines, grid_size=GRID)]))
    inside = shapely.get_coordinates(shapely.point_on_surface(pieces))
    kept = shapely.contains_xy(face, inside) & (
        shapely.area(pieces) > 5 * GRID * shapely.length(pieces)
    )
    kept &= inside[:, Y] > (-np.inf if mirror is None else mirror)
    polygons = [outline_of(piece, plain=False).turned for piece in pieces[kept]]
    return quadrangles(polygons, _grading(block, fineness))


def _section(block: Block, fineness: Fineness) -> Cells:
    """Guides give the best elements, unless sloping sides make them give far more."""
    found, failure = [], None
    for handicap, guides in _guides(block):
        try:
            points, quads = _quadrangles(block, fineness, guides)
            found.append((handicap * len(quads), points, quads))
        except AnalysisError as error:
            failure = error
    if failure and not found:
        raise failure
    _, points, quads = min(found, key=lambda entry: entry[0])
    if block.mirror is not None:
        points, quads = with_image(points, quads, block.mirror)
    centres, groups = points[quads].mean(axis=1), np.zeros(len(quads), int)
    for index in np.argsort([blister.length for blister in block.blisters]).tolist():
        groups[shapely.contains_xy(block.blisters[index].shape, centres)] = index + 1
    return Cells(points, quads, groups * ~shapely.contains_xy(block.section.polygon, centres))


def _web(block: Block, fineness: Fineness) -> tuple[Cells, Array]:
    """Its levels, and its width at each."""
    grading = Grading(block.plates[..., Z:], fineness.size, fineness.growth)
    marks = np.unique(np.r_[block.section.slices.low, block.section.slices.high].round(6))
    marks = np.unique(np.r_[marks, block.plates[..., Z].ravel()])
    levels = graded_line(marks[np.diff(marks, prepend=-np.inf) > 1e-4], grading)
    middles = (levels[1:] + levels[:-1]) / 2
    widths = block.section.slices.width(middles)
    jumps = np.abs(np.diff(np.log(widths), prepend=np.log(widths[0]))) > 0.02
    return Cells.line(levels, np.cumsum(jumps)), widths


def reach(block: Block) -> float:
    """The x by which beam theory should hold. The model is held twice as far."""
    across = 0 if block.flat else float(np.ptp(block.section.sides))
    ends = [
        0.0,
        *(b.length for b in block.blisters),
        *(b.x + b.size[0] / 2 for b in block.bearings),
    ]
    return max(across, 2 * block.section.height) + max(ends)


def _layers(block: Block, fineness: Fineness) -> Cells:
    jumps, length = [0.0, *(blister.length for blister in block.blisters)], 2 * reach(block)
    pads = [b.x + side * b.size[0] / 2 for b in block.bearings for side in (-1, 1)]
    marks = np.r_[
        -length / 2 * block.in_span, jumps, pads, length * np.array([0.28, 0.38, 0.5, 0.62, 1])
    ]
    bounds = graded_line(
        marks, Grading(np.zeros((1, 2, 1)), 0.45 * fineness.size, 0.7 * fineness.growth)
    )
    return Cells.line(bounds, np.searchsorted(np.sort(jumps), (bounds[1:] + bounds[:-1]) / 2))


@dataclass(frozen=True, eq=False)
class BlockModel:
    """Its cases are the groups of anchors under their jacking forces, then any bearings."""

    block: Block
    prism: Prism

    @staticmethod
    def built(block: Block, material: ElasticMaterial, fineness: Fineness) -> "BlockModel":
        if block.flat:
            section, thickness = _web(block, fineness)
            starts, ends = np.full((2, len(thickness)), [[-np.inf], [np.inf]])
        else:
            section = _section(block, fineness)
            thickness, starts = np.ones(len(section.groups)), np.where(section.groups, 0, -np.inf)
            ends = np.array([np.inf, *(b.length for b in block.blisters)])[section.groups]
        layers = _layers(block, fineness)
        prism = Prism(
            section=section,
            layers=layers,
            thickness=thickness,
            present=(layers.centres > starts) & (layers.centres < ends),
            modulus=material.modulus,
            poisson=material.poisson,
            mirror=None if block.flat else block.mirror,
        )
        return BlockModel(block, prism)

    @property
    def unknowns(self) -> int:
        """Of one solution."""
        return int(self.prism.mesh[0].size // (1 if self.prism.mirror is None else 2))

    @property
    def jacking_forces(self) -> Array:
        """(anchor, group)."""
        return np.asarray((self.block.groups * self.block.each("jacking_force")).T)

    def _plate(self, anchor: int, force: float) -> Traction:
        places, areas = self.prism.section.samples
        kept = slice(-self.prism.dimension, None)
        low, high = self.block.plates[anchor][:, -places.shape[1] :]
        under = ((places > low) & (places < high)).all(axis=1)
        at = np.pad(places[under], ((0, 0), (0, 1)))
        return Traction(at, areas[under], force * self.block.directions[anchor, kept])

    def _pad(self, bearing: Bearing) -> Traction:
        steps = (np.arange(_PAD_POINTS) + 0.5) / _PAD_POINTS - 0.5
        x, y = bearing.x + bearing.size[0] * steps, bearing.y + bearing.size[1] * steps
        soffit = np.array([chords(self.block.section, Y, at)[0, 0] for at in y]) + 5 * GRID
        places = np.stack(np.broadcast_arrays(y[:, None], soffit[:, None], x), axis=-1)
        kept, force = slice(-self.prism.dimension, None), np.array([0, bearing.reaction, 0])
        return Traction(places.reshape(-1, 3)[:, kept], np.ones(_PAD_POINTS**2), force[kept])

    @property
    def anchor_cases(self) -> list[list[Traction]]:
        return [
            [self._plate(int(anchor), forces[anchor]) for anchor in np.flatnonzero(forces)]
            for forces in self.jacking_forces.T
        ]

    def solve(self) -> Stresses:
        pads = [self._pad(bearing) for bearing in self.block.bearings]
        return Stresses.of(self.prism, self.prism.displacements([*self.anchor_cases, pads]))
