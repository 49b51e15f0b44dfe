"""The roadway, the traffic and the vehicles of a file."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated, Any

from pydantic import Field, StrictInt

from tablier.fem.moving.base import Wheel
from tablier.input.common import Overrides, require_known
from tablier.input.quantity import Quantity
from tablier.input.schema import Many, Name, Pair, Range, Table, nearest, one_of, require
from tablier.models.parameters import Parameters
from tablier.models.phrase import Phrase
from tablier.models.traffic import base, en1991, fascicule61, roadway, vehicle
from tablier.models.traffic.special_vehicles import SPECIAL_VEHICLES

_Load = Annotated[float, Quantity("kN", 0.001, 20_000)]
_Offset = Annotated[float, Quantity("m", -100, 100)]
_Contact = Annotated[float, Quantity("m", 0.02, 50)]
_Offsets = Annotated[Many[_Offset], Field(min_length=1, max_length=16)]
_DEFAULT_CLASS = 2
_CODES: dict[str, type[base.Traffic]] = {
    "EN1991-2": en1991.En1991,
    "EN1991-2-FR": en1991.En1991,
    "F61": fascicule61.Fascicule61,
    "RCPR": fascicule61.Rcpr,
}


class Roadway(Table):
    carriageway: Range
    footways: Annotated[list[Range], Field(max_length=10)] = []
    surfacing: Annotated[float, Quantity("m", 0, 2)] = 0.0

    def built(self, sides: tuple[float, float]) -> roadway.Roadway:
        strips = [("roadway.carriageway", self.carriageway)]
        strips += [(f"roadway.footways[{n}]", strip) for n, strip in enumerate(self.footways, 1)]
        for key, (low, high) in strips:
            require(
                low >= sides[0] - 1e-9 and high <= sides[1] + 1e-9,
                f"{key} = [{low:g}, {high:g}]: off the deck, which spans y = "
                f"{sides[0]:g} to {sides[1]:g} m",
            )
        for (first, below), (second, above) in pairwise(sorted(strips, key=lambda item: item[1])):
            require(below[1] <= above[0] + 1e-9, f"{first}: overlaps {second}")
        return roadway.Roadway(self.carriageway, tuple(self.footways), self.surfacing)


class Axle(Table):
    x: _Offset
    load: _Load
    wheels: _Offsets
    patch: Pair[_Contact]


class Tracks(Table):
    x: _Offset = 0.0
    load: _Load
    y: _Offsets
    patch: Pair[_Contact]


class Vehicle(Table):
    name: Name
    axles: Annotated[list[Axle], Field(max_length=40)] = []
    tracks: Annotated[list[Tracks], Field(max_length=10)] = []
    width: _Contact | None = None
    y: Pair[_Offset] | None = None
    dynamic_factor: Annotated[float, Quantity("", 1, 3)] = 1.0

    def built(self, key: str) -> vehicle.Vehicle:
        require(self.axles or self.tracks, f"{key}: give axles or tracks")
        require(
            not self.y or self.y[0] <= self.y[1], f"{key}.y: the first value exceeds the second"
        )
        rows = [(axle.x, axle.load, axle.wheels, axle.patch) for axle in self.axles]
        rows += [(tracks.x, tracks.load, tracks.y, tracks.patch) for tracks in self.tracks]
        wheels = tuple(
            Wheel(x, y, *patch, self.dynamic_factor * load / len(offsets))
            for x, load, offsets, patch in rows
            for y in offsets
        )
        return vehicle.Vehicle(self.name, wheels, self.width or 0.0, self.y)


class Traffic(Table):
    rules: Annotated[str, one_of(*_CODES)]
    class_: Annotated[StrictInt, Field(ge=1, le=3)] | None = Field(None, alias="class")
    loads: Annotated[Many[Name], Field(min_length=1)] | None = None
    special_vehicle: Annotated[str, one_of(*SPECIAL_VEHICLES)] | None = None
    radius: Annotated[float, Quantity("m", 10, 100_000)] | None = None
    parameters: Overrides = Field(default_factory=dict)

    @property
    def load_models(self) -> tuple[str, ...]:
        return _CODES[self.rules].LOAD_MODELS

    @property
    def eurocode(self) -> bool:
        return self.rules.startswith("EN")

    def _class(self, road: roadway.Roadway) -> int | None:
        if self.eurocode:
            return (self.class_ or _DEFAULT_CLASS) if self.rules.endswith("FR") else None
        return self.class_ or fascicule61.class_of(road.width)

    def _usual_loads(self, road: roadway.Roadway, local: bool) -> list[str]:
        usual = ["LM1", "LM2", *(["LM3"] if self.special_vehicle else [])]
        if not self.eurocode:
            usual = ["A", "Bc", *(["Bt"] if self._class(road) != 3 else []), "Br"]
        walked = fascicule61.ON_FOOTWAYS if local and not self.eurocode else ["footway"]
        return [*usual, *(walked if road.footways else [])]

    def _names(
        self, road: roadway.Roadway, vehicles: Sequence[str], local: bool
    ) -> tuple[str, ...]:
        if self.loads is None:
            return (*self._usual_loads(road, local), *vehicles)
        known = {name.casefold(): name for name in (*self.load_models, *vehicles)}
        names: list[str] = []
        for name in self.loads:
            require(
                name.casefold() in known,
                f"traffic.loads: '{name}' is neither a load of {self.rules} nor one of the "
                f"[[vehicles]]{nearest(name, known.values())}",
            )
            require(known[name.casefold()] not in names, f"traffic.loads: '{name}' is named twice")
            names.append(known[name.casefold()])
        return tuple(names)

    def _require_room(self, road: roadway.Roadway, names: set[str]) -> None:
        for name in sorted(names & set(fascicule61.ON_FOOTWAYS)):
            require(
                road.footways, f"traffic.loads: '{name}' is named, but roadway.footways gives none"
            )
        require(
            road.width >= en1991.LANE_WIDTH - 1e-9 or not {"LM1", "LM2", "A"} & names,
            f"roadway.carriageway: {road.width:g} m wide, less than one notional lane of 3 m",
        )
        require(
            "LM3" in names or not self.special_vehicle,
            "traffic.special_vehicle: given, but LM3 of EN 1991-2 is not among traffic.loads",
        )

    def built(
        self,
        road: roadway.Roadway,
        vehicles: Sequence[Vehicle],
        steps: tuple[float, float],
        off_axis: bool = False,
        local: bool = False,
    ) -> base.Traffic:
        """A slab bears the `local` loads of the footways too, which a main beam is spared."""
        defined = {v.name: v.built(f"vehicles[{n}]") for n, v in enumerate(vehicles, 1)}
        names, road_class = self._names(road, list(defined), local), self._class(road)
        self._require_room(road, set(names) - set(defined))
        parts: dict[str, Any] = {"step_along": steps[0], "step_across": steps[1]}
        parts |= {"roadway": road, "names": names, "vehicles": defined, "radius": self.radius}
        if self.eurocode:
            factors = en1991.FRENCH[road_class] if road_class else en1991.RECOMMENDED
            parts |= {"off_axis": off_axis, "special": self.special_vehicle}
            parts["factors"] = self._overridden(factors)
        else:
            choices = fascicule61.choices(road_class or 1, algerian=self.rules == "RCPR")
            parts["choices"] = self._overridden(choices)
        return _CODES[self.rules](road_class=road_class, **parts)

    def _overridden(self, defaults: Parameters) -> Parameters:
        require_known(self.parameters, list(defaults.declared()), "traffic.parameters")
        return defaults.overridden(self.parameters, "traffic.parameters")

    def warnings(self, traffic: base.Traffic) -> Iterator[Phrase]:
        if self.class_ and not traffic.road_class:
            yield Phrase("warning.class_unused")
        width = traffic.roadway.width
        if not (self.eurocode or self.class_) and (
            fascicule61.class_of(width + 1) != traffic.road_class
        ):
            yield Phrase("warning.class_by_width", number=traffic.road_class, width=width)
        if traffic.roadway.footways and not {"footway", "footway_local"} & set(traffic.searched):
            yield Phrase("warning.footways_unloaded")
        for name in traffic.vehicles:
            if name not in traffic.names:
                yield Phrase("warning.vehicle_unused", name=name)


def road_of(
    given: Roadway | None,
    traffic: Traffic | None,
    vehicles: Sequence[Vehicle],
    sides: tuple[float, float],
) -> roadway.Roadway | None:
    """The roadway, where the three tables go together."""
    require(traffic or not vehicles, "vehicles: given without [traffic]")
    require(given or not traffic, "roadway: missing; [traffic] needs a carriageway")
    return given.built(sides) if given else None


def derived_keys(traffic: base.Traffic | None) -> dict[str, Any]:
    """The defaults of [traffic] that follow from other data."""
    if not traffic:
        return {}
    return {"traffic.loads": list(traffic.names), "traffic.class": traffic.road_class}
