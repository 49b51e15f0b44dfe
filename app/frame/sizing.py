"""Thickens the parts that may grow, until their checks pass. CHAMOA-PICF manual, chapter 2, 4.1."""

from collections.abc import Callable
from dataclasses import replace

from tablier.frame.analysis import PlaneAnalysis
from tablier.frame.design import PlaneDesign
from tablier.frame.problem import FrameProblem

STEP = 0.02
_MOST_STEPS = 5  # at once
_STOCKIEST = 4  # the least ratio of a clear length to a thickness that has grown


def _steps(design: PlaneDesign, part: str) -> int:
    """No stress falls faster than the thickness squared, so half of that gain is surely needed."""
    failed = [
        c
        for own in design.checks.values()
        for c in own
        if not c.passed and c.cause and design.run_of(c.cause.point).part == part
    ]
    thickness = next(run.thickness for run in design.runs if run.part == part)
    gain = max(((check.ratio or 1) ** 0.5 - 1 for check in failed), default=0) / 2
    return min(max(int(gain * thickness / STEP), 1), _MOST_STEPS) if failed else 0


def sized(
    problem: FrameProblem, progress: Callable[[float], None]
) -> tuple[PlaneAnalysis, PlaneDesign | None]:
    frame, rounds = problem.frame, 0
    while True:
        analysis, rounds = PlaneAnalysis(problem, frame), rounds + 1
        if not problem.rules:
            return analysis, None
        design, thickness = PlaneDesign(analysis, problem.rules), dict(frame.thickness)
        for part in set(problem.study.frame.may_thicken):
            most = (frame.height if part == "walls" else frame.opening) / _STOCKIEST
            room = max(int((most - thickness[part]) / STEP + 1e-9), 0)
            thickness[part] = round(thickness[part] + STEP * min(_steps(design, part), room), 9)
        if thickness == frame.thickness:
            return analysis, design
        frame = replace(frame, thickness=thickness)
        progress(rounds / (rounds + 3))
