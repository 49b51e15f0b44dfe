"""Sections as their width at each level, which is all that bending about y depends on."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tablier.models.arrays import Array, Batch

_gauss = functools.cache(np.polynomial.legendre.leggauss)


@dataclass(frozen=True, eq=False)
class Plane(Batch):
    """A stress that is linear in z, compression positive."""

    origin: Array
    slope: Array

    def __add__(self, other: "Plane") -> "Plane":
        return Plane(self.origin + other.origin, self.slope + other.slope)

    def __sub__(self, other: "Plane") -> "Plane":
        return self + other * -1

    def __mul__(self, factor: Array | float) -> "Plane":
        return Plane(self.origin * factor, self.slope * factor)

    def resultant(self, moments: Array) -> Array:
        """N, and M about z = 0, over an area whose three moments are given."""
        return np.asarray(self.origin * moments[:2] + self.slope * moments[1:])

    def at(self, z: Array) -> Array:
        """At several levels of each section: (..., level)."""
        return self.origin[..., None] + self.slope[..., None] * z

    def band(self, sign: int) -> tuple[Array, Array]:
        """The levels between which the stress has this sign."""
        slope = np.where(np.abs(self.slope) < 1e-30, 1e-30, self.slope)
        zero, rising = -self.origin / slope, sign * slope > 0
        return np.where(rising, zero, -np.inf), np.where(rising, np.inf, zero)


@dataclass(frozen=True, eq=False)
class Properties(Batch):
    area: Array
    centroid: Array
    inertia: Array

    @staticmethod
    def of(area: Array, first: Array, second: Array) -> "Properties":
        """From the moments of area about z = 0."""
        return Properties(area, first / area, second - first**2 / area)

    def plus(self, area: Array, z: Array) -> "Properties":
        """With small areas (..., layer) added, or taken off where they are negative."""
        first = self.area * self.centroid
        return Properties.of(
            self.area + area.sum(axis=-1),
            first + (area * z).sum(axis=-1),
            self.inertia + first * self.centroid + (area * z**2).sum(axis=-1),
        )

    def stress(self, axial: Array, moment: Array) -> Plane:
        """Under a compression and a sagging moment about z = 0."""
        slope = (moment - axial * self.centroid) / self.inertia
        return Plane(axial / self.area - slope * self.centroid, slope)


@dataclass(frozen=True, eq=False)
class Slices(Batch):
    """Trapezoids, from the soffit up: (..., slice). Some may have no height."""

    low: Array
    high: Array
    low_width: Array
    high_width: Array

    @staticmethod
    def strip(height: Array) -> "Slices":
        """Rectangles one metre wide."""
        top = np.asarray(height)[..., None]
        width = np.broadcast_to(1.0, top.shape)
        return Slices(np.broadcast_to(0.0, top.shape), top, width, width)

    @staticmethod
    def stacked(sections: Sequence["Slices"]) -> "Slices":
        count = max(len(section.low) for section in sections)
        table = np.empty((4, len(sections), count))
        for index, s in enumerate(sections):
            table[:, index] = np.array([s.high, s.high, s.high_width, s.high_width])[:, -1:]
            table[:, index, : len(s.low)] = s.low, s.high, s.low_width, s.high_width
        return Slices(*table)

    @property
    def faces(self) -> Array:
        """The levels of the top and of the soffit: (..., 2)."""
        return np.stack([self.high[..., -1], self.low[..., 0]], axis=-1)

    @property
    def height(self) -> Array:
        return self.high[..., -1] - self.low[..., 0]

    @property
    def is_rectangle(self) -> bool:
        return self.low.shape[-1] == 1 and np.array_equal(self.low_width, self.high_width)

    @property
    def widths(self) -> tuple[Array, Array]:
        return self.low_width, self.high_width

    def between(self, levels: Array) -> "Slices":
        """Cut again at rising levels (..., level), among which are all its own."""
        low, high = levels[..., :-1], levels[..., 1:]
        middle = (low + high)[..., None] / 2
        start, end = self.low[..., None, :], self.high[..., None, :]
        inside = (middle > start - 1e-11) & (middle < end + 1e-11)
        widths = (
            self.low_width[..., None, :] + self._taper[..., None, :] * (z[..., None] - start)
            for z in (low, high)
        )
        return Slices(low, high, *((inside * width).max(axis=-1) for width in widths))

    def upside_down(self) -> "Slices":
        """With z turned into −z."""
        parts = (-self.high, -self.low, self.high_width, self.low_width)
        return Slices(*(part[..., ::-1] for part in parts))

    @property
    def _taper(self) -> Array:
        return (self.high_width - self.low_width) / np.maximum(self.high - self.low, 1e-12)

    def width(self, z: Array) -> Array:
        """At several levels (..., level): the lesser where it jumps, and none outside."""
        above, below = z[..., None] - self.low[..., None, :], self.high[..., None, :] - z[..., None]
        widths = self.low_width[..., None, :] + self._taper[..., None, :] * above
        least = np.where((above > -1e-9) & (below > -1e-9), widths, np.inf).min(axis=-1)
        return np.where(np.isfinite(least), least, 0.0)

    def least_width(self, start: Array, end: Array) -> Array:
        """Between two levels."""
        ends = np.maximum(self.low, start[..., None]), np.minimum(self.high, end[..., None])
        widths = np.minimum(*(self.low_width + self._taper * (z - self.low) for z in ends))
        return np.asarray(np.where(ends[1] > ends[0] + 1e-9, widths, np.inf).min(axis=-1))

    def quadrature(self, start: Array, end: Array, order: int) -> tuple[Array, Array]:
        """Gauss points between two levels, and the area of each: (point, ..., slice)."""
        a, b = (np.minimum(np.maximum(z[..., None], self.low), self.high) for z in (start, end))
        points, weights = (np.reshape(g, (-1,) + (1,) * a.ndim) for g in _gauss(order))
        half = np.maximum(b - a, 0) / 2
        z = a + half * (1 + points)
        return z, (self.low_width + self._taper * (z - self.low)) * half * weights

    def moments(self, start: Array, end: Array) -> Array:
        """The area between two levels, and its first and second moments about z = 0."""
        z, areas = self.quadrature(start, end, 2)
        return np.array([(areas * z**power).sum(axis=0).sum(axis=-1) for power in range(3)])

    @functools.cached_property
    def whole(self) -> Array:
        """The three moments of all its area."""
        return self.moments(self.low[..., 0], self.high[..., -1])

    @functools.cached_property
    def gross(self) -> Properties:
        return Properties.of(*self.whole)

    def shear_flow(self, z: Array) -> Array:
        """S/I: the flow across several levels (..., level), under a unit shear force."""
        area, first, _ = self[..., None, :].moments(z, np.full(z.shape, np.inf))
        gross = self.gross[..., None]
        return np.asarray((first - area * gross.centroid) / gross.inertia)
