"""The least and the most steel in a slab."""

import numpy as np

from tablier.checks.en1992.annex import Basis
from tablier.models.arrays import Array, Mask

SECONDARY_SHARE = 0.2  # EN 1992-1-1:2004, 9.3.1.1(2)
GREATEST_RATIO = 0.04  # EN 1992-1-1:2004, 9.2.1.1(3)
THINNEST_WITH_LINKS = 0.2  # EN 1992-1-1:2004, 9.3.2(1)


def against_brittleness(basis: Basis, depth: Array) -> Array:
    """As,min per metre. EN 1992-1-1:2004, (9.1N)."""
    return max(0.26 * basis.material.fctm / basis.material.fyk, 0.0013) * depth


def size_factor(size: Array) -> Array:
    """k, from the depth of a web or the width of a flange. EN 1992-1-1:2004, 7.3.2(2)."""
    return np.interp(size, [0.3, 0.8], [1.0, 0.65])


def against_cracking(basis: Basis, height: Array) -> Array:
    """As,min per metre in pure bending, at σs = fyk. EN 1992-2:2005, (7.1) and 7.3.2(105)."""
    k = size_factor(height)
    return np.asarray(0.4 * k * max(basis.material.fctm, 2.9) * height / 2 / basis.material.fyk)


def widest_spacing(height: Array, principal: Mask) -> Array:
    """EN 1992-1-1:2004, 9.3.1.1(3), with the values for concentrated loads, which wheels are."""
    return np.where(principal, np.minimum(2 * height, 0.25), np.minimum(3 * height, 0.40))


def least_links(basis: Basis) -> float:
    """ρw,min. EN 1992-1-1:2004, (9.5N)."""
    return float(0.08 * np.sqrt(basis.material.fck) / basis.material.fyk)
