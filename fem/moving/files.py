"""Files of like vehicles side by side, with a factor that depends on how many there are."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tablier.fem.arrays import Array, Indices
from tablier.fem.moving.base import SIGNS, Layout, Surfaces
from tablier.fem.moving.queues import chosen_steps, totals
from tablier.fem.moving.vehicles import Sweep


@dataclass(frozen=True)
class Files:
    """Each file takes its own place along the deck, and its own form."""

    name: str
    sweeps: tuple[Sweep, ...]  # the forms, all on the same axes
    spacing: float  # the least distance between the axes of two files
    factors: Sequence[float]  # for 1, 2, ... files; they do not rise

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name,)

    @property
    def _below(self) -> Indices:
        axes = self.sweeps[0].axes
        return np.searchsorted(axes, axes - self.spacing + 1e-6)

    def _by_count(self, on_axes: Array) -> Array:
        tables = totals(on_axes, self._below, len(self.factors))
        return np.array(
            [f * table.max(axis=0) for f, table in zip(self.factors, tables, strict=True)]
        )

    def extremes(self, surfaces: Surfaces) -> Array:
        found = np.array([sweep.extremes(surfaces) for sweep in self.sweeps])
        sides = (
            sign * self._by_count((sign * found[:, :, side]).max(axis=0)).max(axis=0)
            for side, sign in enumerate(SIGNS)
        )
        return np.array([list(sides)])

    def layout(self, name: str, surface: Array) -> Layout:
        found = np.array([sweep.greatest(surface) for sweep in self.sweeps])
        count = int(self._by_count(found.max(axis=0)[:, None]).argmax()) + 1
        files = (
            self.sweeps[found[:, axis].argmax()].layout(surface, axis, self.factors[count - 1])
            for axis in chosen_steps(found.max(axis=0), self._below, count)
        )
        return sum(files, Layout(np.zeros(len(surface))))
