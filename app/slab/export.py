"""A slab's model under each of its fixed actions."""

from collections.abc import Sequence
from functools import partial

from tablier.fem.posed import Posed
from tablier.models.slab.actions import FixedAction
from tablier.models.slab.model import SlabModel
from tablier.postprocess.export import Exported, value_of
from tablier.slab.problem import SlabProblem


def on_plate(model: SlabModel, actions: Sequence[FixedAction], remarks: list[str]) -> Exported:
    def posed(action: FixedAction) -> Posed:
        return Posed.shell(model.shell, action.unit_case(model)) * value_of(action)

    return Exported({action.name: partial(posed, action) for action in actions}, remarks)


def exported(problem: SlabProblem) -> Exported:
    remarks = ["The slab only bends: ux, uy and rz are held at every node."]
    remarks += ["Its tendons are left out."] * bool(problem.prestressing)
    return on_plate(SlabModel(problem.deck, problem.material, problem.plan), problem.fixed, remarks)
