"""A tendon's shape in elevation: lines, parabolas and cubics end to end."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.polynomial import Polynomial

from tablier.models.arrays import Array, Indices


@dataclass(frozen=True)
class Point:
    x: float
    z: float
    slope: float | None = None
    through: tuple[float, float] | None = None  # on the piece that ends here


def _piece(start: Point, end: Point) -> list[float]:
    """The coefficients of the powers of x − start.x."""
    run = end.x - start.x
    chord = (end.z - start.z) / run
    if end.through:
        near, rise = end.through[0] - start.x, end.through[1] - start.z
        first = chord - (chord - rise / near) / (run - near) * run
        last = 2 * chord - first
    elif start.slope is not None:
        first, last = start.slope, 2 * chord - start.slope if end.slope is None else end.slope
    else:
        last = chord if end.slope is None else end.slope
        first = 2 * chord - last
    return [
        start.z,
        first,
        (3 * chord - 2 * first - last) / run,
        (first + last - 2 * chord) / run**2,
    ]


@dataclass(frozen=True, eq=False)
class Profile:
    knots: Array
    coefficients: Array  # (piece, power)

    @staticmethod
    def joining(points: Sequence[Point]) -> "Profile":
        pieces = [_piece(start, end) for start, end in pairwise(points)]
        return Profile(np.array([point.x for point in points]), np.array(pieces))

    def with_mirror_image(self) -> "Profile":
        """Carried on beyond its last point."""
        turned = [
            np.pad(Polynomial(piece)(Polynomial([run, -1])).coef, (0, 4))[:4]
            for piece, run in zip(self.coefficients, np.diff(self.knots), strict=True)
        ]
        knots = np.r_[self.knots, 2 * self.knots[-1] - self.knots[-2::-1]]
        return Profile(knots, np.vstack([self.coefficients, turned[::-1]]))

    def _locate(self, x: Array) -> tuple[Indices, Array]:
        piece = np.searchsorted(self.knots[1:-1], x)
        return piece, np.clip(x, self.knots[0], self.knots[-1]) - self.knots[piece]

    def z(self, x: Array) -> Array:
        piece, t = self._locate(x)
        a, b, c, d = np.moveaxis(self.coefficients[piece], -1, 0)
        return np.asarray(a + t * (b + t * (c + t * d)))

    def slope(self, x: Array) -> Array:
        piece, t = self._locate(x)
        _, b, c, d = np.moveaxis(self.coefficients[piece], -1, 0)
        return np.asarray(b + t * (2 * c + 3 * t * d))

    def samples(self, count: int) -> Array:
        """Rising values of x, as many on each piece, with its ends just inside it."""
        return np.linspace(self.knots[:-1] + 1e-9, self.knots[1:] - 1e-9, count, axis=1).ravel()

    @property
    def kinks(self) -> Array:
        inner = self.knots[1:-1]
        return inner[np.abs(self.slope(inner + 1e-9) - self.slope(inner - 1e-9)) > 1e-4]

    @property
    def least_radius(self) -> float:
        _, _, c, d = self.coefficients.T
        sharpest = np.abs([2 * c, 2 * c + 6 * d * np.diff(self.knots)]).max()
        return float(1 / max(sharpest, 1e-12))
