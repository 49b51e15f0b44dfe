"""OpenSees, and shell models in it. Runs in the worker."""

import contextlib
import ctypes
import functools
import importlib
import importlib.util
from pathlib import Path
from typing import Any

import numpy as np

from tablier.fem.arrays import Array, Indices, Mask
from tablier.fem.errors import AnalysisError
from tablier.fem.model import UZ, Beams, ShellModel


def preload_blas() -> None:
    """The wheel of OpenSeesPy 3.7 for Linux ships a BLAS, but looks for the system's."""
    spec = importlib.util.find_spec("openseespylinux")
    for folder in (spec and spec.submodule_search_locations) or ():
        for name in ("libquadmath.so.0", "libgfortran.so.4", "libblas.so.3"):
            with contextlib.suppress(OSError):
                ctypes.CDLL(str(Path(folder, "lib", name)))


@functools.cache
def load_opensees() -> Any:
    preload_blas()
    try:
        return importlib.import_module("openseespy.opensees")
    except Exception as error:
        raise AnalysisError(
            f"OpenSeesPy cannot be loaded: {error.__context__ or error}. Its wheels cover Linux "
            "on x86-64, macOS, and Windows with Python 3.12; reinstall it with pip."
        ) from error


def use_sparse_solver(ops: Any) -> None:
    """Mumps is much the faster, but only some builds of OpenSees have it."""
    try:
        ops.system("Mumps")
    except ops.OpenSeesError:
        ops.system("UmfPack")


def prepare_analysis(ops: Any, constraints: str) -> None:
    """Once its system is chosen."""
    ops.constraints(constraints)
    ops.numberer("RCM")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear", "-factorOnce")
    ops.analysis("Static")


def add_pattern(ops: Any, tag: int, factors: Array) -> None:
    """What is added next takes one factor at each step."""
    ops.timeSeries("Path", tag, "-dt", 1.0, "-values", 0.0, *factors.tolist(), 0.0)
    ops.pattern("Plain", tag, tag)


def add_cases(ops: Any, forces: Array, passes: int = 1) -> None:
    """`forces` is (case, node, freedom). The patterns are numbered from 1."""
    for case, loads in enumerate(forces):
        add_pattern(ops, case + 1, np.eye(len(forces))[case].repeat(passes))
        for node in np.flatnonzero(loads.any(axis=1)).tolist():
            ops.load(node + 1, *loads[node].tolist())


def run_case(ops: Any, case: int, passes: int) -> None:
    """Each case has its own steps of time."""
    ops.reset()  # or a large case would leave its rounding in a small one
    ops.setTime(float(case * passes))
    if ops.analyze(passes) != 0:
        raise AnalysisError("OpenSees found no solution. Look at the supports.")


def _add_shells(
    ops: Any, nodes: Array, quads: Indices, thickness: Array, modulus: float, poisson: float
) -> None:
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, point in enumerate(nodes.astype(float).tolist(), 1):
        ops.node(tag, *point)
    depths, sections = np.unique(thickness.astype(float), return_inverse=True)
    for tag, depth in enumerate(depths.tolist(), 1):
        ops.section("ElasticMembranePlateSection", tag, float(modulus), float(poisson), depth, 0.0)
    for tag, row in enumerate((np.column_stack([quads, sections]) + 1).tolist(), 1):
        ops.element("ShellMITC4", tag, *row)


def _add_beams(ops: Any, beams: Beams, modulus: float, poisson: float, first: int) -> None:
    rows = zip((beams.ends + 1).tolist(), beams.arms, beams.sections.tolist(), strict=True)
    for tag, (ends, arms, (area, sagging, swaying, torsion)) in enumerate(rows, first):
        ops.geomTransf("Linear", tag, 0.0, 0.0, 1.0, "-jntOffset", *arms.ravel().tolist())
        moduli = float(modulus), modulus / (2 * (1 + poisson))
        ops.element("elasticBeamColumn", tag, *ends, area, *moduli, torsion, sagging, swaying, tag)


def _add_pads(ops: Any, model: ShellModel) -> None:
    """Build each pad from springs, since OpenSees 3.7 has no constraint on a mean.

    Springs k·a to the ground, less the same springs to one floating node, leave k·(a·w)²/2.
    """
    node, element = len(model.nodes), len(model.quads) + len(model.beams.ends)
    for pad in model.pads:
        ground, floating = node + 1, node + 2
        node += 2
        centre = (pad.weights @ model.nodes[pad.nodes]).tolist()
        ops.node(ground, *centre)
        ops.node(floating, *centre)
        ops.fix(ground, 1, 1, 1, 1, 1, 1)
        ops.fix(floating, 1, 1, 0, 1, 1, 1)
        for tag, weight in zip((pad.nodes + 1).tolist(), pad.weights.tolist(), strict=True):
            for end, sign in ((ground, 1), (floating, -1)):
                element += 1
                ops.uniaxialMaterial("Elastic", element, sign * weight * pad.stiffness)
                ops.element("zeroLength", element, end, tag, "-mat", element, "-dir", UZ + 1)


