"""The study of a deck as a continuous beam."""

from collections.abc import Callable
from functools import partial
from typing import Any

from tablier.beam.problem import BeamProblem, pose
from tablier.beam.schema import BeamStudy
from tablier.input.schema import validated
from tablier.postprocess.findings import Findings, Progress


def _analyse(problem: BeamProblem, progress: Progress) -> Findings:
    from tablier.fem.engine.client import start

    start()
    from tablier.beam.study import analyse  # while the worker loads

    return analyse(problem, progress)


def prepare(data: dict[str, Any]) -> Callable[[Progress], Findings]:
    return partial(_analyse, pose(validated(BeamStudy, data)))
