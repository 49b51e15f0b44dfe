"""Numbered lanes, each with a vehicle and a pressure, placed anywhere without overlap.

Each lane's best effect at each position is found first. The lanes are then arranged by dynamic
programming over the sets of lanes already placed, from one kerb to the other, which finds the
true optimum on the grid of positions.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tablier.fem.arrays import Array, Indices, Mask
from tablier.fem.moving.areas import Bands
from tablier.fem.moving.base import SIGNS, Lane, Layout, Surfaces, Wheel
from tablier.fem.moving.vehicles import Sweep
from tablier.fem.moving.wheels import RunningSurface, distinct


@dataclass(frozen=True)
class LaneLoads:
    vehicles: tuple[float, ...]  # the factor on the vehicle, for lanes 1, 2, ...
    pressures: tuple[float, ...]  # on the same lanes
    elsewhere: float  # the pressure on the rest of the carriageway


@dataclass(frozen=True)
class Drift:
    """How far vehicles may leave the axes of their lanes."""

    reach: float
    spacing: float  # the least distance between the axes of two vehicles


def _nearest(grid: Array, values: Array) -> Indices:
    return np.asarray(np.abs(values[..., None] - grid).argmin(axis=-1))


class LaneTraffic:
    def __init__(
        self,
        surface: RunningSurface,
        carriageway: tuple[float, float],
        lane_width: float,
        wheels: Sequence[Wheel],
        loads: Mapping[str, LaneLoads],
        drift: Drift | None = None,
    ) -> None:
        self._loads, self._half = dict(loads), lane_width / 2
        low, high = carriageway
        self.axes = surface.packed_axes(low + self._half, high - self._half, lane_width)
        offsets = np.linspace(-drift.reach, drift.reach, 5) if drift else np.zeros(1)
        room = max(abs(wheel.y) + wheel.width / 2 for wheel in wheels)
        self.vehicle_axes = np.clip(self.axes + offsets[:, None], low + room, high - room)
        self.sweep = Sweep(surface, wheels, distinct(self.vehicle_axes))
        self.bands = Bands(surface, distinct(np.r_[self.axes - self._half, self.axes + self._half]))
        self._sweep_axis = _nearest(self.sweep.axes, self.vehicle_axes)  # (offset, position)
        self._first_band = _nearest(self.bands.edges, self.axes - self._half)
        self._end_band = _nearest(self.bands.edges, self.axes + self._half)
        # How many positions lie clear below a lane: (its neighbour's offset, offset, position).
        clear = self.axes[:, None] - self.axes >= lane_width - 1e-6
        gaps = self.vehicle_axes[None, :, :, None] - self.vehicle_axes[:, None, None, :]
        self._below = (clear & (gaps >= (drift.spacing if drift else 0) - 1e-6)).sum(axis=-1)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self._loads)

    def extremes(self, surfaces: Surfaces) -> Array:
        vehicles, bands = self.sweep.extremes(surfaces), self.bands.extremes(surfaces)
        found = np.empty((len(self._loads), 2, *surfaces.shape))
        for side, sign in enumerate(SIGNS):
            on_lanes = self._on_lanes(sign * bands[:, side])
            on_axes = sign * vehicles[self._sweep_axis, side]
            for loads in set(self._loads.values()):
                tables = self._arrange(self._gains(loads, surfaces, sign, on_axes, on_lanes))
                best = np.max([table.max(axis=(0, 1)) for table in tables.values()], axis=0)
                everywhere = loads.elsewhere * bands[:, side].sum(axis=0)
                alike = [other == loads for other in self._loads.values()]
                found[alike, side] = sign * np.maximum(best, 0) + everywhere
        return found

    def layout(self, name: str, surface: Array) -> Layout:
        loads, surfaces = self._loads[name], Surfaces.plain(surface[:, None])
        bands = self.bands.extremes(surfaces)[:, 1, 0, 0]
        on_axes = self.sweep.greatest(surface)[self._sweep_axis]
        pressures, loaded = np.full(len(bands), loads.elsewhere), self.bands.adverse(surface)
        layout = Layout(np.zeros(len(surface)))
        for place in self._trace(self._gains(loads, surfaces, 1, on_axes, self._on_lanes(bands))):
            lane, _, position = place
            pressures[self._first_band[position] : self._end_band[position]] = loads.pressures[lane]
            y = float(self.axes[position])
            marked = Lane(lane + 1, y - self._half, y + self._half)
            layout += replace(self._vehicles(loads, surface, place, loaded), lanes=(marked,))
        return layout + self.bands.placed(loaded, pressures)

    def _vehicles(
        self, loads: LaneLoads, surface: Array, place: tuple[int, int, int], free: Mask
    ) -> Layout:
        """Those of a (lane, offset, position). Any cells that they keep clear leave `free`."""
        lane, offset, position = place
        axis = int(self._sweep_axis[offset, position])
        return self.sweep.layout(surface, axis, loads.vehicles[lane])

    def _on_lanes(self, bands: Array) -> Array:
        running = np.zeros((len(bands) + 1, *bands.shape[1:]), dtype=bands.dtype)
        for band, effect in enumerate(bands):
            running[band + 1] = running[band] + effect
        return np.asarray(running[self._end_band] - running[self._first_band])

    def _gains(
        self, loads: LaneLoads, surfaces: Surfaces, sign: int, on_axes: Array, on_lanes: Array
    ) -> list[Array]:
        """What each numbered lane adds to the bare carriageway: (offset, position, ...)."""
        return [
            vehicle * on_axes + (pressure - loads.elsewhere) * on_lanes
            for vehicle, pressure in zip(loads.vehicles, loads.pressures, strict=True)
        ]

    def _arrange(self, gains: list[Array]) -> dict[int, Array]:
        """For each set of lanes (as bits), its best total by offset and position of the highest."""
        tables: dict[int, Array] = {}
        beneath: dict[int, Array] = {}
        everyone = 2 ** len(gains) - 1
        for lanes in range(1, everyone + 1):
            options = [
                gain + beneath[lanes ^ 1 << lane] if lanes != 1 << lane else gain
                for lane, gain in enumerate(gains)
                if lanes >> lane & 1
            ]
            tables[lanes] = options[0]
            for option in options[1:]:
                np.maximum(tables[lanes], option, out=tables[lanes])
            if lanes != everyone:
                beneath[lanes] = self._best_beneath(tables[lanes])
        return tables

    def _best_beneath(self, table: Array) -> Array:
        offsets, positions, *rest = table.shape
        running = np.full((offsets, positions + 1, *rest), -np.inf, dtype=table.dtype)
        for position in range(positions):
            running[:, position + 1] = np.maximum(running[:, position], table[:, position])
        best: Array = running[0][self._below[0]]
        for offset in range(1, offsets):
            np.maximum(best, running[offset][self._below[offset]], out=best)
        return best

    def _trace(self, gains: list[Array]) -> list[tuple[int, int, int]]:
        """The (lane, offset, position) of the best arrangement, read back from the tables."""
        tables = self._arrange(gains)
        lanes = max(tables, key=lambda bits: tables[bits].max())
        if tables[lanes].max() <= 0:
            return []
        allowed = np.ones(gains[0].shape, dtype=bool)
        placed = []
        while lanes:
            best = np.where(allowed, tables[lanes], -np.inf).argmax()
            offset, position = (int(index) for index in np.unravel_index(best, allowed.shape))
            allowed = np.arange(len(self.axes)) < self._below[:, offset, position, None]
            totals = {}
            for lane, gain in enumerate(gains):
                if lanes >> lane & 1:
                    rest = lanes ^ 1 << lane
                    beneath = tables[rest][allowed].max(initial=-np.inf) if rest else 0.0
                    totals[lane] = gain[offset, position] + beneath
            lane = max(totals, key=totals.__getitem__)
            placed.append((lane, offset, position))
            lanes ^= 1 << lane
        return sorted(placed)