def add_springs(ops: Any, nodes: Array, springs: Array, freedoms: int, elements: int) -> None:
    """To the ground, by node and freedom. `elements` is how many there are before them."""
    for count, (node, freedom) in enumerate(np.argwhere(springs).tolist(), 1):
        ground, tag = len(nodes) + count, elements + count
        ops.node(ground, *nodes[node].tolist())
        ops.fix(ground, *[1] * freedoms)
        ops.uniaxialMaterial("Elastic", tag, float(springs[node, freedom]))
        ops.element("zeroLength", tag, ground, node + 1, "-mat", tag, "-dir", freedom + 1)


def add_supports(ops: Any, fixed: Mask, imposed: Array) -> None:
    """One pattern holds them all: `fix` takes a time that grows with those already there."""
    ops.timeSeries("Constant", 0)
    ops.pattern("Plain", 0, 0)
    for node, freedom in np.argwhere(fixed).tolist():
        ops.sp(node + 1, freedom + 1, float(imposed[node, freedom]))


def build(ops: Any, model: ShellModel) -> None:
    _add_shells(ops, model.nodes, model.quads, model.thickness, model.modulus, model.poisson)
    _add_beams(ops, model.beams, model.modulus, model.poisson, len(model.quads) + 1)
    _add_pads(ops, model)


def solve(model: ShellModel, forces: Array, imposed: Array, passes: int) -> list[tuple[Array, ...]]:
    """Displacements, end forces, resultants and beams' forces, from one factorisation.

    `forces` is (case, node, freedom). `imposed` (node, freedom) applies to every case. Each
    pass after the first solves for what the one before left out of balance.
    """
    build(ops := load_opensees(), model)
    beams = range(len(model.quads) + 1, len(model.quads) + 1 + len(model.beams.ends))
    add_supports(ops, model.fixed, imposed)
    add_cases(ops, forces, passes)
    use_sparse_solver(ops)
    prepare_analysis(ops, "Transformation" if imposed.any() else "Plain")
    nodes, elements = range(1, len(model.nodes) + 1), range(1, len(model.quads) + 1)
    answers: list[tuple[Array, ...]] = []
    for case in range(len(forces)):
        run_case(ops, case, passes)
        displacements = np.array([ops.nodeDisp(tag) for tag in nodes])
        # Asking for the forces first is what brings the resultants up to date.
        end_forces = np.array([ops.eleForce(tag) for tag in elements])
        resultants = np.array([ops.eleResponse(tag, "stresses") for tag in elements])
        of_beams = np.array([ops.eleForce(tag) for tag in beams]).reshape(-1, 2, 6)
        answers.append(
            (displacements, end_forces.reshape(-1, 4, 6), resultants.reshape(-1, 4, 8), of_beams)
        )
    ops.wipe()
    return answers


def probe(
    shapes: Array, thickness: Array, modulus: float, poisson: float, freedoms: Indices
) -> tuple[Array, Array]:
    """Stiffness and resultant matrices, read one column at a time by moving one freedom."""
    count = len(shapes)
    quads = np.arange(4 * count).reshape(count, 4)
    _add_shells(ops := load_opensees(), shapes.reshape(-1, 3), quads, thickness, modulus, poisson)
    stiffness = np.empty((count, 24, len(freedoms)))
    resultants = np.empty((count, 32, len(freedoms)))
    for element in range(count):
        for column, freedom in enumerate(freedoms.tolist()):
            where = (4 * element + freedom // 6 + 1, freedom % 6 + 1)
            ops.setNodeDisp(*where, 1.0, "-commit")
            stiffness[element, :, column] = ops.eleForce(element + 1)
            resultants[element, :, column] = ops.eleResponse(element + 1, "stresses")
            ops.setNodeDisp(*where, 0.0, "-commit")
    ops.wipe()
    return stiffness, resultants.reshape(count, 4, 8, -1)


def probe_beams(points: Array, beams: Beams, modulus: float, poisson: float) -> Array:
    """The stiffness of beams that share no node, read in the same way."""
    _add_shells(
        ops := load_opensees(), points, np.zeros((0, 4), int), np.zeros(0), modulus, poisson
    )
    _add_beams(ops, beams, modulus, poisson, 1)
    stiffness = np.empty((len(beams.ends), 12, 12))
    for beam, freedom in np.ndindex(len(beams.ends), 12):
        where = (int(beams.ends[beam, freedom // 6]) + 1, freedom % 6 + 1)
        ops.setNodeDisp(*where, 1.0, "-commit")
        stiffness[beam, :, freedom] = ops.eleForce(beam + 1)
        ops.setNodeDisp(*where, 0.0, "-commit")
    ops.wipe()
    return stiffness
