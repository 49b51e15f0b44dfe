"""The study of an anchorage zone, by the code's method and by finite elements."""

from collections.abc import Callable
from functools import partial
from typing import Any

from tablier.anchorage.problem import AnchorageProblem, pose
from tablier.anchorage.schema import AnchorageStudy
from tablier.input.schema import validated
from tablier.postprocess.findings import Findings, Progress


def _analyse(problem: AnchorageProblem, progress: Progress) -> Findings:
    from tablier.fem.engine.client import start

    start()
    from tablier.anchorage.study import analyse  # while the worker loads

    return analyse(problem, progress)


def prepare(data: dict[str, Any]) -> Callable[[Progress], Findings]:
    return partial(_analyse, pose(validated(AnchorageStudy, data)))
