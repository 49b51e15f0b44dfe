"""A beam before it is solved."""

from tablier.beam import pictures
from tablier.beam.problem import BeamProblem
from tablier.postprocess.preview import Preview


def previewed(problem: BeamProblem) -> Preview:
    drawn = pictures.sections(problem) | {"elevation": pictures.elevation(problem)}
    return Preview(problem.data, problem.warnings, drawn)
