"""The study of girders under a slab."""

from collections.abc import Callable
from functools import partial
from typing import Any

from tablier.girders.problem import GirdersProblem, pose
from tablier.girders.schema import GirdersStudy
from tablier.input.schema import validated
from tablier.postprocess.findings import Findings, Progress


def _analyse(problem: GirdersProblem, progress: Progress) -> Findings:
    from tablier.girders.study import analyse  # after the input is accepted: it loads scipy

    return analyse(problem, progress)


def prepare(data: dict[str, Any]) -> Callable[[Progress], Findings]:
    return partial(_analyse, pose(validated(GirdersStudy, data)))
