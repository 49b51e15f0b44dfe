"""A factorisation made for thousands of right-hand sides that each touch few unknowns.

The unknowns are sorted into fronts, each coupled only to its two neighbours, and eliminated from
both ends. Away from the loaded fronts, the solution then passes from one front to the next by a
single dense matrix product, which is many times quicker than a sparse solver's substitutions.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.linalg import LinAlgError, cho_factor
from scipy.linalg.lapack import dpotri
from scipy.sparse.csgraph import dijkstra

from tablier.fem.arrays import Array, Indices, Sparse, sparse
from tablier.fem.errors import AnalysisError


def _fronts(matrix: Sparse, nodes: Indices) -> Indices:
    """Each unknown's distance, in elements, from one far end of the structure."""
    rows, columns = matrix.nonzero()
    count = int(nodes.max()) + 1
    links = sparse(
        1.0, nodes[rows].astype(np.int32), nodes[columns].astype(np.int32), (count, count)
    )
    fronts = np.full(count, -1)
    while len(left := nodes[fronts[nodes] < 0]):  # fixed nodes may cut the structure in parts
        start = left[:1]
        for _ in range(3):
            steps = dijkstra(links, indices=start, unweighted=True, min_only=True)
            reached = np.flatnonzero(np.isfinite(steps))
            start = reached[steps[reached] == steps[reached].max()]
        fronts[reached] = fronts.max() + 1 + steps[reached]
    return fronts[nodes]


def _inverse(pivot: Array) -> Array:
    try:
        cholesky = cho_factor(pivot, check_finite=False)
    except LinAlgError:
        raise AnalysisError(
            "The structure is a mechanism: its stiffness is singular. Look at the supports."
        ) from None
    upper = np.triu(dpotri(cholesky[0])[0])
    return np.asarray(upper + np.triu(upper, 1).T)


class FrontalFactor:
    """Of a symmetric positive definite matrix. `nodes` groups its unknowns."""

    def __init__(self, matrix: Sparse, nodes: Indices) -> None:
        self._front_of = _fronts(matrix, nodes)
        order = np.argsort(self._front_of, kind="stable")
        bounds = np.r_[0, np.cumsum(np.bincount(self._front_of))].tolist()
        self.fronts = [order[a:b] for a, b in pairwise(bounds)]
        blocks = [matrix[front] for front in self.fronts]
        count = len(blocks)

        def block(row: int, column: int) -> Array:
            return np.asarray(blocks[row][:, self.fronts[column]].toarray())

        # From the last front down: what each front sees of those beyond it.
        self._onward: dict[int, Array] = {}  # an unloaded front's solution from the one before
        beyond: dict[int, Array | float] = {count - 1: 0.0}
        for k in reversed(range(1, count)):
            coupling = block(k, k - 1)
            self._onward[k] = -_inverse(block(k, k) - beyond[k]) @ coupling
            beyond[k - 1] = -coupling.T @ self._onward[k]
        self._backward: dict[int, Array] = {}  # likewise from the one after
        self._open: dict[int, Array] = {}  # the inverse with the fronts before it condensed
        self._closed: dict[int, Array] = {}  # and with those on both sides
        before: Array | float = 0.0
        for k in range(count):
            pivot = block(k, k) - before
            self._open[k], self._closed[k] = _inverse(pivot), _inverse(pivot - beyond.pop(k))
            if k + 1 < count:
                coupling = block(k, k + 1)
                self._backward[k] = -self._open[k] @ coupling
                before = -coupling.T @ self._backward[k]

        self._single = [
            {k: step.astype(np.float32) for k, step in steps.items()}
            for steps in (self._backward, self._onward)
        ]

    def solve(self, loads: Sparse, single: bool = False) -> Iterator[tuple[int, Array]]:
        """For loads (unknown, case), each front's number and its solution, in no set order.

        With `single`, the unloaded fronts are passed in single precision. Nothing cancels there.
        """
        backward, onward = self._single if single else (self._backward, self._onward)
        precision = np.float32 if single else np.float64
        loaded = self._front_of[np.diff(loads.indptr) > 0]
        first, last = (int(loaded.min()), int(loaded.max())) if len(loaded) else (0, 0)
        condensed: dict[int, Array] = {}
        for k in range(first, last + 1):
            condensed[k] = loads[self.fronts[k]].toarray()
            if k > first:
                condensed[k] += self._backward[k - 1].T @ condensed[k - 1]
        solution = turning = self._closed[last] @ condensed[last]
        yield last, solution
        for k in reversed(range(first, last)):
            solution = self._backward[k] @ solution + self._open[k] @ condensed[k]
            yield k, solution
        for start, fronts, steps in (
            (solution, reversed(range(first)), backward),
            (turning, range(last + 1, len(self.fronts)), onward),
        ):
            solution = start.astype(precision)
            for k in fronts:
                solution = steps[k] @ solution
                yield k, solution
