"""The shell and the beams of a deck of girders, under each of its fixed loads."""

from tablier.girders.problem import GirdersProblem
from tablier.models.girders.model import GirdersModel
from tablier.postprocess.export import Exported
from tablier.slab.export import on_plate


def exported(problem: GirdersProblem) -> Exported:
    model = GirdersModel(problem.girders, problem.slab.material, problem.slab.plan)
    remarks = ["The finished deck bears the load, in one go and without its tendons."]
    return on_plate(model, problem.slab.fixed, remarks)
