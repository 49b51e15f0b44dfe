"""A frame's plane model, or its shell, under each of its fixed actions."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from tablier.fem.posed import Posed
from tablier.frame.phases import Phase
from tablier.frame.problem import FrameProblem
from tablier.models.frame.history import History, Stiffness
from tablier.models.frame.loading import Loading, Part
from tablier.models.frame.plane import PlaneFrame
from tablier.models.frame.shell import ShellFrame
from tablier.postprocess.export import Exported


def exported(problem: FrameProblem) -> Exported:
    frame, elastic, thermal = problem.frame, problem.materials.elastic, problem.study.thermal
    plan = problem.shell_plan(frame)
    structure = ShellFrame(plan, elastic, np.zeros(0)) if plan else PlaneFrame(frame)
    history = History(structure, problem.materials, problem.choices)

    def posed(parts: Sequence[Part], stiffness: Stiffness, heat: bool = False) -> Posed:
        first, *others = (
            structure.posed(part.loading, stiffness)
            * (max(part.factors, key=abs) if heat else part.nominal)
            for part in parts
        )
        return sum(others, first)

    weight = Part(Loading(weighed=list(frame.bars), unit_weight=elastic.unit_weight), (1, 1))
    cases = {"self_weight": partial(posed, [weight], history.brief)}
    for name, parts in Phase(problem, "final", frame).lasting.items():
        cases |= {name: partial(posed, parts, history.lasting)} if parts else {}
    for name, parts in history.thermal(thermal.gradient or (), thermal.uniform or ()).items():
        cases[name] = partial(posed, parts, history.brief, True)
    remarks = [
        "The closed frame bears the action, with the thicknesses of the file and its final "
        "profile.",
        "The moduli are those of the long term for fills and finishes, and else of the short term.",
        "Earth pressures take the mean of the two coefficients of thrust.",
    ]
    return Exported(cases, remarks)
