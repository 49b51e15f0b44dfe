"""Meshes of segments or of quadrilaterals: a prism's section, and its layers."""

import itertools
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tablier.fem.arrays import Array, Indices, Sparse, sparse
from tablier.fem.solid import shapes

_SNAP = 1e-7
_RIDGE = 1e-4  # drops the curved terms that a patch on a boundary cannot determine


@dataclass(frozen=True, eq=False)
class Cells:
    points: Array  # (point, one or two coordinates)
    corners: Indices  # (cell, 2 or 4): rising, or anticlockwise
    groups: Indices  # of each cell; stresses may jump from one to another

    @staticmethod
    def line(bounds: Array, groups: Indices) -> "Cells":
        index = np.arange(len(bounds) - 1)
        return Cells(bounds[:, None], np.column_stack([index, index + 1]), groups)

    @property
    def dimension(self) -> int:
        return int(self.points.shape[1])

    @property
    def centres(self) -> Array:
        return np.asarray(self.points[self.corners].mean(axis=1))

    @cached_property
    def quadratic(self) -> tuple[Array, Indices]:
        """The points and the cells, with the middles of the edges added."""
        edges = np.stack([self.corners, np.roll(self.corners, -1, axis=1)], axis=-1)
        edges = np.sort(edges if self.dimension == 2 else edges[:, :1], axis=-1)
        ends, which = np.unique(edges.reshape(-1, 2), axis=0, return_inverse=True)
        middles = len(self.points) + which.reshape(len(edges), -1)
        return np.vstack([self.points, self.points[ends].mean(axis=1)]), np.hstack(
            [self.corners, middles]
        )

    @cached_property
    def jacobians(self) -> Array:
        """At the Gauss points: (cell, point, local direction, coordinate)."""
        slopes = shapes.gradients(shapes.gauss(self.dimension), 1)
        return np.asarray(slopes @ self.points[self.corners][:, None])

    @property
    def samples(self) -> tuple[Array, Array]:
        """The Gauss points, cell by cell, and the length or the area of each."""
        places = shapes.values(shapes.gauss(self.dimension), 1) @ self.points[self.corners]
        return places.reshape(-1, self.dimension), np.linalg.det(self.jacobians).ravel()

    def locate(self, places: Array) -> tuple[Indices, Array]:
        """The cell of each place, or −1, and its local coordinates there."""
        found, corners = np.full(len(places), -1), self.points[self.corners]
        if self.dimension == 1:
            low, high = corners[:, :, 0].T
            cell = np.minimum(np.searchsorted(high, places[:, 0]), len(high) - 1)
            inside = (places[:, 0] > low[cell] - _SNAP) & (places[:, 0] < high[cell] + _SNAP)
            found = np.where(inside, cell, -1)
        else:
            import shapely

            tree = shapely.STRtree(np.asarray(shapely.polygons(corners)))
            asked, cell = tree.query(shapely.points(places), "dwithin", _SNAP)
            # On a border the lowest group wins, since the others may end along the prism.
            order = np.argsort(-self.groups[cell], kind="stable")
            found[asked[order]] = cell[order]
        local, own = np.zeros(places.shape), corners[found]
        for _ in range(8 if self.dimension == 2 else 1):
            miss = places - np.einsum("pn,pnd->pd", shapes.values(local, 1), own)
            step = np.linalg.solve(
                (shapes.gradients(local, 1) @ own).swapaxes(1, 2), miss[..., None]
            )
            local = np.clip(local + step[..., 0], -1, 1)
        return found, local

    @cached_property
    def _patches(self) -> tuple[Indices, Array, Array, Indices, Array]:
        """A polynomial round each vertex, fitted to the Gauss points of the cells that meet there.

        Gives the patch of each corner; then for each patch its origin, its scaling, its samples,
        and the matrix from their values to its coefficients.
        """
        keys = self.corners * (self.groups.max() + 1) + self.groups[:, None]
        _, first, patch = np.unique(keys, return_index=True, return_inverse=True)
        patch, per_cell = patch.reshape(keys.shape), 2**self.dimension
        members = [np.flatnonzero((patch == index).any(axis=1)) for index in range(len(first))]
        # A vertex of one cell alone borrows the cells of its neighbours.
        members = [
            cells if len(cells) > 1 else np.flatnonzero(np.isin(patch, patch[cells]).any(axis=1))
            for cells in members
        ]
        origins, places = self.points[self.corners.ravel()[first]], self.samples[0]
        most = per_cell * max(map(len, members))
        scalings = np.empty((len(first), self.dimension, self.dimension))
        samples = np.zeros((len(first), most), dtype=int)
        fits = np.zeros((len(first), len(self._powers), most))
        ridge = _RIDGE * np.diag(self._powers.sum(axis=1) > 1)
        for index, cells in enumerate(members):
            own = (per_cell * cells[:, None] + np.arange(per_cell)).ravel()
            offsets = places[own] - origins[index]
            scalings[index] = np.linalg.inv(np.linalg.cholesky(offsets.T @ offsets / len(own))).T
            terms = shapes.monomials(offsets @ scalings[index], self._powers)
            samples[index, : len(own)] = own
            fits[index, :, : len(own)] = np.linalg.solve(terms.T @ terms + ridge, terms.T)
        return patch, origins, scalings, samples, fits

    @cached_property
    def _powers(self) -> Array:
        every = itertools.product(range(4), repeat=self.dimension)
        return np.array([entry for entry in every if sum(entry) <= 4 - self.dimension])

    def recovery(self, places: Array) -> Sparse:
        """From values at the Gauss points to values at these places, which are zero outside.

        It blends the patches of Zienkiewicz and Zhu, and so gains an order on the elements.
        """
        cell, local = self.locate(places)
        patch, origins, scalings, samples, fits = self._patches
        own = patch[cell]
        offsets = np.einsum("pcd,pcde->pce", places[:, None] - origins[own], scalings[own])
        terms = shapes.monomials(offsets, self._powers) * shapes.values(local, 1)[..., None]
        weights = np.einsum("pct,pcts->pcs", terms * (cell >= 0)[:, None, None], fits[own])
        rows, count = np.arange(len(places))[:, None, None], self.corners.size
        return sparse(weights, rows, samples[own], (len(places), count))

    def extrapolation(self, places: Array) -> Sparse:
        """The same within each cell alone. It is rougher, but keeps the balance of forces."""
        cell, local = self.locate(places)
        weights = np.prod(1 + 3 * local[:, None] * shapes.gauss(self.dimension), axis=-1)
        count = weights.shape[1]
        columns, rows = count * cell[:, None] + np.arange(count), np.arange(len(cell))[:, None]
        return sparse(
            weights / count * (cell >= 0)[:, None], rows, columns, (len(cell), self.corners.size)
        )

    def integrals(self, axis: int, at: Array, ends: Array) -> tuple[Sparse, Array]:
        """Along lines of a plane mesh, each square to an axis: weights, and their places."""
        (t0, t1), (u0, u1) = (
            (
                self.points[self.corners, k].ravel(),
                self.points[np.roll(self.corners, 1, 1), k].ravel(),
            )
            for k in (axis, 1 - axis)
        )
        places, weights, rows = [], [], []
        for row, (level, (low, high)) in enumerate(zip(at, ends, strict=True)):
            met = (t0 != t1) & ((t0 - level) * (t1 - level) <= 0)
            crossings = u0[met] + (u1 - u0)[met] * (level - t0[met]) / (t1 - t0)[met]
            bounds = np.unique(np.r_[crossings, low, high].clip(low, high).round(7))
            half = np.diff(bounds) / 2
            along = (bounds[:-1] + half * (1 + shapes.gauss(1))).ravel()
            places.append(np.column_stack([np.full(len(along), level), along])[:, [axis, 1 - axis]])
            weights.append(np.tile(half, 2))
            rows.append(np.full(len(along), row))
        index = np.concatenate(rows)
        sums = sparse(np.concatenate(weights), index, np.arange(len(index)), (len(at), len(index)))
        return sums, np.vstack(places)
