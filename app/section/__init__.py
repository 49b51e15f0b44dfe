"""The study of one section under given forces."""

from collections.abc import Callable
from functools import partial
from typing import Any

from tablier.input.schema import validated
from tablier.postprocess.findings import Findings, Progress
from tablier.section.problem import SectionStudy, pose
from tablier.section.study import analyse


def prepare(data: dict[str, Any]) -> Callable[[Progress], Findings]:
    return partial(analyse, pose(validated(SectionStudy, data)))
