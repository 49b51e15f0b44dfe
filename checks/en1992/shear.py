"""Resistances to shear without axial force."""

import numpy as np

from tablier.checks.en1992.annex import Basis
from tablier.models.arrays import Array


def concrete_shear_stress(basis: Basis, depth: Array, ratio: Array, french_slab: bool) -> Array:
    """vRd,c without axial force. EN 1992-1-1:2004, (6.2a), (6.2b), (6.3N) and (6.47).

    The French annex raises vmin for slabs that can redistribute a load transversely.
    """
    fck, gamma = basis.material.fck, basis.annex.gamma_c
    k = np.minimum(1 + np.sqrt(0.2 / depth), 2)
    least = (0.34 / gamma if french_slab else 0.035 * k**1.5) * np.sqrt(fck)
    return np.asarray(
        np.maximum(0.18 / gamma * k * np.cbrt(100 * np.minimum(ratio, 0.02) * fck), least)
    )


def link_resistance(basis: Basis, depth: Array) -> Array:
    """VRd,s for a unit ratio of vertical links. EN 1992-1-1:2004, (6.8)."""
    return 0.9 * depth * basis.fyd * basis.annex.cot_theta


def strut_resistance(basis: Basis, depth: Array) -> Array:
    """VRd,max. EN 1992-1-1:2004, (6.9)."""
    cot = basis.annex.cot_theta
    return 0.9 * depth * basis.strut_factor * basis.fcd / (cot + 1 / cot)
