"""An anchorage's elements under all its jacking forces."""

import numpy as np

from tablier.anchorage import elements
from tablier.anchorage.problem import AnchorageProblem
from tablier.fem.posed import Posed, SolidModel
from tablier.models.anchorage.panels import Panels
from tablier.postprocess.export import Exported

_REVERSED = [0, 3, 2, 1, 7, 6, 5, 4]  # the nodes of a quadrilateral, once its axes are swapped


def exported(problem: AnchorageProblem) -> Exported:
    _, block = next(elements.parts(problem, Panels(problem.block, [[], []])))
    model = elements.meshed(problem, block)[1]
    prism, (nodes, cells) = model.prism, model.prism.mesh
    forces = sum(prism.nodal_forces(traction) for case in model.anchor_cases for traction in case)
    # A prism has its x last.
    nodes, forces = (np.roll(values, 1, axis=1) for values in (nodes, forces))
    solid = SolidModel(
        nodes,
        cells[prism.present][:, _REVERSED if block.flat else slice(None)],
        np.broadcast_to(prism.thickness, prism.present.shape)[prism.present],
        prism.modulus,
        prism.poisson,
        np.broadcast_to(nodes[:, :1] == nodes[:, 0].max(), nodes.shape),
    )
    slow = (
        f"OpenSees took over ten minutes and 5 GB for 150,000 unknowns; these bricks have "
        f"{nodes.size:,}. A larger mesh.size gives fewer."
    )
    remark = "The first web, in (x, z)." if block.flat else slow
    left_out = ["The bearing's reaction is left out."] * bool(block.bearings)
    return Exported({"jacking": lambda: Posed(solid, forces)}, [remark, *left_out])
