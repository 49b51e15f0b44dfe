"""A frame's members. x runs along the road from the left wall's axis, and z up from the slab's."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tablier.models.arrays import Array

SIDES = ("left", "right")
PARTS = ("slab", "walls", "base")


@dataclass(frozen=True)
class Layer:
    """A weight, with the factors that give its least and its greatest value."""

    thickness: float
    unit_weight: float
    factors: tuple[float, float]

    @property
    def pressure(self) -> float:
        return self.thickness * self.unit_weight


@dataclass(frozen=True)
class Transition:
    """A transition slab, simply supported on a corbel and on the fill."""

    span: float
    y: tuple[float, float]
    corbel: float  # its width, square to the wall
    slab: Layer
    above: tuple[Layer, ...]  # up to the level of the frame's top
    blinding: Layer

    @property
    def buried(self) -> float:
        return sum(layer.thickness for layer in self.above)

    @property
    def width(self) -> float:
        return self.y[1] - self.y[0]


@dataclass(frozen=True, eq=False)
class Bar:
    name: str
    part: str
    start: tuple[float, float]
    end: tuple[float, float]
    inside: tuple[float, float]  # towards the face that a positive moment stretches
    thickness: float  # square
    faces: tuple[float, ...]  # along it, where it leaves the members that it meets

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def along(self) -> Array:
        return np.asarray(np.subtract(self.end, self.start) / self.length)


@dataclass(frozen=True, eq=False, kw_only=True)
class Frame:
    opening: float  # clear, and square to the walls
    height: float  # clear
    thickness: Mapping[str, float]  # by part
    angle: float  # from the road to the walls
    width: float  # square to the road
    footing: tuple[float, float] | None  # its heel and its toe beyond the wall; none for a raft
    transitions: Mapping[str, Transition]  # by side

    @property
    def sine(self) -> float:
        return math.sin(self.angle)

    @property
    def span(self) -> float:
        return (self.opening + self.thickness["walls"]) / self.sine

    @property
    def rise(self) -> float:
        return self.height + (self.thickness["slab"] + self.thickness["base"]) / 2

    @property
    def half_wall(self) -> float:
        """Along the road."""
        return self.thickness["walls"] / 2 / self.sine

    @property
    def sides(self) -> tuple[float, float]:
        return -self.width / 2, self.width / 2

    @property
    def outside(self) -> tuple[float, float]:
        """Its square length and its height, over the concrete."""
        t = self.thickness
        return self.opening + 2 * t["walls"], self.height + t["slab"] + t["base"]

    @property
    def founded_on(self) -> tuple[float, float]:
        """The sides of the raft or of one footing, square to the walls and along them."""
        across = sum(self.footing) + self.thickness["walls"] if self.footing else self.outside[0]
        return across, self.width / self.sine

    def corbel(self, side: str) -> tuple[float, float]:
        """Where a transition slab bears: how far out from the wall's axis, and how far down it."""
        slab = self.transitions[side]
        depth = slab.buried + slab.slab.thickness - self.thickness["slab"] / 2
        return self.half_wall + slab.corbel / 2 / self.sine, max(depth, 0)

    @cached_property
    def bars(self) -> dict[str, Bar]:
        span, rise, t, half = self.span, self.rise, self.thickness, self.half_wall
        ends, levels = (half, span - half), (t["slab"] / 2, rise - t["base"] / 2)
        listed = [Bar("slab", "slab", (0, 0), (span, 0), (0, -1), t["slab"], ends)]
        for side, x, inward in zip(SIDES, (0, span), (1, -1), strict=True):
            listed.append(
                Bar(f"{side}_wall", "walls", (x, 0), (x, -rise), (inward, 0), t["walls"], levels)
            )
        if not self.footing:
            listed.append(Bar("raft", "base", (0, -rise), (span, -rise), (0, 1), t["base"], ends))
        for side, x, inward in zip(SIDES, (0, span), (1, -1), strict=True):
            for name, sense, reach in zip(
                ("heel", "toe"), (-1, 1), self.footing or (), strict=False
            ):
                tip = x + sense * inward * (half + reach / self.sine), -rise
                listed.append(
                    Bar(f"{side}_{name}", "base", (x, -rise), tip, (0, 1), t["base"], (half,))
                )
        return {bar.name: bar for bar in listed}

    def breadth(self, bar: Bar) -> float:
        """Along the walls for a wall, and square to the road otherwise."""
        return self.width / (self.sine if bar.part == "walls" else 1)
