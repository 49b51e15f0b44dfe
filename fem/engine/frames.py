"""Plane frames in OpenSees. Runs in the worker."""

from typing import Any

import numpy as np

from tablier.fem.arrays import Array
from tablier.fem.engine.opensees import (
    add_cases,
    add_pattern,
    add_springs,
    load_opensees,
    prepare_analysis,
    run_case,
)
from tablier.fem.frame import FrameModel


def build(ops: Any, model: FrameModel) -> None:
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for tag, point in enumerate(model.nodes.tolist(), 1):
        ops.node(tag, *point)
    arms, kinds = np.unique(model.offsets.reshape(-1, 4), axis=0, return_inverse=True)
    for tag, offsets in enumerate(arms.tolist(), 1):
        ops.geomTransf("Linear", tag, "-jntOffset", *offsets)
    rows = zip(model.members + 1, model.area, model.inertia, kinds.ravel() + 1, strict=True)
    for tag, (ends, area, inertia, kind) in enumerate(rows, 1):
        section = float(area), float(model.modulus), float(inertia)
        ops.element("elasticBeamColumn", tag, *ends.tolist(), *section, int(kind))
    add_springs(ops, model.nodes, model.springs, 3, len(model.members))


def solve(model: FrameModel, forces: Array, imposed: Array) -> list[tuple[Array, Array]]:
    """Displacements and end forces of each case. Both arrays are (case, node, freedom)."""
    ops, count = load_opensees(), len(forces)
    build(ops, model)
    add_cases(ops, forces)
    for tag, (node, freedom) in enumerate(np.argwhere(model.fixed).tolist(), count + 1):
        add_pattern(ops, tag, imposed[:, node, freedom])
        ops.sp(node + 1, freedom + 1, 1.0)
    ops.system("BandSPD")
    prepare_analysis(ops, "Transformation")
    nodes, members = range(1, len(model.nodes) + 1), range(1, len(model.members) + 1)
    answers = []
    for case in range(count):
        run_case(ops, case, 1)
        end_forces = np.array([ops.eleForce(tag) for tag in members]).reshape(-1, 2, 3)
        answers.append((np.array([ops.nodeDisp(tag) for tag in nodes]), end_forces))
    ops.wipe()
    return answers
