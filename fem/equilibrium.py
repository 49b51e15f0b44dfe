"""What OpenSees does not check: that the model is held, and that a solution balances."""

import numpy as np

from tablier.fem.arrays import Array
from tablier.fem.errors import AnalysisError
from tablier.fem.model import UZ, ShellModel

TOLERANCE = 1e-5
_MOTIONS = (
    "slide along x",
    "slide along y",
    "move up and down",
    "turn about an axis near x",
    "turn about an axis near y",
    "turn about a vertical axis",
)


def _size(nodes: Array) -> float:
    return float(np.ptp(nodes, axis=0).max())


def rigid_motions(nodes: Array) -> Array:
    """Three translations, and three rotations of like amplitude: (node, freedom, motion)."""
    arms = nodes - nodes.mean(axis=0)
    motions = np.tile(np.eye(6), (len(arms), 1, 1))
    for axis in range(3):
        motions[:, :3, 3 + axis] = np.cross(np.eye(3)[axis], arms)
    motions[:, :, 3:] /= _size(nodes)
    return motions


def check_restraint(model: ShellModel) -> None:
    """Refuse a model that can move as a rigid body, whether or not a load would move it."""
    motions = rigid_motions(model.nodes)
    by_pads = [pad.weights @ motions[pad.nodes, UZ] for pad in model.pads]
    held = np.vstack([motions[model.fixed], *by_pads, np.zeros((6, 6))])
    _, strengths, directions = np.linalg.svd(held, full_matrices=False)
    if strengths[-1] < 1e-5:
        free = np.abs(directions[-1])
        motion = 3 + free[3:].argmax() if free[3:].max() > 1e-3 else free.argmax()
        raise AnalysisError(
            f"The structure is a mechanism: it can {_MOTIONS[motion]}. Look at the supports; "
            "they must not all lie on one straight line."
        )


def check_balance(
    nodes: Array, name: str, loads: Array, reactions: Array, internal: Array, noise: float
) -> float:
    """The share of the forces that is out of balance, at the worst node or over the whole.

    `internal` sums the elements' end forces. All are by (node, freedom). `noise` is the size of
    any self-balancing forces that stood for an imposed strain.
    """
    weights = np.repeat([1.0, 1 / _size(nodes)], 3)
    external = loads + reactions
    scale = np.abs(np.array([loads, reactions]) * weights).sum() + noise
    if scale == 0:
        return 0.0
    at_nodes = np.abs((external - internal) * weights).max(axis=1)
    overall = np.abs(np.einsum("nf,nfm->m", external, rigid_motions(nodes))).max()
    imbalance = float(np.max([at_nodes.max(), overall]) / scale)
    if not imbalance < TOLERANCE:
        x, y, z = nodes[np.argmax(at_nodes)]
        raise AnalysisError(
            f"Load case '{name}' is not in equilibrium: {imbalance:.1e} of its forces is left "
            f"over, most at ({x:.2f}, {y:.2f}, {z:.2f}). Look for a mechanism, or for "
            "stiffnesses or thicknesses many orders of magnitude apart."
        )
    return imbalance
