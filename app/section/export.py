"""A section has no model to hand over."""

from tablier.models.errors import InputError
from tablier.postprocess.export import Exported
from tablier.section.problem import SectionProblem


def exported(problem: SectionProblem) -> Exported:
    raise InputError('kind = "section": has no finite elements to export')
