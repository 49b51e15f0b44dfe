"""An anchorage before it is solved."""

from tablier.anchorage.pictures import face
from tablier.anchorage.problem import AnchorageProblem
from tablier.models.anchorage.prisms import symmetric_prisms
from tablier.postprocess.preview import Preview


def previewed(problem: AnchorageProblem) -> Preview:
    drawing = face(problem.block, symmetric_prisms(problem.block))
    return Preview(problem.data, problem.warnings, {"anchors": drawing})
