"""A section before it is checked."""

from tablier.member.results import section_drawing
from tablier.models.phrase import Phrase
from tablier.postprocess.preview import Preview
from tablier.section.problem import SectionProblem


def previewed(problem: SectionProblem) -> Preview:
    caption = Phrase("picture.section", name=problem.name)
    drawing = section_drawing(caption, problem.outline, problem.member.tendons[0], problem.bars[0])
    return Preview(problem.data, problem.warnings, {"section": drawing})
