"""Plane frames in (x, z), solved by OpenSees and checked for equilibrium.

A node's freedoms are ux, uz and a rotation from x towards z. Members do not deform in shear.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tablier.fem.arrays import Array, Indices, Mask
from tablier.fem.engine.client import call
from tablier.fem.equilibrium import check_balance
from tablier.fem.errors import AnalysisError

ALONG, UP, TURN = range(3)


@dataclass(frozen=True, eq=False, kw_only=True)
class FrameModel:
    nodes: Array  # (node, xz)
    members: Indices  # (member, end)
    offsets: Array  # (member, end, xz): rigid arms from the nodes to the member's axis
    area: Array
    inertia: Array
    modulus: float
    fixed: Mask  # (node, freedom)
    springs: Array  # (node, freedom), to the ground

    @cached_property
    def chords(self) -> Array:
        return np.diff(self.nodes[self.members] + self.offsets, axis=1)[:, 0]

    def end_forces(self, strains: Array) -> Array:
        """The nodal forces (member, end, freedom) that give each member a deformation.

        `strains` (member, 3) are its elongation, and the rotation of each end from its chord.
        """
        length = np.linalg.norm(self.chords, axis=1)
        along = self.chords / length[:, None]
        bending = 2 * self.modulus * self.inertia / length
        couples = bending[:, None] * (strains[:, 1:] @ [[2, 1], [1, 2]])
        pull = (self.modulus * self.area * strains[:, 0] / length)[:, None] * along
        last = pull + (couples.sum(axis=1) / length)[:, None] * along[:, ::-1] * [1, -1]
        forces = np.stack([-last, last], axis=1)
        arms = self.offsets[..., 0] * forces[..., 1] - self.offsets[..., 1] * forces[..., 0]
        return np.dstack([forces, couples + arms])

    def at_nodes(self, end_forces: Array) -> Array:
        totals = np.zeros(self.fixed.shape)
        np.add.at(totals, self.members, end_forces)
        return totals


@dataclass(frozen=True, eq=False, kw_only=True)
class FrameCase:
    name: str
    forces: Array | None = None  # (node, freedom)
    imposed: Array | None = None  # (node, freedom): of a fixed freedom, or of a spring's base
    strains: Array | None = None  # (member, 3), if each were left free; see `end_forces`


@dataclass(frozen=True, eq=False)
class FrameSolution:
    displacements: Array  # (node, freedom)
    reactions: Array  # (node, freedom), springs included
    end_forces: Array  # (member, end, freedom): from the nodes on the member
    imbalance: float


def _in_space(values: Array) -> Array:
    """As the six freedoms of a shell, with z up."""
    spatial = np.zeros((len(values), 6))
    spatial[:, [0, 2, 4]] = values * [1, 1, -1]
    return spatial


def solve_frame(model: FrameModel, cases: Sequence[FrameCase]) -> list[FrameSolution]:
    """One solution for each case. Raises AnalysisError rather than return one out of balance."""
    lengths = np.linalg.norm(model.chords, axis=1)
    if not (np.array([lengths, model.area, model.inertia]) > 0).all():
        raise AnalysisError("A member of the frame has no length or no stiffness.")
    still, unstrained = np.zeros(model.fixed.shape), np.zeros((len(lengths), 3))
    loads = np.array([still if case.forces is None else case.forces for case in cases])
    imposed = np.array([still if case.imposed is None else case.imposed for case in cases])
    locked = [model.end_forces(unstrained if c.strains is None else c.strains) for c in cases]
    straining = np.array([model.at_nodes(forces) for forces in locked])
    answers = call("solve_frame", model, loads + straining + model.springs * imposed, imposed)
    stiffest = model.modulus * np.maximum(model.area / lengths, model.inertia / lengths**3).max()
    nodes, solutions = np.insert(model.nodes, 1, 0, axis=1), []
    for index, (displacements, end_forces) in enumerate(answers):
        internal = model.at_nodes(end_forces) - straining[index]
        sprung = model.springs * (imposed[index] - displacements)
        reactions = np.where(model.fixed, internal - loads[index], sprung)
        # A strain or a movement may meet no resistance, and then leaves rounding errors alone.
        noise = np.abs(straining[index]).max() + 1e-6 * stiffest * np.abs(imposed[index]).max()
        applied, held, inner = map(_in_space, (loads[index], reactions, internal))
        imbalance = check_balance(nodes, cases[index].name, applied, held, inner, float(noise))
        solutions.append(
            FrameSolution(displacements, reactions, end_forces - locked[index], imbalance)
        )
    return solutions
