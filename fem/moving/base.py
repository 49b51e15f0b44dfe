"""What every moving load offers: its extremes on many surfaces, and the layout behind one."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from tablier.fem.arrays import Array

SIGNS = (-1, 1)  # extremes come as (least, greatest)


@dataclass(frozen=True)
class Wheel:
    """A load on a rectangle of contact, centred on (x, y). A track is a long wheel."""

    x: float
    y: float
    length: float
    width: float
    load: float

    @property
    def is_track(self) -> bool:
        return self.length >= 1


@dataclass(frozen=True)
class Lane:
    number: int
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Patch:
    """A pressure on a convex polygon."""

    vertices: Array
    pressure: float

    @property
    def area(self) -> float:
        x, y = self.vertices.T
        return abs(float(x @ np.roll(y, -1) - y @ np.roll(x, -1))) / 2


@dataclass(frozen=True, eq=False)
class Layout:
    """Where the loads stand for one extreme."""

    forces: Array  # (node,), downward
    wheels: tuple[Wheel, ...] = ()
    patches: tuple[Patch, ...] = ()
    lanes: tuple[Lane, ...] = ()

    def __add__(self, other: "Layout") -> "Layout":
        return Layout(
            self.forces + other.forces,
            self.wheels + other.wheels,
            self.patches + other.patches,
            self.lanes + other.lanes,
        )


@dataclass(frozen=True, eq=False)
class Surfaces:
    """Influence surfaces of a few components at many points, and the mixes of them to envelope.

    Moving a load is linear, so it is done on the components and mixed afterwards.
    """

    ordinates: Array  # (node, component, point)
    mix: Array  # (response, component)

    @staticmethod
    def plain(ordinates: Array) -> "Surfaces":
        """From (node, surface): each surface is a point with one response."""
        return Surfaces(ordinates[:, None, :], np.ones((1, 1)))

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.mix), self.ordinates.shape[2]


class MovingLoad(Protocol):
    @property
    def names(self) -> tuple[str, ...]:
        """The actions that it gives: several where they can share most of a search."""

    def extremes(self, surfaces: Surfaces) -> Array:
        """(name, least or greatest, response, point). An empty deck is always an option."""

    def layout(self, name: str, surface: Array) -> Layout:
        """The layout that gives the greatest effect on one surface (node,)."""
