"""A vehicle, and its ways of crossing the deck."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from tablier.fem.moving.base import Wheel
from tablier.fem.moving.files import Files
from tablier.fem.moving.vehicles import Queue, SingleVehicle, Sweep
from tablier.fem.moving.wheels import RunningSurface
from tablier.models.arrays import Array
from tablier.models.phrase import Phrase
from tablier.models.traffic.roadway import LoadNotApplicable, Roadway


def axle(x: float, load: float, track: float, length: float, width: float) -> tuple[Wheel, ...]:
    return tuple(Wheel(x, side * track / 2, length, width, load / 2) for side in (-1, 1))


@dataclass(frozen=True)
class Vehicle:
    name: str
    wheels: tuple[Wheel, ...]  # about the vehicle's axis
    width: float = 0.0  # overall, where it is more than that of the wheels
    axis_range: tuple[float, float] | None = None  # by default the whole carriageway
    queue: Queue | None = None  # by default it is alone in its file

    @property
    def weight(self) -> float:
        return sum(wheel.load for wheel in self.wheels)

    @property
    def overall_width(self) -> float:
        return max(self.width, *(2 * abs(wheel.y) + wheel.width for wheel in self.wheels))

    def scaled(self, factor: float) -> "Vehicle":
        return replace(self, wheels=tuple(replace(w, load=factor * w.load) for w in self.wheels))

    @property
    def forms(self) -> list[list[Wheel]]:
        """Centred, and in both directions unless the two are alike."""
        middle = (min(w.x for w in self.wheels) + max(w.x for w in self.wheels)) / 2
        forward = [replace(w, x=round(w.x - middle, 9)) for w in self.wheels]
        backward = [replace(w, x=-w.x, y=-w.y) for w in forward]
        return [forward] if set(forward) == set(backward) else [forward, backward]

    def room(self, roadway: Roadway) -> tuple[float, float]:
        """The range of its axis."""
        half = self.overall_width / 2
        low, high = roadway.carriageway[0] + half, roadway.carriageway[1] - half
        if self.axis_range:
            low, high = max(low, self.axis_range[0]), min(high, self.axis_range[1])
        if low > high + 1e-9:
            raise LoadNotApplicable(Phrase("missing.too_wide", name=self.name, width=2 * half))
        return low, max(low, high)

    def sweeps(
        self, surface: RunningSurface, axes: Array, gains: Array | None = None
    ) -> tuple[Sweep, ...]:
        return tuple(Sweep(surface, form, axes, gains, self.queue) for form in self.forms)

    def moving_load(
        self, surface: RunningSurface, roadway: Roadway, gains: Array | None = None
    ) -> SingleVehicle:
        """In one file. `gains` multiply the wheels that stand on each span."""
        axes = surface.axes(*self.room(roadway))
        return SingleVehicle(self.name, self.sweeps(surface, axes, gains))

    def abreast(
        self, surface: RunningSurface, roadway: Roadway, gains: Array, factors: Sequence[float]
    ) -> Files:
        """In files that may touch, with a factor for each number of them."""
        low, high = self.room(roadway)
        sweeps = self.sweeps(surface, surface.packed_axes(low, high, self.width), gains)
        return Files(self.name, sweeps, self.width, factors)

    def heaviest_on(self, length: float) -> float:
        """The most weight that one file can put on a length. Only tracks count in part."""
        pitch, count = (self.queue.pitch, self.queue.count) if self.queue else (0.0, 1)
        loads = [
            (wheel.x + pitch * rank, wheel.length if wheel.is_track else 1e-9, wheel.load)
            for rank in range(count or int(length / pitch) + 2)
            for wheel in self.wheels
        ]

        def from_(start: float) -> float:
            end = start + length + 2e-9
            return sum(
                load * min(max(min(x + size / 2, end) - max(x - size / 2, start), 0) / size, 1)
                for x, size, load in loads
            )

        return round(max(from_(x - size / 2 - 1e-9) for x, size, _ in loads), 6)
