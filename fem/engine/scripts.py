"""Writes down the calls that build a model, as a script that needs nothing of ours."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from tablier.fem.engine import frames, opensees, solids
from tablier.fem.frame import FrameModel
from tablier.fem.model import ShellModel
from tablier.fem.posed import Posed

_START = """
import contextlib
import ctypes
import importlib.util
import os
from pathlib import Path
from typing import Any


{helpers}

preload_blas()
import openseespy.opensees as ops
"""
_END = """if ops.analyze(1) != 0:
    raise SystemExit("OpenSees found no solution")
ops.reactions()

# By node, in the order of the exported mesh: {freedoms}.
displacements = {{tag: ops.nodeDisp(tag) for tag in range(1, {count} + 1)}}
tag = max(displacements, key=lambda tag: sum(u**2 for u in displacements[tag][:{size}]))
print("Greatest displacement, m:", displacements[tag][:{size}], "at", ops.nodeCoord(tag))
held = [ops.nodeReaction(tag) for tag in ops.getNodeTags()]
print("Sum of the reactions, MN:", [round(sum(r[k] for r in held), 9) for k in range({size})])
"""
_QUIET = [
    "# Each bearing is springs of both signs, which act on the mean deflection over it. OpenSees",
    "# would warn that their ends are apart, which does not matter to an upright spring.",
    'ops.logFile(os.devnull, "-noEcho")',
]


class _Recorder:
    """Stands for the module of OpenSees."""

    def __init__(self) -> None:
        self.lines: list[str] = []

    def __getattr__(self, name: str) -> Callable[..., None]:
        def record(*arguments: Any) -> None:
            plain = (repr(a.item() if isinstance(a, np.generic) else a) for a in arguments)
            self.lines.append(f"ops.{name}({', '.join(plain)})")

        return record

    def part(self, title: str) -> None:
        self.lines += ["", f"# {title}"]


def _add_model(ops: _Recorder, posed: Posed) -> str:
    """Returns the names of the freedoms."""
    model = posed.model
    ops.part("Nodes and elements")
    if isinstance(model, FrameModel):
        frames.build(ops, model)
        return "ux, uz, and the rotation from x towards z"
    if isinstance(model, ShellModel):
        ops.lines += _QUIET * bool(model.pads)
        opensees.build(ops, model)
        ops.lines += ["ops.logFile(os.devnull)"] * bool(model.pads)
        if posed.springs is not None:
            opensees.add_springs(ops, model.nodes, posed.springs, 6, len(model.quads))
        return "ux, uy, uz, rx, ry, rz"
    solids.build(ops, model.nodes, model.elements, model.thickness, model.modulus, model.poisson)
    return "ux, uy, uz" if model.nodes.shape[1] == 3 else "ux, uz"


def script(posed: Posed, heading: str) -> str:
    ops, (count, size) = _Recorder(), posed.model.nodes.shape
    freedoms, moved = _add_model(ops, posed), posed.model.fixed * posed.imposed
    ops.part("Supports. One pattern holds them all, which is far quicker than ops.fix")
    opensees.add_supports(ops, posed.model.fixed & (moved == 0), moved)
    ops.part("The load case")
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node in np.flatnonzero(posed.forces.any(axis=1)).tolist():
        ops.load(node + 1, *posed.forces[node].tolist())
    for node, freedom in np.argwhere(moved).tolist():
        ops.sp(node + 1, freedom + 1, moved[node, freedom])
    ops.part("A linear analysis")
    ops.lines.append("use_sparse_solver(ops)")
    opensees.prepare_analysis(ops, "Transformation" if moved.any() else "Plain")
    head = [f"# {ascii(line)[1:-1]}" for line in heading.splitlines()]
    helpers = (
        inspect.getsource(opensees.preload_blas),
        inspect.getsource(opensees.use_sparse_solver),
    )
    start = _START.format(helpers="\n\n".join(helpers))
    end = _END.format(freedoms=freedoms, count=count, size=size)
    return "\n".join([*head, start.rstrip(), *ops.lines, end])
