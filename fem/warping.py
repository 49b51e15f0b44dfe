"""Saint-Venant's torsion of any polygon, by its warping function on six-node triangles."""

from collections.abc import Sequence

import numpy as np

from tablier.fem.arrays import Array, sparse
from tablier.fem.engine.client import call

# The middles of the sides, in area coordinates: a rule that is exact for this stiffness.
_POINTS = np.array([[0.5, 0.5, 0], [0, 0.5, 0.5], [0.5, 0, 0.5]])
_SIDES = ((0, 1), (1, 2), (2, 0))


def _shape_derivatives() -> Array:
    """With respect to the area coordinates: (point, node, coordinate)."""
    derivatives = np.zeros((3, 6, 3))
    for corner, (a, b) in enumerate(_SIDES):
        derivatives[:, corner, corner] = 4 * _POINTS[:, corner] - 1
        derivatives[:, 3 + corner, a] = 4 * _POINTS[:, b]
        derivatives[:, 3 + corner, b] = 4 * _POINTS[:, a]
    return derivatives


def torsion(rings: Sequence[Array], size: float) -> tuple[float, float]:
    """The torsion constant, and the y of the shear centre by Trefftz's definition.

    The constant is the least of ∫ (∂ω/∂y − z)² + (∂ω/∂z + y)² dA, so it converges from above.
    """
    from scipy.sparse.linalg import spsolve

    nodes, triangles = call("triangulate", list(rings), size)
    middle = nodes.mean(axis=0)
    corners = nodes[triangles[:, :3]] - middle
    frames = np.concatenate([np.ones((len(corners), 3, 1)), corners], axis=2)
    weights = np.abs(np.linalg.det(frames)) / 6
    gradients = np.einsum("pnc,edc->epnd", _shape_derivatives(), np.linalg.inv(frames)[:, 1:])
    places = _POINTS @ corners
    turning = places[..., ::-1] * [1, -1]
    blocks = np.einsum("e,epnd,epmd->enm", weights, gradients, gradients, optimize=True)
    stiffness = sparse(blocks, triangles[:, :, None], triangles[:, None], (len(nodes),) * 2)
    loads = np.einsum("e,epnd,epd->en", weights, gradients, turning)
    warping = np.zeros(len(nodes))
    warping[1:] = spsolve(
        stiffness[1:, 1:].tocsc(), np.bincount(triangles.ravel(), loads.ravel())[1:]
    )
    strains = np.einsum("epnd,en->epd", gradients, warping[triangles]) - turning
    constant = weights @ (strains**2).sum(axis=(1, 2))
    # About the shear centre, warping has no linear part.
    root = np.sqrt(weights.repeat(3))
    linear = np.column_stack([np.ones(len(root)), places.reshape(-1, 2)]) * root[:, None]
    fit = np.linalg.lstsq(linear, warping[triangles[:, 3:]].ravel() * root)[0]
    return float(constant), float(middle[0] - fit[2])
