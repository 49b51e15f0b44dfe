"""A beam's frame, or its folded plates, under each of its fixed actions."""

from functools import partial

from tablier.beam.analysis import model_of
from tablier.beam.problem import BeamProblem
from tablier.fem.model import LoadCase
from tablier.fem.posed import Posed
from tablier.models.beam.actions import FixedAction, Jacking
from tablier.models.folded.loads import unit_loads
from tablier.models.folded.model import FoldedModel
from tablier.postprocess.export import Exported, value_of


def exported(problem: BeamProblem) -> Exported:
    remarks = ["The finished deck bears the action, in one go, without its tendons and its creep."]
    if problem.folding:
        plates, actions = (
            FoldedModel(problem.folding, problem.material),
            problem.family("permanent"),
        )

        def unit(action: FixedAction) -> Posed:
            forces = unit_loads(plates, action).sum(axis=0)
            return Posed.shell(plates.shell, LoadCase(name=action.name, forces=forces))
    else:
        model, actions = model_of(problem)[0], problem.fixed
        remarks.append("The nodes lie on the soffit, and OpenSees's y is the deck's z.")

        def unit(action: FixedAction) -> Posed:
            return Posed.frame(model.frame, action.unit_case(model).frame)

    def posed(action: FixedAction) -> Posed:
        return unit(action) * value_of(action)

    cases = {a.name: partial(posed, a) for a in actions if not isinstance(a, Jacking)}
    return Exported(cases, remarks)
