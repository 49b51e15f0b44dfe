"""A frame before it is solved."""

from tablier.frame import pictures
from tablier.frame.phases import Phase
from tablier.frame.problem import FrameProblem
from tablier.models.phrase import Phrase
from tablier.postprocess.figures import Chart
from tablier.postprocess.preview import Preview


def previewed(problem: FrameProblem) -> Preview:
    phases = [Phase(problem, name, problem.frame) for name in problem.profiles]
    drawn = {
        "frame": Chart.drawing(Phrase("picture.along_road"), "xz", pictures.concrete(problem.frame))
    }
    drawn |= {f"profile-{phase.name}": pictures.cross_section(phase) for phase in phases}
    missing = dict.fromkeys(reason for phase in phases for reason in phase.missing)
    return Preview(problem.data({}), [*missing, *problem.warnings()], drawn)
