"""The traffic on a frame, and the same on its backfill. CHAMOA-PICF manual, chapter 2, 3.4."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations_with_replacement

import numpy as np

from tablier.fem.moving.base import MovingLoad, Wheel
from tablier.fem.moving.lanes import LaneLoads
from tablier.fem.moving.vehicles import SingleVehicle, Sweep
from tablier.fem.moving.wheels import RunningSurface
from tablier.models.arrays import Array
from tablier.models.frame.geometry import Frame
from tablier.models.frame.loading import Loading, Strip, Thrust
from tablier.models.frame.profile import Band, Profile
from tablier.models.traffic.base import Spans
from tablier.models.traffic.en1991 import LANE_WIDTH, LM1_FREQUENT, En1991
from tablier.models.traffic.vehicle import Vehicle, axle

FOOTWAY_AXLE = "footway_axle"
_TANDEMS_LENGTH = 2.2  # of their rectangle on the backfill. EN 1991-2:2003, 4.9.1
_SPREAD = math.tan(math.radians(30))
_CROWD, _SECOND_AXLE, _WHEEL = 0.005, 0.2, 0.4
_NO_SPANS = Spans(np.zeros(0), np.zeros(0), 0)


@dataclass(frozen=True)
class Surcharge:
    """A weight on a rectangle behind a wall; with no length, a weight per metre of road."""

    weight: float
    length: float | None
    width: float

    def per_metre(self, frame: Frame, cover: float, depths: Array) -> Array:
        """Along the road. What spreads past the frame's width misses the wall."""
        below = depths + frame.thickness["slab"] / 2 + cover
        length = 1 if self.length is None else self.length + (below + cover) * _SPREAD
        return np.asarray(
            self.weight / length * np.minimum(frame.width / (self.width + 2 * below * _SPREAD), 1)
        )


@dataclass(frozen=True, eq=False)
class TrafficLoad:
    # On a surface; with the flag, tandems may leave the axes of their lanes.
    build: Callable[[RunningSurface, bool], MovingLoad]
    behind: Mapping[str, Sequence[Sequence[Surcharge]]]  # by action: the ways that it may stand
    is_vehicle: bool = False
    frequent: bool = False
    dynamic_factor: float = 1.0

    def on_backfill(
        self, name: str, frame: Frame, profile: Profile, ka: float, side: str
    ) -> Loading:
        cover, foot = profile.cover.thickness, frame.rise + frame.thickness["base"] / 2
        depths = np.r_[np.linspace(0, frame.rise, 11), frame.rise + 1e-6, foot]
        levels = np.r_[depths[:11], foot, foot]
        ways = [
            sum((part.per_metre(frame, cover, levels) for part in way), 0 * levels)
            for way in self.behind[name]
        ]
        pressures, reach = np.max([0 * levels, *ways], axis=0) / frame.width, cover * _SPREAD
        near = (0, reach) if side == "left" else (frame.span - reach, frame.span)
        strips = [Strip("slab", frame.sides, pressures[0], near)]
        if frame.footing:
            strips.append(
                Strip(f"{side}_heel", frame.sides, pressures[10], (frame.half_wall, np.inf))
            )
        return Loading(strips, [Thrust(side, depths, ka * pressures)])


def dilution(frame: Frame, profile: Profile) -> float:
    """The thrust of traffic behind the carriageway over its mean on a wall, at mid-height."""
    below = (frame.rise + frame.thickness["slab"]) / 2 + profile.cover.thickness
    return frame.width / (profile.carriageway[1] - profile.carriageway[0] + 2 * below * _SPREAD)


def _lanes(code: En1991, loads: LaneLoads, share: float, first: int = 0) -> list[Surcharge]:
    """Those from the `first` on, and the rest of the carriageway."""
    width, lane = code.roadway.width, code.lanes[1]
    spread = (
        lane * sum(loads.pressures[first:])
        + (width - lane * len(loads.pressures)) * loads.elsewhere
    )
    tandems = Surcharge(
        2 * share * sum(loads.vehicles[first:]), _TANDEMS_LENGTH, lane * len(loads.vehicles)
    )
    return [tandems, Surcharge(share * spread, None, width)]


