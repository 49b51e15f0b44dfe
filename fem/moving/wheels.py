"""Wheels spread to the mid-plane and shared among the nodes."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from tablier.fem.arrays import Array, Indices, Sparse, diagonal
from tablier.fem.grid import DeckGrid
from tablier.fem.moving.base import Wheel

JUMP = 1e-5  # on a beam, an influence line jumps within this distance of a mark


@dataclass(frozen=True, eq=False)
class RunningSurface:
    grid: DeckGrid
    spread: Callable[[Array], Array]  # by how much a contact area grows on each side, at y
    step_along: float
    step_across: float
    supports: Array = field(default_factory=lambda: np.zeros(0))  # their x at y = 0
    # On a beam, the x at which influence lines break. Wheels are then points, tried on each.
    marks: Array | None = None
    # A square grid whose first and last cells carry nothing, and are longer than any spread. A
    # wheel's nodal forces are then a row of shares along it times a row of shares across.
    separable: bool = False

    @cached_property
    def support_columns(self) -> Indices:
        return np.asarray(
            np.abs(self.grid.columns_at(np.zeros(1)).T - self.supports).argmin(axis=0)
        )

    def span_of(self, x: Array, y: Array) -> Indices:
        """An overhang belongs to the span beside it."""
        spans = np.zeros(len(x), dtype=int)
        for column in self.support_columns[1:-1]:
            spans += x > np.interp(y, self.grid.y, self.grid.x[column])
        return spans

    def eased(self) -> "RunningSurface":
        """With longer steps where wheels spread widely, as under deep fill."""
        least = float(self.spread(self.grid.y).min())
        return replace(
            self,
            step_along=max(self.step_along, least / 8),
            step_across=max(self.step_across, least / 3),
        )

    def contact_length(self, wheel: Wheel) -> float:
        return wheel.length if self.marks is None or wheel.is_track else JUMP

    def footprints(self, x: Array, y: Array, length: float, width: float) -> Array:
        """The rectangles (x0, x1, y0, y1) on which contact areas act at the mid-plane.

        Near an edge the spread shrinks, alike on both sides, until it fits on the deck. The load
        thus keeps its value and position; only contact that is itself off the deck is lost.
        """
        grid = self.grid
        along = self.spread(y)
        across = np.clip(np.minimum(y - grid.y[0], grid.y[-1] - y) - width / 2, 0, along)
        share = np.ones(len(x))
        for sense, end, line in zip((1, -1), grid.ends(y), grid.x[[0, -1]], strict=True):
            slope = abs(line[-1] - line[0]) / np.ptp(grid.y)
            clear = sense * (x - end) - length / 2 - slope * width / 2
            share = np.clip(clear / np.maximum(along + slope * across, 1e-12), 0, share)
        half_length, half_width = length / 2 + share * along, width / 2 + share * across
        return np.array([x - half_length, x + half_length, y - half_width, y + half_width])

    def unit_wheels(self, x: Array, y: Array, length: float, width: float) -> Sparse:
        """Nodal forces (wheel, node) of wheels that carry a unit load."""
        x0, x1, y0, y1 = self.footprints(x, y, length, width)
        area = (x1 - x0) * (y1 - y0) * self.grid.stretch(y)
        return diagonal(1 / area) @ self.grid.rectangles(x0, x1, y0, y1)

    def shares_across(self, y: Array, width: float) -> Array:
        """(wheel, row), with the spread of `footprints`."""
        rows = self.grid.y
        half = width / 2 + np.clip(
            np.minimum(y - rows[0], rows[-1] - y) - width / 2, 0, self.spread(y)
        )
        return even_shares(rows, y - half, y + half)

    def axes(self, low: float, high: float, step: float | None = None) -> Array:
        """Positions across the deck: both limits, and a grid centred between them."""
        step = step or self.step_across
        count = int((high - low) / 2 / step + 1e-9)
        return distinct(np.r_[low, (low + high) / 2 + step * np.arange(-count, count + 1), high])

    def packed_axes(self, low: float, high: float, spacing: float) -> Array:
        """Positions at which things `spacing` wide can touch, and pack against either limit."""
        step = spacing / np.ceil(spacing / self.step_across - 1e-9)
        packed = spacing * np.arange(int((high - low) / spacing + 1e-9) + 1)
        return distinct(np.r_[self.axes(low, high, step), low + packed, high - packed])


def even_shares(nodes: Array, start: Array, end: Array) -> Array:
    """What each node of a line takes of a unit load from each start to its end: (load, node)."""
    a, b = (np.clip(x[:, None], nodes[:-1], nodes[1:]) for x in (start, end))
    taken, onward = (b - a) / (end - start)[:, None], ((a + b) / 2 - nodes[:-1]) / np.diff(nodes)
    return np.pad(taken * (1 - onward), ((0, 0), (0, 1))) + np.pad(taken * onward, ((0, 0), (1, 0)))


def distinct(values: Array) -> Array:
    """Sorted, without those that differ by rounding alone."""
    values = np.sort(values, axis=None)
    return values[np.r_[True, np.diff(values) > 1e-7]]
