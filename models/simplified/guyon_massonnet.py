"""The Guyon-Massonnet method for an isotropic slab, as the CHAMOA-PICF manual applies it."""

import math

import numpy as np

from tablier.fem.arrays import Array


def mechanical_skew(skew: float, width: float, span: float) -> float:
    """ψ, from the acute angle of the supports and the skew span. CHAMOA-PICF, chapter 4, 4.2."""
    ratio = width / (span * math.sin(skew))
    return skew if ratio >= 2 else skew + (math.pi / 2 - skew) * (1 - ratio / 2) ** 2


def distribution(theta: float, poisson: float, y: Array, e: Array, across: bool = False) -> Array:
    """K (fibre, load): the moment on a fibre over the mean, under a sine load along another.

    `y` and `e` are in half-widths b, and θ = b/L. This is Lévy's first harmonic for a plate with
    two free edges; without Poisson's ratio it is Massonnet's K1. With `across`, it is the
    transverse moment over that mean.
    """
    s, nu = math.pi * theta, poisson

    def endless(u: Array) -> Array:
        """Deflection of a plate without edges, and its first three derivatives."""
        a, sign = np.abs(u), np.where(u < 0, -1, 1)
        return np.asarray([1 + a, -sign * a, a - 1, sign * (2 - a)] * np.exp(-a))

    def from_edges(u: Array) -> Array:
        """The four solutions that die away from the edges: (derivative, point, solution)."""
        columns = []
        for sign in (1, -1):
            a = s + sign * u
            decay = np.array([(-sign) ** order * np.exp(-a) for order in range(4)])
            columns += [decay, decay * (a - np.arange(4)[:, None])]
        return np.stack(columns, axis=-1)

    def edge_forces(w: Array) -> Array:
        return np.concatenate([w[2] - nu * w[0], w[3] - (2 - nu) * w[1]])

    edges = np.array([-s, s])
    # A load on an edge is taken just inside it.
    loads = s * np.clip(e, -1 + 1e-12, 1 - 1e-12)
    unbalanced = edge_forces(endless(edges[:, None] - loads))
    amplitudes = np.linalg.solve(edge_forces(from_edges(edges)), -unbalanced)
    w = endless(s * y[:, None] - loads) + from_edges(s * y) @ amplitudes
    return np.asarray(s / 2 * (nu * w[0] - w[2] if across else w[0] - nu * w[2]))


def without_torsion(theta: float, y: Array, e: Array) -> Array:
    """Guyon's K0 (fibre, load): a free beam on an elastic bed, by Hetényi's solutions."""
    rate = math.pi * theta / math.sqrt(2)
    root = rate * (1j - 1)

    def endless(u: Array, order: int) -> Array:
        wave = (1 - 1j) * root**order * np.exp(root * np.abs(u))
        return np.asarray(np.where(u < 0, -1, 1) ** order * wave.real)

    def from_edges(u: Array, order: int) -> Array:
        waves = [(sign * root) ** order * np.exp(root * (1 + sign * u)) for sign in (1, -1)]
        return np.column_stack([part for wave in waves for part in (wave.real, wave.imag)])

    edges, loads = np.array([-1.0, 1.0]), np.clip(e, -1 + 1e-12, 1 - 1e-12)
    amplitudes = np.linalg.solve(
        np.vstack([from_edges(edges, order) for order in (2, 3)]),
        -np.vstack([endless(edges[:, None] - loads, order) for order in (2, 3)]),
    )
    return np.asarray(rate * (endless(y[:, None] - loads, 0) + from_edges(y, 0) @ amplitudes))


def orthotropic(theta: float, alpha: float, y: Array, e: Array) -> Array:
    """Massonnet's K = K0 + (K1 − K0) √α."""
    least = without_torsion(theta, y, e)
    return least + (distribution(theta, 0, y, e) - least) * math.sqrt(alpha)
