"""Pressures that stand on the adverse areas alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tablier.fem.arrays import Array, Mask
from tablier.fem.moving.base import Layout, Patch, Surfaces
from tablier.fem.moving.wheels import RunningSurface, distinct


class Bands:
    """A strip of deck cut into bands along x, and these into cells by the mesh's columns.

    A cell is loaded whole or not at all, by the sign of its own effect.
    """

    def __init__(self, surface: RunningSurface, edges: Array) -> None:
        grid = surface.grid
        if surface.marks is not None:  # a beam's few rows are where its surfaces change sign
            edges = distinct(np.r_[edges, np.clip(grid.y, edges[0], edges[-1])])
        pieces = [
            np.linspace(a, b, int(np.ceil((b - a) / surface.step_across - 1e-6)) + 1)[1:]
            for a, b in pairwise(edges)
        ]
        self.edges = np.concatenate([edges[:1], *pieces])
        self._corners = grid.columns_at(self.edges)
        self._shape = (len(self.edges) - 1, len(grid.x) - 1)
        band, y, width = grid.strips(self.edges[:-1], self.edges[1:], self.edges[:-1, None])
        x, cells = grid.columns_at(y), self._shape[1]
        owner = band[:, None] * cells + np.arange(cells)
        self._forces = grid.lines(
            y.repeat(cells),
            x[:, :-1].ravel(),
            x[:, 1:].ravel(),
            width.repeat(cells),
            owner.ravel(),
            self._shape[0] * cells,
        )

    @property
    def lengths(self) -> Array:
        """Of each cell: (band, cell)."""
        return np.diff(self._corners[:-1] + self._corners[1:], axis=1) / 2

    def cells(self, surfaces: Surfaces) -> Array:
        """The effect of a unit pressure on each cell: (band, cell, component, point)."""
        ordinates = surfaces.ordinates
        cells = self._forces.astype(ordinates.dtype) @ ordinates.reshape(len(ordinates), -1)
        return np.asarray(cells).reshape(*self._shape, *ordinates.shape[1:])

    def extremes(self, surfaces: Surfaces) -> Array:
        """Of a unit pressure on each band: (band, least or greatest, response, point)."""
        mix = surfaces.mix.astype(surfaces.ordinates.dtype)
        found = np.empty((self._shape[0], 2, *surfaces.shape), dtype=mix.dtype)
        for band, components in enumerate(self.cells(surfaces)):
            effects = mix @ components
            found[band, 1] = np.maximum(effects, 0, out=effects).sum(axis=0)
            found[band, 0] = np.minimum(mix @ components.sum(axis=0) - found[band, 1], 0)
        return found

    def adverse(self, surface: Array) -> Mask:
        """The cells on which a pressure adds to the effect: (band, cell)."""
        return np.asarray(self._forces @ surface).reshape(self._shape) > 0

    def placed(self, cells: Mask, pressures: Array | float) -> Layout:
        """Each band's pressure on some of its cells. One value or row stands for all."""
        cells, pressures = (
            np.broadcast_to(cells, self._shape),
            np.broadcast_to(pressures, self._shape[0]),
        )
        patches = []
        for band, loaded in enumerate(cells):
            (low, high), (below, above) = (
                self.edges[band : band + 2],
                self._corners[band : band + 2],
            )
            for a, b in np.flatnonzero(np.diff(np.r_[False, loaded, False])).reshape(-1, 2):
                vertices = [(below[a], low), (below[b], low), (above[b], high), (above[a], high)]
                patches.append(Patch(np.array(vertices), float(pressures[band])))
        forces = self._forces.T @ (cells * pressures[:, None]).ravel()
        return Layout(np.asarray(forces), patches=tuple(patches))


@dataclass(frozen=True)
class Crowd:
    """One pressure on the adverse parts of some strips."""

    name: str
    pressure: float
    strips: Sequence[Bands]

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name,)

    def extremes(self, surfaces: Surfaces) -> Array:
        each = [bands.extremes(surfaces).sum(axis=0) for bands in self.strips]
        return np.asarray(self.pressure * np.sum(each, axis=0)[None])

    def layout(self, name: str, surface: Array) -> Layout:
        parts = (b.placed(b.adverse(surface), self.pressure) for b in self.strips)
        return sum(parts, Layout(np.zeros(len(surface))))
