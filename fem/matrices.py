"""A whole model's matrices, from those that OpenSees gives for its elements."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy.sparse.linalg import SuperLU, splu

from tablier.fem import shell
from tablier.fem.arrays import Array, Sparse, diagonal, sparse, stack
from tablier.fem.engine.client import call
from tablier.fem.equilibrium import check_restraint
from tablier.fem.model import UZ, Beams, LoadCase, ShellModel, Solution
from tablier.fem.statics import balanced


def _beam_stiffness(model: ShellModel) -> Array:
    beams = model.beams
    if not len(beams.ends):
        return np.zeros((0, 12, 12))
    points = model.nodes[beams.ends] - model.nodes[beams.ends[:, :1]]
    key = np.column_stack([points[:, 1], beams.arms.reshape(-1, 6), beams.sections]).round(11) + 0.0
    _, first, kind = np.unique(key, axis=0, return_index=True, return_inverse=True)
    apart = Beams(
        np.arange(2 * len(first)).reshape(-1, 2), beams.arms[first], beams.sections[first]
    )
    found = call("probe_beams", points[first].reshape(-1, 3), apart, model.modulus, model.poisson)
    return np.asarray(found[kind.ravel()])


class Matrices:
    def __init__(self, model: ShellModel) -> None:
        shell.check_shapes(model)
        check_restraint(model)
        self._model, self.shells = model, shell.element_matrices(model)
        self._beams = _beam_stiffness(model)

    def _assembled(
        self, rows: Sequence[np.ndarray], kept: np.ndarray | slice, count: int
    ) -> Sparse:
        """`rows` are where the forces of the shells go, then those of the beams."""
        model, shells, shape = self._model, self.shells, (count, self._model.fixed.size)
        of_shells = sparse(
            shells.stiffness[:, kept][shells.kind],
            rows[0][:, kept, None],
            model.freedoms[:, None, shells.probed],
            shape,
        )
        return of_shells + sparse(
            self._beams, rows[1][:, :, None], model.beams.freedoms[:, None], shape
        )

    @cached_property
    def stiffness(self) -> Sparse:
        """Without the pads."""
        model = self._model
        return self._assembled(
            (model.freedoms, model.beams.freedoms), self.shells.probed, model.fixed.size
        )

    @cached_property
    def joint_forces(self) -> Sparse:
        """From the displacements to those of a solution, flattened."""
        rows, split = np.arange(6 * len(self._model.joints)), self._model.freedoms.size
        parts = rows[:split].reshape(-1, 24), rows[split:].reshape(-1, 12)
        return self._assembled(parts, slice(None), len(rows))

    @cached_property
    def pad_means(self) -> Sparse:
        shape = (1, self._model.fixed.size)
        rows = [sparse(pad.weights, 0, 6 * pad.nodes + UZ, shape) for pad in self._model.pads]
        return stack([sparse(0.0, [0], 0, shape)[:0], *rows])

    @cached_property
    def _factor(self) -> "SuperLU[np.float64]":
        free, means = ~self._model.fixed.ravel(), self.pad_means
        springs = diagonal(np.array([pad.stiffness for pad in self._model.pads]))
        whole = (self.stiffness + means.T @ springs @ means).tocsr()[free][:, free].tocsc()
        return splu(whole, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

    def solve(self, name: str, forces: Array) -> Solution:
        """As OpenSees would, for cases that come one after another: it factorises only once."""
        model, shells, free = self._model, self.shells, ~self._model.fixed.ravel()
        moved = np.zeros(len(free))
        moved[free] = self._factor.solve(forces.ravel()[free])
        own = moved[model.freedoms[:, shells.probed]]
        return balanced(
            model,
            LoadCase(name=name, forces=forces),
            np.broadcast_to(np.eye(8), (len(own), 8, 8)),
            moved.reshape(-1, 6),
            np.einsum("eij,ej->ei", shells.stiffness[shells.kind], own).reshape(-1, 4, 6),
            np.einsum("egij,ej->egi", shells.resultants[shells.kind], own),
            np.einsum("eij,ej->ei", self._beams, moved[model.beams.freedoms]).reshape(-1, 2, 6),
        )
