"""A shell in space on springs, assembled from OpenSees's element matrices.

One set of matrices serves every modulus, stage and bed of springs, each factorised once.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import splu

from tablier.fem import shell
from tablier.fem.arrays import Array, Mask, Sparse, sparse
from tablier.fem.equilibrium import check_balance
from tablier.fem.errors import AnalysisError
from tablier.fem.model import ShellModel


class Assembly:
    """The model has no fixed freedom. Its resultants are at the elements' centres, in `axes`."""

    def __init__(self, model: ShellModel, axes: Array) -> None:
        shell.check_shapes(model)
        self.model, matrices = model, shell.element_matrices(model, axes)
        self._stiffness = matrices.stiffness[matrices.kind]
        self._resultants = matrices.resultants.mean(axis=1)[matrices.kind]

    def stiffness(self, shares: Array) -> Sparse:
        """With a share of the model's modulus in each element."""
        freedoms, size = self.model.freedoms, self.model.fixed.size
        return sparse(
            shares[:, None, None] * self._stiffness,
            freedoms[:, :, None],
            freedoms[:, None],
            (size, size),
        )

    def resultants(self, shares: Array) -> Sparse:
        """From the displacements: (resultant and element, freedom)."""
        rows = np.arange(8 * len(shares)).reshape(8, -1).T[:, :, None]
        values = shares[:, None, None] * self._resultants
        return sparse(
            values, rows, self.model.freedoms[:, None], (rows.size, self.model.fixed.size)
        )

    def strained(self, shares: Array, free: Array) -> tuple[Array, Array]:
        """The nodal forces that deform the elements by `free` (element, corner, freedom), and the
        resultants that go with them."""
        free = shares[:, None] * free.reshape(-1, 24)
        forces = np.einsum("eij,ej->ei", self._stiffness, free)
        nodal = np.bincount(self.model.freedoms.ravel(), forces.ravel(), self.model.fixed.size)
        return nodal.reshape(-1, 6).astype(float), np.einsum("erj,ej->re", self._resultants, free)


@dataclass(frozen=True, eq=False)
class Springs:
    matrices: Array  # (node, xyz, xyz), to the ground

    def assembled(self) -> Sparse:
        freedoms, size = (
            6 * np.arange(len(self.matrices))[:, None] + np.arange(3),
            6 * len(self.matrices),
        )
        return sparse(self.matrices, freedoms[:, :, None], freedoms[:, None], (size, size))


class Factorised:
    """Nodes that no element reaches stay still."""

    def __init__(self, nodes: Array, stiffness: Sparse, springs: Springs) -> None:
        self._nodes, self._stiffness, self._springs = nodes, stiffness, springs.assembled()
        self._free: Mask = stiffness.diagonal() > 0
        whole = (stiffness + self._springs).tocsr()[self._free][:, self._free].tocsc()
        try:
            self._factor = splu(
                whole, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
            )
        except RuntimeError:
            raise AnalysisError("The shell is a mechanism: its stiffness is singular.") from None

    def solve(self, forces: Array) -> tuple[Array, Array]:
        """The displacements and the forces of the springs. All three are (case, node, freedom)."""
        loads = forces.reshape(len(forces), -1).T
        moved = np.zeros(loads.shape)
        moved[self._free] = self._factor.solve(loads[self._free])
        held, internal = (
            (matrix @ moved).T.reshape(forces.shape) for matrix in (-self._springs, self._stiffness)
        )
        # Of many cases, a mix of them all is checked: by linearity an error in any shows in it.
        mixes = np.eye(len(forces)) if len(forces) < 32 else np.linspace(1, 2, len(forces))[None]
        for mix in mixes:
            applied, sprung, inner = (
                np.tensordot(mix, values, 1) for values in (forces, held, internal)
            )
            check_balance(self._nodes, "shell", applied, sprung, inner, 0)
        return moved.T.reshape(forces.shape), held
