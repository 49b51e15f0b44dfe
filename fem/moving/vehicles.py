"""A rigid set of wheels run along the deck."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tablier.fem.arrays import Array, Indices, Sparse, sparse, stack
from tablier.fem.moving.base import SIGNS, Layout, Surfaces, Wheel
from tablier.fem.moving.queues import chosen_steps, totals
from tablier.fem.moving.wheels import JUMP, RunningSurface, distinct, even_shares

# Positions are taken in tiles that load few nodes and whose effects stay in the cache.
_TILE_AXES, _TILE_STEPS = 4, 12
_WHEELS_AT_ONCE = 4000


@dataclass(frozen=True, eq=False)
class _Tile:
    axes: slice
    nodes: Indices
    forces: Array  # (step and axis, node)


@dataclass(frozen=True)
class Queue:
    """Vehicles that follow each other at this pitch or more."""

    pitch: float
    count: int | None  # the most, or None for any number


class Sweep:
    """Every position of a vehicle on the given axes, from wholly before the deck to beyond it.

    `gains` multiply the wheels that stand on each span.
    """

    def __init__(
        self,
        surface: RunningSurface,
        wheels: Sequence[Wheel],
        axes: Array,
        gains: Array | None = None,
        queue: Queue | None = None,
    ) -> None:
        self.wheels, self.axes = tuple(wheels), axes
        self._surface, self._gains, self._queue = surface, gains, queue
        self.x = self._positions(surface)  # (step, axis)
        if not surface.separable:
            self._forces.sum_duplicates()  # now, or each thread of a search would sort it in place

    @cached_property
    def _forces(self) -> Sparse:
        return self._nodal_forces(self._surface)

    @cached_property
    def _tiles(self) -> list[_Tile]:
        tiles, index = [], np.arange(self.x.size).reshape(self.x.shape)
        for axis in range(0, len(self.axes), _TILE_AXES):
            group = slice(axis, axis + _TILE_AXES)
            for step in range(0, len(self.x), _TILE_STEPS):
                block = self._forces[index[step : step + _TILE_STEPS, group].ravel()]
                nodes = np.unique(block.indices)
                tiles.append(_Tile(group, nodes, block[:, nodes].toarray()))
        return tiles

    @cached_property
    def _by_axis(self) -> list[Sparse]:
        return [self._forces[axis :: len(self.axes)] for axis in range(len(self.axes))]

    def _positions(self, surface: RunningSurface) -> Array:
        grid, step = surface.grid, surface.step_along
        pitch = self._queue.pitch if self._queue else 0.0
        if pitch:  # so that vehicles can close up
            step = pitch / np.ceil(pitch / step - 1e-9)
        firsts, lasts, flush = [], [], []
        for wheel in self.wheels:
            half = surface.contact_length(wheel) / 2
            sides = self.axes + wheel.y + np.array([[-wheel.width / 2], [wheel.width / 2]])
            start, end = (x - wheel.x for x in grid.ends(sides))
            firsts.append(start.min(axis=0) - half)
            lasts.append(end.max(axis=0) + half)
            flush += [start.max(axis=0) + half, end.min(axis=0) - half]
        # Counted from the middle of the deck, so that a symmetric deck gives symmetric results.
        middle = grid.x[[0, -1]][:, [0, -1]].mean()
        first = np.floor((np.min(firsts, axis=0) - middle) / step)
        count = (np.ceil((np.max(lasts, axis=0) - middle) / step) - first).max() + 1
        regular = middle + step * (first + np.arange(count)[:, None])
        # An effect can peak sharply just before a wheel starts to leave the deck, or on a mark.
        sharp = np.array(flush)
        if surface.marks is not None:
            shifts = [
                side * (surface.contact_length(wheel) / 2 + JUMP) - wheel.x
                for wheel in self.wheels
                for side in SIGNS
            ]
            sharp = distinct(np.add.outer(surface.marks, shifts))[:, None] + 0 * self.axes
        ranks = range(1, (self._queue.count or 3) if self._queue else 1)
        followers = [sharp + side * rank * pitch for rank in ranks for side in SIGNS]
        return np.sort(np.vstack([regular, sharp, *followers]), axis=0)

    def _gain(self, x: Array, y: Array) -> Array:
        return np.ones(len(x)) if self._gains is None else self._gains[self._surface.span_of(x, y)]

    def _nodal_forces(self, surface: RunningSurface) -> Sparse:
        """(position, node). Wheels of one size that fall on the same spot are integrated once."""
        count = self.x.size
        parts = []
        sizes = [(surface.contact_length(wheel), wheel.width) for wheel in self.wheels]
        for size in sorted(set(sizes)):
            alike = [wheel for wheel, own in zip(self.wheels, sizes, strict=True) if own == size]
            spots = np.array([self.x + w.x + 1j * (self.axes + w.y) for w in alike]).ravel()
            _, first, which = np.unique(spots.round(9), return_index=True, return_inverse=True)
            batches = np.array_split(spots[first], len(first) // _WHEELS_AT_ONCE + 1)
            unit = stack([surface.unit_wheels(at.real, at.imag, *size) for at in batches])
            gains = self._gain(spots.real, spots.imag).reshape(-1, count)
            loads = gains * np.array([[wheel.load] for wheel in alike])
            shape = (count, len(first))
            parts.append(sparse(loads, np.arange(count), which.reshape(-1, count), shape) @ unit)
        return sum(parts[1:], parts[0])

    def along(self, surfaces: Surfaces, axis: int) -> Array:
        """The effects of one vehicle at every step of an axis: (step, response, point)."""
        ordinates = surfaces.ordinates
        if self._surface.separable:
            return np.asarray(surfaces.mix @ self._separated(ordinates, self.axes[[axis]])[0])
        forces = self._by_axis[axis].astype(ordinates.dtype)
        effects = (forces @ ordinates.reshape(len(ordinates), -1)).reshape(-1, *ordinates.shape[1:])
        return np.asarray(surfaces.mix.astype(ordinates.dtype) @ effects)

    def _queued(self, axis: int) -> tuple[Indices, int | None]:
        x, queue = self.x[:, axis], self._queue or Queue(np.inf, 1)
        return np.searchsorted(x, x - queue.pitch + 1e-7), queue.count

    def _extremes_of_axis(self, surfaces: Surfaces, axis: int) -> list[Array]:
        effects, queued = self.along(surfaces, axis), self._queued(axis)
        greatest = totals(effects, *queued)[-1].max(axis=0, initial=0)
        return [
            -totals(np.negative(effects, out=effects), *queued)[-1].max(axis=0, initial=0),
            greatest,
        ]

    def _separated(self, ordinates: Array, axes: Array) -> Array:
        """The effects at every position: (axis, step, component, point)."""
        surface, x = self._surface, self.x[:, 0]
        lattice = ordinates.reshape(*surface.grid.x.shape, -1)
        effects = np.zeros((len(axes), len(x), lattice.shape[2]))
        for y, width in sorted({(wheel.y, wheel.width) for wheel in self.wheels}):
            lines = (surface.shares_across(axes + y, width) @ lattice).swapaxes(0, 1)
            file, spreads = (
                [w for w in self.wheels if (w.y, w.width) == (y, width)],
                surface.spread(axes + y),
            )
            for spread in np.unique(spreads):
                halves = ((w, w.length / 2 + spread) for w in file)
                along = sum(
                    w.load * even_shares(surface.grid.x[:, 0], x + w.x - h, x + w.x + h)
                    for w, h in halves
                )
                effects[spreads == spread] += along @ lines[spreads == spread]
        return effects.reshape(*effects.shape[:2], *ordinates.shape[1:])

    def extremes(self, surfaces: Surfaces) -> Array:
        """The extremes along each axis: (axis, least or greatest, response, point)."""
        if self._surface.separable and not self._queue:
            every = surfaces.mix @ self._separated(surfaces.ordinates, self.axes)
            return np.stack([every.min(axis=1, initial=0), every.max(axis=1, initial=0)], axis=1)
        if (
            self._queue or self._surface.marks is not None
        ):  # point wheels load too few nodes to tile
            return np.array([self._extremes_of_axis(surfaces, a) for a in range(len(self.axes))])
        ordinates = surfaces.ordinates
        nodes, components, points = ordinates.shape
        flat, mix = ordinates.reshape(nodes, -1), surfaces.mix.astype(ordinates.dtype)
        found = np.zeros((2, len(self.axes), *surfaces.shape), dtype=ordinates.dtype)
        for tile in self._tiles:
            least, greatest = found[:, tile.axes]
            effects = tile.forces.astype(flat.dtype, copy=False) @ flat[tile.nodes]
            effects = mix @ effects.reshape(-1, len(least), components, points)
            np.minimum(least, effects.min(axis=0), out=least)
            np.maximum(greatest, effects.max(axis=0), out=greatest)
        return found.swapaxes(0, 1)

    def greatest(self, surface: Array) -> Array:
        """The greatest effect on one surface, along each axis."""
        return self.extremes(Surfaces.plain(surface[:, None]))[:, 1, 0, 0]

    def layout(self, surface: Array, axis: int, factor: float = 1.0) -> Layout:
        """The vehicles that give it along one axis."""
        steps = chosen_steps(self._by_axis[axis] @ surface, *self._queued(axis))
        return sum((self.placed(s, axis, factor) for s in steps), Layout(np.zeros(len(surface))))

    def placed(self, step: int, axis: int, factor: float = 1.0) -> Layout:
        x, y = np.array([(self.x[step, axis] + w.x, self.axes[axis] + w.y) for w in self.wheels]).T
        forces = self._forces[[step * len(self.axes) + axis]].toarray()[0]
        places = zip(self.wheels, x.tolist(), y.tolist(), self._gain(x, y).tolist(), strict=True)
        wheels = (replace(w, x=a, y=b, load=factor * gain * w.load) for w, a, b, gain in places)
        return Layout(factor * forces, wheels=tuple(wheels))


@dataclass(frozen=True)
class SingleVehicle:
    """One vehicle or file, alone, in the worst of its forms (such as its two directions)."""

    name: str
    sweeps: tuple[Sweep, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name,)

    def extremes(self, surfaces: Surfaces) -> Array:
        found = np.concatenate([sweep.extremes(surfaces) for sweep in self.sweeps])
        return np.array([[found[:, 0].min(axis=0), found[:, 1].max(axis=0)]])

    def layout(self, name: str, surface: Array) -> Layout:
        found, sweep = max(
            ((s.greatest(surface), s) for s in self.sweeps), key=lambda p: p[0].max()
        )
        return sweep.layout(surface, int(found.argmax()))