def load_model(code: En1991, name: str, backfill_share: float) -> TrafficLoad:
    road = code.roadway

    def build(surface: RunningSurface, local: bool) -> MovingLoad:
        return replace(code, off_axis=local).load_model(name, surface, _NO_SPANS)

    if name == "LM1":
        shares = {name: (1.0, 1.0), **code.lm1_shares}
        return TrafficLoad(
            build,
            {n: [_lanes(code, code.lane_loads(*s), backfill_share)] for n, s in shares.items()},
        )
    pressure = code.factors.footway_pressure / 1000
    parts = {
        "LM2": [Surcharge(code.lm2_axle, code.factors.lm2_length, 2 + code.factors.lm2_width)],
        "LM4": [Surcharge(_CROWD * road.width, None, road.width)],
        "footway": [Surcharge(pressure * (b - a), None, b - a) for a, b in road.footways],
    }
    return TrafficLoad(build, {name: [parts[name]]})


def footway_axle(code: En1991) -> TrafficLoad:
    """Across the footway or along it, with a wheel anywhere on it. EN 1991-2:2003, 4.7.3.1."""
    load = _SECOND_AXLE * code.factors.alpha_Qi
    across = axle(0, load, 2, _WHEEL, _WHEEL)
    along = [replace(wheel, x=wheel.y, y=0) for wheel in across]

    def sweeps(surface: RunningSurface, footway: Band) -> Iterator[Sweep]:
        middle = sum(footway) / 2
        low, high = min(footway[0] + _WHEEL / 2, middle), max(footway[1] - _WHEEL / 2, middle)
        inward = math.copysign(1, sum(code.roadway.carriageway) / 2 - middle)
        yield Sweep(surface, along, surface.axes(low, high))
        yield Sweep(surface, across, surface.axes(low, high) + inward)

    def build(surface: RunningSurface, local: bool) -> MovingLoad:
        found = (sweep for footway in code.roadway.footways for sweep in sweeps(surface, footway))
        return SingleVehicle(FOOTWAY_AXLE, tuple(found))

    return TrafficLoad(build, {FOOTWAY_AXLE: []})


def _groups(wheels: Sequence[Wheel], width: float, length: float | None) -> Iterator[Surcharge]:
    """The whole over its given length, as the manual has it; otherwise each run of its axles."""
    if length:
        yield Surcharge(sum(wheel.load for wheel in wheels), length, width)
        return
    for first, last in combinations_with_replacement(sorted({wheel.x for wheel in wheels}), 2):
        own = [wheel for wheel in wheels if first <= wheel.x <= last]
        reach = max(w.x + w.length / 2 for w in own) - min(w.x - w.length / 2 for w in own)
        yield Surcharge(sum(wheel.load for wheel in own), reach, width)


def special(
    vehicle: Vehicle,
    length: float | None,
    dynamic_factor: float,
    zone: En1991,
    among: En1991 | None,
    backfill_share: float,
) -> TrafficLoad:
    """Within the carriageway of `zone`; alone, or in lane 1 `among` the frequent values of LM1."""
    moving, room = vehicle.scaled(dynamic_factor), vehicle.room(zone.roadway)
    name = f"{vehicle.name} + {LM1_FREQUENT}" if among else vehicle.name
    ways = [[part] for part in _groups(vehicle.wheels, vehicle.overall_width, length)]
    two_lanes = vehicle.overall_width > 1.25 * LANE_WIDTH

    def alone(surface: RunningSurface, local: bool) -> MovingLoad:
        return moving.moving_load(surface, zone.roadway)

    def escorted(code: En1991, surface: RunningSurface, local: bool) -> MovingLoad:
        return code.escorted(name, surface, replace(moving, axis_range=room), two_lanes)

    if among:
        lanes = among.lane_loads(*among.lm1_shares[LM1_FREQUENT])
        ways = [way + _lanes(among, lanes, backfill_share, 1 + two_lanes) for way in ways]
    build = partial(escorted, among) if among else alone
    return TrafficLoad(build, {name: ways}, True, dynamic_factor=dynamic_factor)
