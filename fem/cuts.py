"""N, M, V and T on cross-sections of a shell, from the forces that its elements exchange.

Those forces obey statics on any mesh. A load next to a section goes partly to the section's own
nodes, so loads are kept by the side of the nodes that they come from: (side, node, freedom), with
what comes from before first.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from tablier.fem.arrays import Array, Indices, Mask, Sparse, sparse
from tablier.fem.grid import DeckGrid
from tablier.fem.model import UZ, ShellModel, Solution

if TYPE_CHECKING:
    from tablier.fem.influence import Influence

_APART = 1e-6


@dataclass(frozen=True, eq=False)
class SidedGrid:
    """A deck's grid with each inner column twice, so that a surface can jump there."""

    whole: DeckGrid
    nodes: Indices  # the model's number for each node of `whole`

    @cached_property
    def _columns(self) -> tuple[Indices, Indices]:
        """The column that each stands for, and its side."""
        column, side = np.divmod(np.arange(1, 2 * len(self.whole.x) - 1), 2)
        return column, side

    @cached_property
    def grid(self) -> DeckGrid:
        column, side = self._columns
        shift = _APART * (2 * side - 1) * np.r_[0, np.ones(len(side) - 2), 0]
        return DeckGrid(self.whole.x[column] + shift[:, None], self.whole.y, self.whole.curvature)

    @cached_property
    def parents(self) -> Indices:
        return self.nodes.reshape(self.whole.x.shape)[self._columns[0]].ravel()

    @cached_property
    def sides(self) -> Indices:
        return self._columns[1].repeat(len(self.whole.y))

    def loads(self, weights: Array, nodes: int) -> Array:
        """From the downward forces on `grid`."""
        found = np.zeros((2, nodes, 6))
        found[self.sides, self.parents, UZ] = -weights
        return found


@dataclass(frozen=True, eq=False, kw_only=True)
class Cuts:
    """Through each part of a model, at each column of its nodes.

    Where a support or a cross member makes them jump, the two sides are two places. Elsewhere their
    mean leaves out what the parts exchange along the elements next to the cut.
    """

    model: ShellModel
    column: Indices  # of each node
    part: Indices  # of each element, then of each beam; negative for one that lies in a column
    shares: Array  # of the load on each node, that each part takes: (part, node)
    origins: Array  # about which the moments are taken: (part, column, xyz)
    headings: Array  # the angle from x to the axis: (part, column)
    jumps: Mask  # (column,)

    @cached_property
    def places(self) -> tuple[Indices, Indices]:
        """The column of each, and its side: −1, 1, or 0 for the mean."""
        twice = self.jumps & np.r_[False, np.ones(len(self.jumps) - 2, bool), False]
        column = np.arange(len(twice)).repeat(1 + twice)
        side = 1 * (np.diff(column, prepend=-1) == 0) - 1 * (np.diff(column, append=-1) == 0)
        side[[0, -1]] = 1, -1
        return column, side

    @property
    def shape(self) -> tuple[int, int, int]:
        """Of the responses: (N M V T, part, place)."""
        return 4, len(self.origins), len(self.places[0])

    def _rows(
        self, part: Indices, node: Indices, after: Indices, weight: Array, at: Indices, size: int
    ) -> Sparse:
        """For forces that what lies on one side exerts on some nodes. `at` says where each is."""
        column, (columns, sides) = self.column[node], self.places
        heading, arm = (
            self.headings[part, column],
            self.model.nodes[node] - self.origins[part, column],
        )
        along = np.column_stack([np.cos(heading), np.sin(heading), 0 * heading])
        left, none = np.cross([0, 0, 1], along), 0 * along
        pairs = (
            (along, none),
            (np.cross(left, arm), left),
            (none + np.eye(3)[UZ], none),
            (np.cross(along, arm), along),
        )
        place = np.where(
            after, np.searchsorted(columns, column, "right") - 1, np.searchsorted(columns, column)
        )
        weight = (
            weight
            * (1 - 2 * after)
            * np.where(sides[place] == 0, 0.5, sides[place] == 2 * after - 1)
        )
        rows = np.ravel_multi_index((np.arange(4)[:, None], part, place), self.shape)
        values = np.array([np.hstack(pair) for pair in pairs]) * weight[:, None]
        return sparse(
            values,
            rows[..., None],
            6 * at[:, None] + np.arange(6),
            (int(np.prod(self.shape)), 6 * size),
        )

    @cached_property
    def of_joints(self) -> Sparse:
        model = self.model
        counts = np.r_[np.full(len(model.quads), 4), np.full(len(model.beams.ends), 2)]
        first = np.minimum.reduceat(self.column[model.joints], np.cumsum(counts) - counts).repeat(
            counts
        )
        at = np.flatnonzero(self.part.repeat(counts) >= 0)
        node = model.joints[at]
        after = 1 * (self.column[node] == first[at])
        return self._rows(
            self.part.repeat(counts)[at], node, after, -np.ones(len(at)), at, len(first)
        )

    @cached_property
    def of_loads(self) -> Sparse:
        (part, node), count = (np.tile(v, 2) for v in np.nonzero(self.shares)), len(self.column)
        after = np.arange(2).repeat(len(node) // 2)
        return self._rows(
            part, node, after, self.shares[part, node], after * count + node, 2 * count
        )

    def solved(self, solution: Solution, loads: Array) -> Array:
        found = self.of_joints @ solution.joint_forces.ravel() + self.of_loads @ loads.ravel()
        return np.asarray(found).reshape(self.shape)

    def responses(self, influence: "Influence", loaded: SidedGrid) -> tuple[Sparse, Sparse]:
        """From the displacements, and from the downward forces on the grid."""
        freedoms = 6 * (loaded.sides * len(self.column) + loaded.parents) + UZ
        return self.of_joints @ influence.matrices.joint_forces, -self.of_loads[:, freedoms]
