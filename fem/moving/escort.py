"""Lane traffic with a special vehicle in lane 1, whose own loads keep clear of it."""

from collections.abc import Iterator, Sequence

import numpy as np

from tablier.fem.arrays import Array, Indices, Mask
from tablier.fem.moving.base import SIGNS, Layout, Surfaces, Wheel
from tablier.fem.moving.lanes import LaneLoads, LaneTraffic
from tablier.fem.moving.queues import best_so_far
from tablier.fem.moving.vehicles import Sweep
from tablier.fem.moving.wheels import RunningSurface


def _reach(wheels: Sequence[Wheel]) -> float:
    return max(abs(wheel.x) for wheel in wheels)


class EscortedTraffic(LaneTraffic):
    def __init__(
        self,
        name: str,
        surface: RunningSurface,
        carriageway: tuple[float, float],
        lane_width: float,
        wheels: Sequence[Wheel],
        loads: LaneLoads,
        special: Sequence[Sequence[Wheel]],  # its forms, each centred on x = 0
        room: tuple[float, float],  # the range of its axis
        clear: float,
    ) -> None:
        super().__init__(surface, carriageway, lane_width, wheels, {name: loads})
        axes = np.clip(self.axes, *room)
        self._special = [Sweep(surface, form, axes) for form in special]
        self._clear = _reach(special[0]) + clear
        # On a shorter deck nothing else stands in its lane, and the search is a plain one.
        self._alone = surface.marks is None and np.ptp(surface.grid.x, axis=0).max() < clear - 3
        self._columns = surface.grid.columns_at(self.axes)

    def _outside(self, x: Array, position: int) -> tuple[Indices, Indices, Indices, Indices]:
        """Where the cells, then the tandem's steps, stop before the vehicle and start after it."""
        middles = (self._columns[position, :-1] + self._columns[position, 1:]) / 2
        tandem = self.sweep.x[:, self._sweep_axis[0, position]]
        gap = self._clear + _reach(self.sweep.wheels)
        return (
            np.searchsorted(middles, x - self._clear),
            np.searchsorted(middles, x + self._clear),
            np.searchsorted(tandem, x - gap + 1e-9),
            np.searchsorted(tandem, x + gap - 1e-9),
        )

    def _totals(
        self, loads: LaneLoads, surfaces: Surfaces, cells: Array, sign: int, position: int
    ) -> Iterator[Array]:
        """Of lane 1, for each form of the special vehicle: (step, response, point)."""
        lane = cells[self._first_band[position] : self._end_band[position]]
        mix = sign * surfaces.mix.astype(cells.dtype)
        adverse = np.maximum(mix @ lane, 0).sum(axis=0) * loads.pressures[0]
        spread = np.concatenate([0 * adverse[:1], np.cumsum(adverse, axis=0)])
        tandem = self.sweep.along(surfaces, int(self._sweep_axis[0, position]))
        tandem *= sign * loads.vehicles[0]
        before, after = best_so_far(tandem), best_so_far(tandem[::-1])[::-1]
        for sweep in self._special:
            stop, start, last, first = self._outside(sweep.x[:, position], position)
            total = sign * sweep.along(surfaces, position)
            far = np.flatnonzero((stop > 0) | (start < len(adverse)))
            total[far] += spread[stop[far]] + spread[-1] - spread[start[far]]
            total[far] += np.maximum(before[last[far]], after[first[far]])
            yield total

    def _gains(
        self, loads: LaneLoads, surfaces: Surfaces, sign: int, on_axes: Array, on_lanes: Array
    ) -> list[Array]:
        if self._alone:
            side = SIGNS.index(sign)
            first = list(
                np.max([sign * s.extremes(surfaces)[:, side] for s in self._special], axis=0)
            )
        else:
            cells = self.bands.cells(surfaces)
            first = [
                np.max(
                    [t.max(axis=0) for t in self._totals(loads, surfaces, cells, sign, p)], axis=0
                )
                for p in range(len(self.axes))
            ]
        others = super()._gains(loads, surfaces, sign, on_axes, on_lanes)[1:]
        return [(np.reshape(first, on_lanes.shape) - loads.elsewhere * on_lanes)[None], *others]

    def _vehicles(
        self, loads: LaneLoads, surface: Array, place: tuple[int, int, int], free: Mask
    ) -> Layout:
        lane, _, position = place
        if lane:
            return super()._vehicles(loads, surface, place, free)
        surfaces = Surfaces.plain(surface[:, None])
        found = list(self._totals(loads, surfaces, self.bands.cells(surfaces), 1, position))
        form = int(np.argmax([total.max() for total in found]))
        sweep, step = self._special[form], int(found[form].argmax())
        stop, start, last, first = self._outside(sweep.x[step, position], position)
        free[self._first_band[position] : self._end_band[position], stop:start] = False
        axis = int(self._sweep_axis[0, position])
        tandem = self.sweep.along(surfaces, axis).ravel()
        tandem[last:first] = 0
        layout = sweep.placed(step, position)
        if tandem.max() > 0 and (stop > 0 or start < free.shape[1]):
            layout += self.sweep.placed(int(tandem.argmax()), axis, loads.vehicles[0])
        return layout
