"""Geometry, signs and matrices of OpenSees's ShellMITC4.

Resultants are given in deck axes: the normal is the one that points up and x is the projection
of the model's x. Tension and sagging are positive, and vx = dmx/dx + dmxy/dy.
"""

from dataclasses import dataclass

import numpy as np

from tablier.fem.arrays import Array, Indices
from tablier.fem.engine.client import call
from tablier.fem.errors import AnalysisError
from tablier.fem.model import UZ, ShellModel

CORNERS = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def _area_vectors(corners: Array) -> Array:
    return np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2


def _turns(corners: Array) -> Array:
    """Cross product of the two sides at each corner."""
    return np.cross(np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners)


def check_shapes(model: ShellModel) -> None:
    """Refuse the elements on which OpenSees would end its process or return nonsense."""
    corners = model.nodes[model.quads]
    convex = np.einsum("eck,ek->ec", _turns(corners), _area_vectors(corners)) > 0
    bad = np.flatnonzero(~convex.all(axis=1) | ~(model.thickness > 0))
    if len(bad):
        x, y, z = corners[bad[0]].mean(axis=0)
        raise AnalysisError(
            f"The element at ({x:.3f}, {y:.3f}, {z:.3f}) is flat, folded or has no thickness. "
            "Look at the geometry there."
        )


def tributary_areas(model: ShellModel) -> Array:
    """The integral of each corner's shape function: (element, corner)."""
    turns = np.linalg.norm(_turns(model.nodes[model.quads]), axis=-1)
    return np.asarray(turns / 12 + turns.mean(axis=1, keepdims=True) / 6)


def corner_gradients(model: ShellModel) -> Array:
    """The integral of the gradient of each corner's shape function: (element, corner, xyz)."""
    corners = model.nodes[model.quads]
    diagonals = np.roll(corners, -1, axis=1) - np.roll(corners, 1, axis=1)
    return np.cross(diagonals, _unit(_area_vectors(corners))[:, None]) / 2


def upward_normals(model: ShellModel) -> Array:
    normals = _unit(_area_vectors(model.nodes[model.quads]))
    return np.where(normals[:, 2:] < 0, -normals, normals)


def deck_axes(model: ShellModel) -> Array:
    """(element, x y normal, xyz)."""
    normal = upward_normals(model)
    x_axis = np.array([1.0, 0, 0]) - normal[:, :1] * normal
    x_axis[np.linalg.norm(x_axis, axis=1) < 1e-6] = (0, 1, 0)  # a wall square to x
    x_axis = _unit(x_axis)
    return np.stack([x_axis, np.cross(normal, x_axis), normal], axis=1)


def to_axes(model: ShellModel, axes: Array) -> Array:
    """The matrices that turn OpenSees's eight resultants into ours: (element, 8, 8)."""
    corners, (x_axis, y_axis, normal) = model.nodes[model.quads], axes.swapaxes(0, 1)
    own_normal = _unit(_area_vectors(corners))
    first = _unit(corners[:, 1] + corners[:, 2] - corners[:, 0] - corners[:, 3])
    second = np.cross(own_normal, first)
    a, b, c, d = (np.sum(u * v, axis=1) for u in (x_axis, y_axis) for v in (first, second))
    tensor = np.array(
        [[a * a, b * b, 2 * a * b], [c * c, d * d, 2 * c * d], [a * c, b * d, a * d + b * c]]
    )
    # OpenSees counts a moment positive when it stretches the face its own normal leaves from.
    sign = -np.sum(own_normal * normal, axis=1)
    matrices = np.zeros((8, 8, len(corners)))
    matrices[:3, :3] = tensor
    matrices[3:6, 3:6] = sign * tensor
    matrices[6:, 6:] = sign * np.array([[a, b], [c, d]])
    return matrices.transpose(2, 0, 1)


@dataclass(frozen=True)
class ElementMatrices:
    """OpenSees's own matrices, once for each set of congruent elements."""

    kind: Indices  # (element,): which matrices are its own
    probed: Indices  # those of the 24 freedoms that can move or take a vertical load
    stiffness: Array  # (kind, 24, probed)
    resultants: Array  # (kind, Gauss point, 8, probed)


def element_matrices(model: ShellModel, axes: Array | None = None) -> ElementMatrices:
    """`axes` are those of the resultants, by default the deck's."""
    corners, axes = model.nodes[model.quads], deck_axes(model) if axes is None else axes
    shapes = corners - corners[:, :1]
    key = (
        np.column_stack([shapes.reshape(-1, 12), model.thickness, axes.reshape(-1, 9)]).round(11)
        + 0.0
    )
    _, first, kind = np.unique(key, axis=0, return_index=True, return_inverse=True)
    moves = ~model.fixed.all(axis=0) | (np.arange(6) == UZ)
    probed = np.flatnonzero(np.tile(moves, 4))
    stiffness, resultants = call(
        "probe", shapes[first], model.thickness[first], model.modulus, model.poisson, probed
    )
    turned = np.einsum("kij,kgjd->kgid", to_axes(model, axes)[first], resultants)
    return ElementMatrices(kind.ravel(), probed, stiffness, turned)
