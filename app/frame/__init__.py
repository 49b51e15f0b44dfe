"""The study of a buried frame: a closed box on a raft, or an open portal on footings."""

from collections.abc import Callable
from functools import partial
from typing import Any

from tablier.frame.problem import FrameProblem, pose
from tablier.frame.schema import FrameStudy
from tablier.input.schema import validated
from tablier.postprocess.findings import Findings, Progress


def _analyse(problem: FrameProblem, progress: Progress) -> Findings:
    from tablier.fem.engine.client import start

    start()
    from tablier.frame.study import analyse  # while the worker loads

    return analyse(problem, progress)


def prepare(data: dict[str, Any]) -> Callable[[Progress], Findings]:
    return partial(_analyse, pose(validated(FrameStudy, data)))
