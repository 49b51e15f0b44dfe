"""Where the mesh's lines go: on every support, bearing and change of thickness."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from tablier.fem.arrays import Array
from tablier.fem.grid import DeckGrid
from tablier.fem.meshing import mesh_blocks
from tablier.models.slab.deck import SlabDeck

_NEAREST_LINES = 0.02  # closer lines would make slivers


@dataclass(frozen=True)
class Division:
    """Lines that bound blocks, and the number of equal elements across each block."""

    lines: tuple[float, ...]
    counts: tuple[int, ...]

    @property
    def total(self) -> int:
        return sum(self.counts)

    @property
    def nodes(self) -> Array:
        blocks = zip(pairwise(self.lines), self.counts, strict=True)
        return np.concatenate(
            [self.lines[:1], *(np.linspace(a, b, n + 1)[1:] for (a, b), n in blocks)]
        )

    def halved(self) -> "Division":
        return Division(self.lines, tuple(-(-count // 2) for count in self.counts))


@dataclass(frozen=True)
class MeshPlan:
    along: Division  # by station
    across: Division

    @property
    def node_count(self) -> int:
        return (self.along.total + 1) * (self.across.total + 1)

    def coarser(self) -> "MeshPlan":
        return MeshPlan(self.along.halved(), self.across.halved())

    def grid(self, deck: SlabDeck) -> DeckGrid:
        stations, y = np.meshgrid(self.along.lines, self.across.lines, indexing="ij")
        corners = np.stack([deck.x(stations, y), y], axis=-1)
        nodes = mesh_blocks(corners, self.along.counts, self.across.counts)
        return DeckGrid(nodes[:, :, 0], nodes[:, :, 1].mean(axis=0).round(10), deck.curvature)


def default_size(deck: SlabDeck) -> float:
    return float(f"{min(min(deck.spans) / 20, deck.width / 8):.2g}")


def _lines(needed: Sequence[float], wished: Sequence[float]) -> list[float]:
    lines = sorted(set(needed))
    for line in sorted(set(wished), key=abs):
        if np.abs(np.array(lines) - line).min() > _NEAREST_LINES:
            lines.append(line)
    return sorted(lines)


def _stations(deck: SlabDeck) -> list[float]:
    return sorted({*deck.ends, *deck.support_stations.tolist()})


def _rows(deck: SlabDeck) -> list[float]:
    return _lines(deck.profile[:, 0].tolist(), [bearing.y for bearing in deck.bearings])


def _count(length: float, size: float) -> int:
    return max(int(np.ceil(length / size - 1e-6)), 1)


def _graded(lines: Sequence[float], fine: Sequence[tuple[float, float]], size: float) -> Division:
    """Elements of `size`, and of half of it within each (line, reach) of `fine`."""
    bounds, counts = [lines[0]], []
    for a, b in pairwise(lines):
        before, after = (
            max((reach for line, reach in fine if abs(end - line) <= _NEAREST_LINES), default=0.0)
            for end in (a, b)
        )
        if (before or after) and b - a - before - after < size / 2:
            blocks = [(b, size / 2)]
        else:
            blocks = [(a + before, size / 2), (b - after, size), (b, size / 2)]
        for end, step in blocks:
            if end > bounds[-1]:
                counts.append(_count(end - bounds[-1], step))
                bounds.append(end)
    return Division(tuple(bounds), tuple(counts))


def refined(
    needed: Sequence[float], wished: Sequence[float], zones: Array, sizes: tuple[float, float]
) -> Division:
    """With the finer of two sizes in some ranges, and a line at each place that is not too near."""
    fine, coarse = sizes
    lines = _lines(needed, wished)
    for edge in np.clip(zones, lines[0], lines[-1]).ravel().tolist():
        lines += [edge] if np.abs(np.array(lines) - edge).min() > 1.5 * fine else []
    counts = []
    for a, b in pairwise(sorted(lines)):
        inside = ((zones[:, 0] < (a + b) / 2) & (zones[:, 1] > (a + b) / 2)).any()
        counts.append(_count(b - a, fine if inside else coarse))
    return Division(tuple(sorted(lines)), tuple(counts))


def plan_by_size(deck: SlabDeck, size: float) -> MeshPlan:
    """No side is longer than `size`, even along a skew support: elements are near rhombi.

    They are halved round the bearings, where the moments peak, and along the free edges, where
    the twisting moment dies away within half a thickness.
    """
    slants = deck.slant(deck.support_stations)
    along = size / float(1 + deck.width / 2 * np.abs(np.diff(slants) / deck.spans).max())
    across = size / float(np.hypot(1, np.abs(slants).max()))

    def zone(line: float, reach: float, step: float) -> tuple[float, float]:
        """An even number of half-size elements, so that the coarser mesh has just half."""
        return line, max(round(reach / step), 1) * step

    fine_along, fine_across = [], []
    for bearing in deck.bearings:
        x, y = shapely.get_coordinates(deck.spread(bearing.x, bearing.y, bearing.size)).T
        station = float(deck.support_stations[bearing.support])
        fine_along.append(zone(station, float(np.abs(deck.station(x, y) - station).max()), along))
        fine_across.append(zone(bearing.y, float(np.abs(y - bearing.y).max()), across))
    layers = [(side, float(deck.thickness(side)) / 2) for side in deck.sides]
    fine_across += [zone(side, layer, across) for side, layer in layers if layer > across / 4]
    return MeshPlan(
        _graded(_stations(deck), fine_along, along), _graded(_rows(deck), fine_across, across)
    )


def plan_by_divisions(deck: SlabDeck, along: int, across: int) -> MeshPlan:
    """`along` elements in each span and `across` over the width, or one in each block if more."""
    stations, rows = _stations(deck), _rows(deck)
    counts = [along] * len(deck.spans)
    if deck.overhangs[0]:
        counts.insert(0, _count(deck.overhangs[0], deck.spans[0] / along))
    if deck.overhangs[1]:
        counts.append(_count(deck.overhangs[1], deck.spans[-1] / along))
    widths = np.diff(rows)
    shares = np.maximum(np.floor(across * widths / deck.width + 1e-9), 1).astype(int)
    while shares.sum() < across:
        shares[np.argmax((widths / shares).round(9))] += 1
    return MeshPlan(
        Division(tuple(stations), tuple(counts)), Division(tuple(rows), tuple(shares.tolist()))
    )


def quality(grid: DeckGrid) -> tuple[float, float]:
    """The sharpest corner of any element, and the greatest ratio of two of its sides."""
    corners = grid.nodes[grid.quads]
    sides = np.roll(corners, -1, axis=1) - corners
    lengths = np.linalg.norm(sides, axis=2)
    units = sides / lengths[:, :, None]
    cosines = np.abs(np.sum(units * np.roll(units, 1, axis=1), axis=2))
    return float(np.arccos(cosines.max())), float((lengths.max(axis=1) / lengths.min(axis=1)).max())
