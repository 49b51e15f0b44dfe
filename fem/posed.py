"""A model under one load case, for other programs: as a mesh, or as a script."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from tablier.fem.arrays import Array, Indices, Mask
from tablier.fem.engine.client import call
from tablier.fem.frame import FrameCase, FrameModel
from tablier.fem.model import LoadCase, ShellModel
from tablier.fem.statics import equivalent_forces


@dataclass(frozen=True, eq=False)
class SolidModel:
    """Bricks of 20 nodes in (x, y, z), or plane stress on 8 nodes in (x, z)."""

    nodes: Array
    elements: Indices
    thickness: Array
    modulus: float
    poisson: float
    fixed: Mask


@dataclass(frozen=True, eq=False)
class Posed:
    """Strains and movements of springs are among the forces."""

    model: ShellModel | FrameModel | SolidModel
    forces: Array  # (node, freedom)
    imposed: Array | float = 0.0
    springs: Array | None = None  # of a shell, to the ground: (node, xyz)

    @staticmethod
    def shell(model: ShellModel, case: LoadCase) -> "Posed":
        imposed = 0.0 if case.imposed is None else case.imposed
        return Posed(model, equivalent_forces(model, case), imposed)

    @staticmethod
    def frame(model: FrameModel, case: FrameCase) -> "Posed":
        imposed = 0.0 if case.imposed is None else case.imposed
        forces = model.springs * imposed + (0 if case.forces is None else case.forces)
        if case.strains is not None:
            forces = forces + model.at_nodes(model.end_forces(case.strains))
        return Posed(model, forces, imposed)

    def __mul__(self, factor: float) -> Self:
        return replace(self, forces=factor * self.forces, imposed=factor * self.imposed)

    def __add__(self, other: Self) -> Self:
        return replace(
            self, forces=self.forces + other.forces, imposed=self.imposed + other.imposed
        )

    def script(self, heading: str) -> str:
        """For OpenSeesPy alone. The calls are those that the worker makes."""
        return str(call("script", self, heading))

    def mesh(self) -> Any:
        """For meshio. Nodes keep their order, and a plane model lies in y = 0."""
        import meshio

        model, size = self.model, self.model.nodes.shape[1]
        if isinstance(model, ShellModel):
            ends = model.beams.ends
            blocks = [("quad", model.quads, model.thickness), ("line", ends, 0.0 * ends[:, 0])]
        elif isinstance(model, FrameModel):
            blocks = [("line", model.members, model.area)]
        else:
            blocks = [("hexahedron20" if size == 3 else "quad8", model.elements, model.thickness)]
        blocks = [block for block in blocks if len(block[1])]

        def in_space(values: Array) -> Array:
            return np.insert(values[:, :2], 1, 0, axis=1) if size == 2 else values[:, :3].copy()

        return meshio.Mesh(
            in_space(model.nodes),
            [(shape, cells) for shape, cells, _ in blocks],
            point_data={"force": in_space(self.forces), "fixed": in_space(1.0 * model.fixed)},
            cell_data={
                "area" if isinstance(model, FrameModel) else "thickness": [v for _, _, v in blocks]
            },
        )
