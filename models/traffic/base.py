"""What the traffic of every code offers."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from tablier.fem.moving.areas import Bands, Crowd
from tablier.fem.moving.base import MovingLoad
from tablier.fem.moving.wheels import RunningSurface
from tablier.models.arrays import Array
from tablier.models.parameters import Parameter
from tablier.models.phrase import Phrase
from tablier.models.table import Table
from tablier.models.traffic.roadway import LoadNotApplicable, Roadway
from tablier.models.traffic.vehicle import Vehicle


@dataclass(frozen=True, eq=False)
class Spans:
    lengths: Array
    weights: Array  # of the nominal permanent loads
    deck_length: float


@dataclass(frozen=True)
class HorizontalForce:
    name: str
    goes_with: str  # a vertical load
    force: float
    along_deck: bool


def crowd(
    name: str, pressure: float, surface: RunningSurface, strips: Sequence[tuple[float, float]]
) -> Crowd:
    return Crowd(name, pressure, [Bands(surface, np.array(strip)) for strip in strips])


@dataclass(frozen=True, kw_only=True)
class Traffic(ABC):
    LOAD_MODELS: ClassVar[tuple[str, ...]]

    roadway: Roadway
    names: tuple[str, ...]  # load models and vehicles
    vehicles: Mapping[str, Vehicle]
    step_along: float
    step_across: float
    road_class: int | None
    radius: float | None  # of the road in plan

    @property
    def searched(self) -> tuple[str, ...]:
        return self.names

    @property
    def footway_share(self) -> float:
        """Of the footways' load, that goes with the main load model."""
        return 1.0

    @property
    @abstractmethod
    def lanes(self) -> tuple[int, float]:
        """Their number and their width."""

    def with_shares(self, shares: Mapping[str, tuple[float, float]]) -> Self:
        """Also searching the reduced values, by name, that the combinations ask for."""
        return self

    def for_local_effects(self) -> Self:
        return self

    @abstractmethod
    def parameters(self) -> list[Parameter]:
        """Those that the named loads depend on."""

    @abstractmethod
    def load_model(self, name: str, surface: RunningSurface, spans: Spans) -> MovingLoad: ...

    @abstractmethod
    def horizontal_forces(self, spans: Spans, applied: Sequence[str]) -> Iterator[HorizontalForce]:
        """The greatest on the whole deck."""

    @abstractmethod
    def description(self, applied: Sequence[str]) -> Iterator[Phrase]:
        """Of the load models among those applied."""

    @abstractmethod
    def tables(self, spans: Spans, applied: Sequence[str]) -> dict[str, Table]: ...

    def moving_loads(
        self, surface: RunningSurface, spans: Spans
    ) -> tuple[list[MovingLoad], list[Phrase]]:
        """The loads, and for each one that cannot be applied the reason."""
        loads: list[MovingLoad] = []
        missing = []
        for name in self.searched:
            try:
                loads.append(
                    self.vehicles[name].moving_load(surface, self.roadway)
                    if name in self.vehicles
                    else self.load_model(name, surface, spans)
                )
            except LoadNotApplicable as reason:
                missing.append(reason.args[0])
        return loads, list(dict.fromkeys(missing))
