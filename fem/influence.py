"""Influence surfaces by reciprocity, from OpenSees's element matrices and one factorisation."""

import numpy as np

from tablier.fem import shell
from tablier.fem.arrays import Array, Sparse, diagonal, one_blas_thread, sparse, stack
from tablier.fem.equilibrium import TOLERANCE, rigid_motions
from tablier.fem.errors import AnalysisError
from tablier.fem.factor import FrontalFactor
from tablier.fem.matrices import Matrices
from tablier.fem.model import UZ, ShellModel
from tablier.fem.recovery import state_operator


def _props(model: ShellModel) -> tuple[Sparse, Array]:
    """Springs under two far nodes of each pad, about as stiff as one element is in bending."""
    nodes = np.array([pad.nodes[[0, -1]] for pad in model.pads], dtype=int).ravel()
    element = model.rigidity.max() / shell.tributary_areas(model).sum(axis=1).mean()
    softness = np.minimum([pad.stiffness for pad in model.pads], element).repeat(2)
    return sparse(
        1.0, np.arange(len(nodes)), 6 * nodes + UZ, (len(nodes), model.fixed.size)
    ), softness


class Influence:
    """The effect on any linear response of a unit downward force at each node."""

    def __init__(self, model: ShellModel) -> None:
        self.matrices = matrices = Matrices(model)
        size, count = model.fixed.size, len(model.nodes)
        stiffness, means = matrices.stiffness, matrices.pad_means
        springs = np.array([pad.stiffness for pad in model.pads])
        self._pad_forces = diagonal(-springs) @ means
        self._held = model.fixed[:, UZ]
        self._node_forces = diagonal(self._held.astype(float)) @ (
            stiffness[UZ::6] - (means.T @ self._pad_forces).tocsr()[UZ::6]
        )
        # A pad ties many nodes together and would widen the fronts. The plate is factorised on
        # soft props instead; Woodbury's identity then takes these out and puts the pads in.
        props, softness = _props(model)
        self._free = free = np.flatnonzero(~model.fixed.ravel())
        propped = (stiffness + props.T @ diagonal(softness) @ props).tocsr()
        with one_blas_thread():
            self._factor = FrontalFactor(propped[free][:, free], free // 6)
        self._vertical = [np.flatnonzero(free[front] % 6 == UZ) for front in self._factor.fronts]
        changes = stack([means, props])[:, free]
        self._modes = np.zeros((len(free), changes.shape[0]))
        for k, solution in self._factor.solve(changes.T.tocsr()):
            self._modes[self._factor.fronts[k]] = solution
        self._capacitance = np.diag(1 / np.r_[springs, -softness]) + changes @ self._modes
        self._mode_deflections = np.zeros((count, changes.shape[0]))
        self._mode_deflections[free[free % 6 == UZ] // 6] = self._modes[free % 6 == UZ]
        self.state = state_operator(model, matrices.shells)
        self.deflections = sparse(1.0, np.arange(count), 6 * np.arange(count) + UZ, (count, size))
        if model.fixed[:, :UZ].all() or model.fixed[:, :UZ].sum() == 3:  # so they take no force
            self._check_balance(model)

    def surfaces(self, responses: Sparse, single: bool = False) -> Array:
        """(node, response), for responses given as rows that multiply the displacements."""
        loads, free = responses[:, self._free], self._free
        amplitudes = np.linalg.solve(self._capacitance, (loads @ self._modes).T)
        precision = np.float32 if single else np.float64
        surfaces: Array = self._mode_deflections.astype(precision) @ amplitudes.astype(precision)
        for k, solution in self._factor.solve(loads.T.tocsr(), single):
            vertical = self._vertical[k]
            surfaces[free[self._factor.fronts[k][vertical]] // 6] -= solution[vertical]
        return surfaces

    def deflected(self, weights: Array) -> Array:
        """The deflections under downward forces: by reciprocity, the surface of their work."""
        work = sparse(weights, 0, np.arange(len(weights)), (1, len(weights))) @ self.deflections
        return self.surfaces(work)[:, 0]

    def reaction_surfaces(self, of_nodes: Sparse, of_pads: Sparse) -> Array:
        """(node, response), for weighted sums of the upward reactions of fixed nodes and pads."""
        through_structure = self.surfaces(of_nodes @ self._node_forces + of_pads @ self._pad_forces)
        return np.asarray(through_structure + of_nodes.T.toarray() * self._held[:, None])

    def _check_balance(self, model: ShellModel) -> None:
        """Wherever the force stands on a plate, the reactions must have it as their resultant."""
        levers = rigid_motions(model.nodes)[:, UZ, UZ : UZ + 3]
        pads = np.array([pad.weights @ levers[pad.nodes] for pad in model.pads]).reshape(-1, 3)
        sums = [
            sparse(arms, np.arange(3), np.arange(len(arms))[:, None], (3, len(arms)))
            for arms in (levers, pads)
        ]
        errors = np.abs(self.reaction_surfaces(*sums) - levers)
        if model.fixed[:, UZ + 1 : UZ + 3].any():  # clamped edges carry part of the moments
            errors = errors[:, :1]
        if not errors.max() < TOLERANCE:
            raise AnalysisError(
                f"The influence surfaces are out of equilibrium by {errors.max():.1e}. Look for "
                "stiffnesses or thicknesses many orders of magnitude apart."
            )
