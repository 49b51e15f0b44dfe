"""Shape functions on the cube from −1 to 1, in one, two or three dimensions."""

import functools
import itertools

import numpy as np

from tablier.fem.arrays import Array

_SQUARE = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
_SIDES = [(0, -1), (1, 0), (0, 1), (-1, 0)]
# Corners, then the middles of the edges, in the order of OpenSees's quad8n and 20NodeBrick.
NODES = {
    1: np.array([(-1,), (1,), (0,)]),
    2: np.array([*_SQUARE, *_SIDES]),
    3: np.array(
        [(*point, end) for ring in (_SQUARE, _SIDES) for end in (-1, 1) for point in ring]
        + [(*point, 0) for point in _SQUARE]
    ),
}


def monomials(points: Array, powers: Array) -> Array:
    return np.asarray((points[..., None, :] ** powers).prod(axis=-1))


@functools.cache
def _basis(dimension: int, degree: int) -> tuple[Array, Array]:
    every = itertools.product(range(degree + 1), repeat=dimension)
    powers = np.array([entry for entry in every if entry.count(2) <= 1])
    return powers, np.linalg.inv(monomials(NODES[dimension][: len(powers)], powers))


def values(points: Array, degree: int) -> Array:
    """Multilinear at degree 1, and serendipity at degree 2: (..., node)."""
    powers, coefficients = _basis(points.shape[-1], degree)
    return monomials(points, powers) @ coefficients


def gradients(points: Array, degree: int) -> Array:
    """(..., direction, node)."""
    powers, coefficients = _basis(points.shape[-1], degree)
    lowered = [
        powers[:, axis] * monomials(points, np.maximum(powers - step, 0))
        for axis, step in enumerate(np.eye(points.shape[-1], dtype=int))
    ]
    return np.stack(lowered, axis=-2) @ coefficients


def gauss(dimension: int) -> Array:
    """Two points each way, of unit weight. A quadratic element's stresses are best there."""
    return np.asarray(np.array(list(itertools.product((-1, 1), repeat=dimension))) / np.sqrt(3))
