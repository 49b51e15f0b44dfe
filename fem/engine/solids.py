"""Quadratic plane-stress elements and bricks in OpenSees. Runs in the worker."""

from typing import Any

import numpy as np

from tablier.fem.arrays import Array, Indices, Mask
from tablier.fem.engine.opensees import (
    add_cases,
    add_supports,
    load_opensees,
    prepare_analysis,
    run_case,
    use_sparse_solver,
)


def build(
    ops: Any, nodes: Array, elements: Indices, thickness: Array, modulus: float, poisson: float
) -> None:
    size = nodes.shape[1]
    ops.wipe()
    ops.model("basic", "-ndm", size, "-ndf", size)
    ops.nDMaterial("ElasticIsotropic", 1, float(modulus), float(poisson))
    for tag, point in enumerate(nodes.tolist(), 1):
        ops.node(tag, *point)
    for tag, (row, width) in enumerate(zip((elements + 1).tolist(), thickness, strict=True), 1):
        if size == 3:
            ops.element("20NodeBrick", tag, *row, 1, 0.0, 0.0, 0.0)
        else:
            ops.element("quad8n", tag, *row, float(width), "PlaneStress", 1)


def probe(shapes: Array, modulus: float, poisson: float) -> Array:
    """The stiffness of each brick (brick, node, coordinate), from a model of it alone."""
    found, element = [], np.arange(shapes.shape[1])[None]
    for nodes in shapes:
        build(ops := load_opensees(), nodes, element, np.ones(1), modulus, poisson)
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("FullGeneral")
        ops.integrator("GimmeMCK", 0.0, 0.0, 1.0)
        ops.algorithm("Linear")
        ops.analysis("Transient")
        ops.analyze(1, 0.0)
        order = np.ravel([ops.nodeDOFs(tag + 1) for tag in element[0].tolist()])
        found.append(np.reshape(ops.printA("-ret"), (nodes.size, -1))[np.ix_(order, order)])
    ops.wipe()
    return np.array(found)


def solve(
    nodes: Array,
    elements: Indices,
    thickness: Array,
    modulus: float,
    poisson: float,
    fixed: Mask,
    forces: Array,
) -> tuple[Array, Array]:
    """The displacements (case, node, direction), and the sums of the reactions."""
    build(ops := load_opensees(), nodes, elements, thickness, modulus, poisson)
    add_supports(ops, fixed, np.zeros(fixed.shape))
    add_cases(ops, forces)
    use_sparse_solver(ops)
    prepare_analysis(ops, "Plain")
    held, answers = (np.flatnonzero(fixed.any(axis=1)) + 1).tolist(), []
    for case in range(len(forces)):
        run_case(ops, case, 1)
        ops.reactions()
        moved = [ops.nodeDisp(tag) for tag in range(1, len(nodes) + 1)]
        answers.append((moved, np.sum([ops.nodeReaction(tag) for tag in held], axis=0)))
    ops.wipe()
    return np.array([moved for moved, _ in answers]), np.array([total for _, total in answers])
