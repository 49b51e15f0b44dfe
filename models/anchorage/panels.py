"""A block as webs and flanges, and the cuts along x through them.

A cut square to Z, which is horizontal, belongs to the study of the vertical plane.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from tablier.models.anchorage.block import GRID, Block, Y, Z
from tablier.models.arrays import Array, Batch, Indices, Mask
from tablier.models.section.outline import Outline

_DIVISIONS = 40


def chords(outline: Outline, axis: int, at: float) -> Array:
    """The ranges of the other coordinate that have concrete on both sides of a line."""
    turned = outline if axis == Z else outline.transposed
    before, after = (turned.crossings(at + side * GRID / 10) for side in (-1, 1))
    low, high = (
        np.maximum(before[:, None, 0], after[:, 0]),
        np.minimum(before[:, None, 1], after[:, 1]),
    )
    return np.stack([low, high], axis=-1)[high - low > 10 * GRID].round(6)


def _thinnest(outline: Outline, axis: int, shares: Array) -> tuple[float, Array]:
    """The line that crosses the most walls, and the least concrete; and those walls."""
    low, high = (bound(outline.rings[0][:, axis]) for bound in (np.min, np.max))
    found = [(at, chords(outline, axis, at)) for at in (low + shares * (high - low)).tolist()]
    return max(found, key=lambda entry: (len(entry[1]), -round(np.diff(entry[1]).sum(), 5)))


def _borders(walls: Array) -> Array:
    return np.asarray(np.r_[-np.inf, ((walls[1:, 0] + walls[:-1, 1]) / 2).round(6), np.inf])


@dataclass(frozen=True)
class Panel:
    kind: str  # "web", in the vertical plane; "flange" or "across_web", in the horizontal one
    number: int  # from the side that is told for a web, and from the soffit for a flange
    bounds: tuple[float, float]  # of its share of the section, along its cuts
    length: float  # of regularisation: its own size square to its cuts
    told: bool

    @property
    def axis(self) -> int:
        return Z if self.kind == "web" else Y


@dataclass(frozen=True)
class Row:
    """Anchors that one cut runs through."""

    axis: int
    panel: int
    anchors: list[int]


@dataclass(frozen=True, eq=False)
class Cuts(Batch):
    axis: Indices  # that each is square to
    at: Array
    ends: Array  # (cut, low or high)
    panel: Indices
    length: Array  # of regularisation
    marked: Mask  # at the edge of a plate, at a corner, or asked for

    @property
    def width(self) -> Array:
        return np.asarray(self.ends[:, 1] - self.ends[:, 0])


class Panels:
    def __init__(self, block: Block, asked: Sequence[Sequence[float]]) -> None:
        """`asked` are further cuts, by axis."""
        self._block, section = block, block.section
        self._level, self.webs = _thinnest(section, Z, np.linspace(0.2, 0.8, 25))
        _, flanges = _thinnest(section, Y, np.linspace(0.01, 0.99, 99))
        self._borders = {Z: _borders(self.webs), Y: _borders(flanges)}
        self.listed = [*self._walls("web", Z), *self._walls("flange", Y)]
        self.listed += [
            Panel("across_web", web.number, (-np.inf, np.inf), float(high - low), web.told)
            for web, (low, high) in zip(self.listed, self.webs, strict=False)
        ]
        leans = np.array([(self._lean(*anchor.centre), 0) for anchor in block.anchors])
        # The anchors as they would lie if each web stood upright.
        self.centres, self.plates = block.each("centre") - leans, block.plates - leans[:, None]
        corners = np.vstack([*block.face.rings, *section.rings, *block.plates, *self.plates])
        images = [] if block.mirror is None else [2 * block.mirror - y for y in asked[Y]]
        self._marks = [
            np.unique(np.r_[corners[:, axis], more].round(6))
            for axis, more in ((Y, [*asked[Y], *images]), (Z, asked[Z]))
        ]
        self.lines = [self._lines(axis) for axis in (Y, Z)]
        rows = [row for axis in (Z, Y) for at in self.lines[axis] for row in self._cuts(axis, at)]
        self.cuts = Cuts(*map(np.array, zip(*rows, strict=True)))

    def _lean(self, y: float, z: float) -> float:
        """How far both sides of the web at this place have moved from where `webs` has them."""
        sides = chords(self._block.section, Z, z)
        if len(sides) != len(self.webs):
            return 0.0
        web = np.abs(sides.mean(axis=1) - y).argmin()
        return float(np.median([0, *(sides[web] - self.webs[web])]))

    def _walls(self, kind: str, axis: int) -> list[Panel]:
        found = []
        for number, (low, high) in enumerate(pairwise(self._borders[axis].tolist()), 1):
            corners = np.clip([(low, -np.inf), (high, np.inf)], -1e3, 1e3)
            window = shapely.box(*(corners if axis == Z else corners[:, ::-1]).ravel())
            bounds = np.reshape(self._block.section.polygon.intersection(window).bounds, (2, 2))
            told = axis == Y or bool(self._block.is_told(self.webs[number - 1].mean(keepdims=True)))
            if axis == Z and self._block.mirror is not None and self._block.side > 0:
                number = len(self.webs) + 1 - number
            found.append(Panel(kind, number, (low, high), float(np.ptp(bounds[:, axis])), told))
        return found

    def _lines(self, axis: int) -> Array:
        marks, borders = self._marks[axis], self._borders[1 - axis][1:-1]
        fixed = np.unique(np.r_[marks, borders, self.webs.ravel() if axis == Y else []])
        fixed = fixed[np.diff(fixed, prepend=-np.inf) > 5 * GRID]
        step = np.ptp(fixed) / _DIVISIONS
        pieces = [np.linspace(a, b, int((b - a) / step) + 3)[:-1] for a, b in pairwise(fixed)]
        return np.asarray(np.r_[np.concatenate(pieces), fixed[-1]].round(8))

    def _cuts(self, axis: int, at: float) -> Sequence[tuple[object, ...]]:
        block, count, found = self._block, len(self.webs), []
        marked = bool(np.abs(self._marks[axis] - at).min() < 6 * GRID)
        within = np.flatnonzero((self.webs[:, 0] + GRID < at) & (at < self.webs[:, 1] - GRID))
        walls = [n for n, p in enumerate(self.listed) if p.axis == axis and p.kind != "across_web"]
        for chord in chords(block.face, axis, at):
            owners = walls
            if axis == Y and len(within) and chord[0] < self._level < chord[1]:
                owners = [len(self.listed) - count + int(within[0])]
            for index in owners:
                ends = np.clip(chord, *self.listed[index].bounds)
                if ends[1] - ends[0] < 10 * GRID:
                    continue
                points = np.column_stack([ends, [at, at]])
                line = shapely.LineString(points if axis == Z else points[:, ::-1])
                short = [b.length for b in block.blisters if b.shape.intersection(line).length]
                length = min([self.listed[index].length, *short])
                found.append((axis, at, ends, index, length, marked))
        return found

    def holding(self, axis: int) -> Indices:
        """The index in `listed` of the panel of each anchor, in one plane."""
        y, z = self.centres.T
        webs = np.searchsorted(self._borders[Z], y) - 1
        flanges = len(self.webs) + np.searchsorted(self._borders[Y], z) - 1
        within = (self.webs[webs, 0] < y) & (y < self.webs[webs, 1])
        across = np.where(within, len(self.listed) - len(self.webs) + webs, flanges)
        return np.asarray(webs if axis == Z else across)

    def rows(self, axis: int) -> list[Row]:
        """The anchors by panel, and by level or by column."""
        centres, plates = self._block.each("centre")[:, axis], self._block.each("plate")[:, axis]
        found, panels = list[Row](), self.holding(axis)
        for anchor in np.lexsort((centres, panels)).tolist():
            last = found[-1] if found and found[-1].panel == panels[anchor] else None
            if last and centres[anchor] - centres[last.anchors[0]] < plates[anchor] / 2:
                last.anchors.append(anchor)
            else:
                found.append(Row(axis, int(panels[anchor]), [anchor]))
        return found

    def is_told(self, row: Row) -> bool:
        return self.listed[row.panel].told and bool(set(row.anchors) & set(self._block.told))
