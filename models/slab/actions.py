"""The actions that stay in place on a slab, as load cases."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely

from tablier.fem.arrays import Array
from tablier.fem.model import UZ, LoadCase
from tablier.models.slab.model import SlabModel, area_shares


@dataclass(frozen=True)
class FixedAction:
    """One load case times a value that lies between two bounds."""

    name: str
    nominal: float
    bounds: tuple[float, float]

    @property
    def family(self) -> Literal["permanent", "thermal", "settlement"]:
        return "permanent"

    def unit_case(self, model: SlabModel) -> LoadCase:
        forces = np.zeros(model.shell.fixed.shape)
        forces[:, UZ] = -self.unit_weights(model)
        return LoadCase(name=self.name, forces=forces)

    def unit_weights(self, model: SlabModel) -> Array:
        """The downward force on each node."""
        return np.zeros(model.grid.size)


class SelfWeight(FixedAction):
    def unit_weights(self, model: SlabModel) -> Array:
        return model.own_volumes()


@dataclass(frozen=True)
class Pressure(FixedAction):
    area: shapely.Polygon  # convex, and on the deck

    def unit_weights(self, model: SlabModel) -> Array:
        return model.grid.polygon(shapely.get_coordinates(self.area)[:-1])


@dataclass(frozen=True)
class LineLoad(FixedAction):
    line: shapely.LineString

    def unit_weights(self, model: SlabModel) -> Array:
        return model.grid.segment(*shapely.get_coordinates(self.line))


@dataclass(frozen=True)
class PointLoad(FixedAction):
    x: float
    y: float
    size: tuple[float, float]

    def unit_weights(self, model: SlabModel) -> Array:
        return area_shares(model.grid, model.deck.spread(self.x, self.y, self.size))


class Gradient(FixedAction):
    """A linear difference of temperature, top less soffit. EN 1991-1-5:2003, 6.1.4.1."""

    @property
    def family(self) -> Literal["thermal"]:
        return "thermal"

    def unit_case(self, model: SlabModel) -> LoadCase:
        return LoadCase(name=self.name, curvature=-model.material.expansion / model.shell.thickness)


@dataclass(frozen=True)
class Settlement(FixedAction):
    """A downward movement of a support line, or of one of its bearings."""

    support: int  # from 0
    y: float | None

    @property
    def family(self) -> Literal["settlement"]:
        return "settlement"

    def unit_case(self, model: SlabModel) -> LoadCase:
        if self.support in model.deck.line_supports:
            imposed = np.zeros(model.shell.fixed.shape)
            imposed[model.support_nodes(self.support), UZ] = -1
            return LoadCase(name=self.name, imposed=imposed)
        moved = [b.support == self.support and self.y in (None, b.y) for b in model.deck.bearings]
        return LoadCase(name=self.name, pad_movements=-np.array(moved, dtype=float))
