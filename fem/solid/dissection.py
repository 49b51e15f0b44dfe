"""Solves an assembly of elements by nested dissection, with dense blocks.

OpenSeesPy's own solvers run on a reference BLAS, which is ten times slower on bricks.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import LinAlgError, cholesky, solve_triangular

from tablier.fem.arrays import Array, Indices, Mask, one_blas_thread
from tablier.fem.errors import AnalysisError

_LEAF = 6  # elements


class Dissection:
    def __init__(
        self, elements: Indices, centres: Array, stiffness: Callable[[Indices], Array], fixed: Mask
    ) -> None:
        """`stiffness` gives the matrices of some elements, and `fixed` is (node, freedom)."""
        self._elements, self._centres, self._stiffness = elements, centres, stiffness
        self._fixed, self._uses = fixed, np.bincount(elements.ravel())
        self._steps: list[tuple[Indices, Indices, Array, Array]] = []
        try:
            with one_blas_thread():  # numpy's and scipy's threads would fight each other
                self._condensed(np.arange(len(elements)))
        except LinAlgError:
            raise AnalysisError("The solid is not held. Look at its outline.") from None

    def _freedoms(self, nodes: Indices) -> Indices:
        size = self._fixed.shape[1]
        return np.asarray(
            (nodes[..., None] * size + np.arange(size)).reshape(*nodes.shape[:-1], -1)
        )

    def _halves(self, part: Indices) -> list[Indices]:
        """Along the axis, and near the middle, where they share the fewest nodes."""
        _, nodes = np.unique(self._elements[part], return_inverse=True)
        nodes, options = nodes.reshape(len(part), -1), []
        for order in np.argsort(self._centres[part].round(8), axis=0, kind="stable").T:
            rank = np.arange(len(part))[:, None]
            first, last = np.full(nodes.max() + 1, len(part)), np.zeros(nodes.max() + 1, int)
            np.minimum.at(first, nodes[order], rank)
            np.maximum.at(last, nodes[order], rank)
            shared = np.cumsum(np.bincount(first) - np.bincount(last)[: first.max() + 1])
            count = np.arange(1, len(shared) + 1)
            cost = np.where(
                count < len(part), shared / (count * (len(part) - count + 1e-9)), np.inf
            )
            options.append((cost.min(), np.split(part[order], [int(cost.argmin()) + 1])))
        return min(options, key=lambda option: option[0])[1]

    def _condensed(self, part: Indices) -> tuple[Indices, Array]:
        """The nodes that a part shares with the rest, and its stiffness on them."""
        if len(part) <= _LEAF:
            pieces = list(zip(self._elements[part], self._stiffness(part), strict=True))
        else:
            pieces = [self._condensed(half) for half in self._halves(part)]
        nodes = np.unique(np.concatenate([own for own, _ in pieces]))
        uses = np.bincount(self._elements[part].ravel(), minlength=len(self._uses))
        inner = uses[nodes] == self._uses[nodes]
        order = np.argsort(~inner, kind="stable")
        freedoms, count = self._freedoms(nodes[order]), self._fixed.shape[1] * int(inner.sum())
        front, place = np.zeros((len(freedoms),) * 2), np.argsort(order)
        while pieces:
            own, matrix = pieces.pop()
            at = self._freedoms(place[np.searchsorted(nodes, own)])
            np.add.at(front.reshape(-1), (at[:, None] * len(front) + at).ravel(), matrix.ravel())
        free = np.flatnonzero(~self._fixed.ravel()[freedoms[:count]])
        lower = cholesky(front[np.ix_(free, free)], lower=True, check_finite=False)
        coupling = solve_triangular(lower, front[free, count:], lower=True, check_finite=False)
        self._steps.append((freedoms[free], freedoms[count:], lower, coupling))
        return nodes[~inner], front[count:, count:] - coupling.T @ coupling

    def solve(self, forces: Array) -> Array:
        """Displacements, from forces (case, node, freedom)."""
        with one_blas_thread():
            return self._substituted(forces.reshape(len(forces), -1).T.copy()).T.reshape(
                forces.shape
            )

    def _substituted(self, values: Array) -> Array:
        for inner, outer, lower, coupling in self._steps:
            values[inner] = solve_triangular(lower, values[inner], lower=True, check_finite=False)
            values[outer] -= coupling.T @ values[inner]
        values[self._fixed.ravel()] = 0
        for inner, outer, lower, coupling in reversed(self._steps):
            left = values[inner] - coupling @ values[outer]
            values[inner] = solve_triangular(lower, left, "T", lower=True, check_finite=False)
        return values
