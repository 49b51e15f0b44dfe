"""Linear static load cases, solved by OpenSees and checked for equilibrium."""

from collections.abc import Sequence

import numpy as np

from tablier.fem import shell
from tablier.fem.arrays import Array
from tablier.fem.engine.client import call
from tablier.fem.equilibrium import check_balance, check_restraint
from tablier.fem.errors import AnalysisError
from tablier.fem.model import UZ, LoadCase, ShellModel, Solution


def solve(model: ShellModel, cases: Sequence[LoadCase]) -> list[Solution]:
    """One solution for each case. Raises AnalysisError rather than return one out of balance."""
    shell.check_shapes(model)
    check_restraint(model)
    still = np.zeros(model.fixed.shape)
    forces = np.array([equivalent_forces(model, case) for case in cases])
    answers: dict[int, tuple[Array, ...]] = {}
    shared = []
    for index, case in enumerate(cases):
        if case.imposed is not None and case.imposed.any():
            if case.imposed[~model.fixed].any():
                raise AnalysisError(f"Load case '{case.name}' moves a freedom that is not fixed.")
            (answers[index],) = call("solve", model, forces[index : index + 1], case.imposed, 1)
        elif forces[index].any():
            shared.append(index)
        else:
            count = len(model.quads)
            of_beams = np.zeros((len(model.beams.ends), 2, 6))
            answers[index] = (still, np.zeros((count, 4, 6)), np.zeros((count, 4, 8)), of_beams)
    if shared:
        # The force of a stiff pad that is moved is a small difference of large numbers.
        passes = 2 if any(case.pad_movements is not None for case in cases) else 1
        answers.update(
            zip(shared, call("solve", model, forces[shared], still, passes), strict=True)
        )
    turning = shell.to_axes(model, shell.deck_axes(model))
    return [balanced(model, case, turning, *answers[index]) for index, case in enumerate(cases)]


def _free_moments(model: ShellModel, case: LoadCase) -> Array:
    """The moment that would give each element its free curvature."""
    curvature = 0.0 if case.curvature is None else case.curvature
    return model.rigidity * (1 + model.poisson) * curvature


def _curvature_forces(model: ShellModel, case: LoadCase) -> Array:
    forces = np.zeros((len(model.quads), 4, 6))
    if case.curvature is not None:
        couples = np.cross(shell.corner_gradients(model), shell.upward_normals(model)[:, None])
        forces[:, :, 3:] = _free_moments(model, case)[:, None, None] * couples
    return forces


def _at_nodes(model: ShellModel, end_forces: Array) -> Array:
    totals = np.bincount(model.freedoms.ravel(), end_forces.ravel(), model.fixed.size)
    return np.asarray(totals, dtype=float).reshape(-1, 6)


def _with_pads(model: ShellModel, case: LoadCase, pad_forces: Array) -> Array:
    """The applied forces, and the given force from each pad."""
    forces = np.zeros(model.fixed.shape) if case.forces is None else case.forces.astype(float)
    for pad, force in zip(model.pads, pad_forces, strict=True):
        forces[pad.nodes, UZ] += force * pad.weights
    return forces


def _pad_forces(model: ShellModel, case: LoadCase, displacements: Array) -> Array:
    base = np.zeros(len(model.pads)) if case.pad_movements is None else case.pad_movements
    return np.array(
        [
            pad.stiffness * (moved - pad.weights @ displacements[pad.nodes, UZ])
            for pad, moved in zip(model.pads, base, strict=True)
        ]
    )


def equivalent_forces(model: ShellModel, case: LoadCase) -> Array:
    held = _pad_forces(model, case, np.zeros(model.fixed.shape))
    return _with_pads(model, case, held) + _at_nodes(model, _curvature_forces(model, case))


def balanced(
    model: ShellModel,
    case: LoadCase,
    turning: Array,
    displacements: Array,
    end_forces: Array,
    raw_resultants: Array,
    beam_forces: Array,
) -> Solution:
    """A solution with its reactions, once it is known to be in equilibrium."""
    curvature_forces = _curvature_forces(model, case)
    end_forces = end_forces - curvature_forces
    resultants = np.einsum("eij,egj->egi", turning, raw_resultants)
    resultants[:, :, 3:5] -= _free_moments(model, case)[:, None, None]
    pad_reactions = _pad_forces(model, case, displacements)
    loads, internal = _with_pads(model, case, pad_reactions), _at_nodes(model, end_forces)
    np.add.at(internal, model.beams.ends, beam_forces)
    reactions = np.where(model.fixed, internal - loads, 0.0)
    # An imposed strain may meet no resistance, and then leaves rounding errors alone.
    moved = sum(
        np.abs(m).max(initial=0) for m in (case.imposed, case.pad_movements) if m is not None
    )
    noise = np.abs(curvature_forces).max() + 1e-2 * moved * model.modulus * model.thickness.max()
    return Solution(
        displacements=displacements,
        reactions=reactions,
        pad_reactions=pad_reactions,
        end_forces=end_forces,
        resultants=resultants,
        beam_forces=beam_forces,
        imbalance=check_balance(model.nodes, case.name, loads, reactions, internal, float(noise)),
    )
