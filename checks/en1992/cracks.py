"""Crack widths with ribbed bars under lasting loads. EN 1992-1-1:2004, 7.3.4."""

import numpy as np

from tablier.checks.en1992.annex import Basis
from tablier.models.arrays import Array

FORMULA = (
    "s_{r,max} = k_{3} c + 0.17 φ / ρ_{p,eff}  (s > 5 (c + φ/2): ≥ 1.3 (h − x));  "
    "w_{k} = s_{r,max} max[σ_{s} − 0.4 f_{ctm} (1/ρ_{p,eff} + α_{e}), 0.6 σ_{s}] / E_{s}"
    " ≤ w_{max}"
)


def effective_depth(to_bars: Array, stretched: Array, height: Array) -> Array:
    """hc,ef, from the stretched face. 7.3.2(3); a member wholly in tension has no (h − x)/3."""
    return np.asarray(
        np.minimum(2.5 * to_bars, np.where(stretched < height, stretched / 3, height / 2))
    )


def mean_strain(basis: Basis, stress: Array, ratio: Array) -> Array:
    """εsm − εcm. (7.9)."""
    material = basis.material
    modular = material.steel_modulus / material.concrete_modulus
    stiffening = 0.4 * material.fctm * (1 / ratio + modular)
    return np.asarray(np.maximum(stress - stiffening, 0.6 * stress) / material.steel_modulus)


def spacing(
    basis: Basis,
    to_bars: Array,
    diameter: Array,
    ratio: Array,
    apart: Array,
    stretched: Array,
    k2: Array | float = 0.5,
) -> Array:
    """sr,max, for bars that are `apart`. (7.11) and (7.14)."""
    cover = to_bars - diameter / 2
    french = basis.annex.crack_cover_rule == "french"
    k3 = 3.4 * np.minimum(0.025 / cover, 1) ** (2 / 3) if french else 3.4
    close = k3 * cover + 0.8 * k2 * 0.425 * diameter / ratio
    # Spreading the bars must not narrow the cracks, as (7.14) alone can make it do in a thin slab.
    return np.where(apart > 5 * to_bars, np.maximum(1.3 * stretched, close), close)
