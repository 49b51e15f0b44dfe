"""The criteria that a strip in bending must meet."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from tablier.checks.en1990 import CHARACTERISTIC, QUASI_PERMANENT, ULS
from tablier.checks.en1992.annex import Basis
from tablier.checks.record import Rule
from tablier.checks.strip import Strip
from tablier.models.arrays import Array


class Outcome(NamedTuple):
    demand: Array
    limit: Array | float
    figures: dict[str, tuple[Array, str]]  # by symbol: value and unit


@dataclass(frozen=True)
class Criterion:
    rule: Rule
    combination: str
    evaluate: Callable[[Strip, Array], Outcome]


def ultimate_bending(basis: Basis, strip: Strip, moment: Array) -> Outcome:
    """EN 1992-1-1:2004, 6.1."""
    resistance, axis = strip.resistance(basis.laws)
    return Outcome(moment, resistance, {"x": (axis, "mm")})


def steel_stress(basis: Basis, limit: float, strip: Strip, moment: Array) -> Outcome:
    """EN 1992-1-1:2004, 7.2(5)."""
    stress, _, axis = strip.cracked(moment, basis.annex.modular_ratio)
    return Outcome(stress, limit, {"m": (moment, "kN·m/m"), "x": (axis, "mm")})


def concrete_stress(basis: Basis, share: float, strip: Strip, moment: Array) -> Outcome:
    """EN 1992-2:2005, 7.2(102), and EN 1992-1-1:2004, 7.2(3)."""
    _, stress, axis = strip.cracked(moment, basis.annex.modular_ratio)
    return Outcome(stress, share * basis.material.fck, {"m": (moment, "kN·m/m"), "x": (axis, "mm")})


def crack_width(basis: Basis, strip: Strip, moment: Array) -> Outcome:
    """EN 1992-1-1:2004, (7.8) to (7.11) and (7.14): ribbed bars, lasting loads, always cracked."""
    material = basis.material
    stress, _, axis = strip.cracked(moment, basis.annex.modular_ratio)
    to_bars, stretched = strip.height - strip.depth, strip.height - axis
    ratio = strip.area / np.minimum(2.5 * to_bars, stretched / 3)
    stiffening = (
        0.4 * material.fctm * (1 / ratio + material.steel_modulus / material.concrete_modulus)
    )
    strain = np.maximum(stress - stiffening, 0.6 * stress) / material.steel_modulus
    cover = to_bars - strip.diameter / 2
    french = basis.annex.crack_cover_rule == "french"
    k3 = 3.4 * np.minimum(0.025 / cover, 1) ** (2 / 3) if french else 3.4
    close = k3 * cover + 0.8 * 0.5 * 0.425 * strip.diameter / ratio
    # Spreading the bars must not narrow the cracks, as (7.14) alone can make it do in a thin slab.
    spacing = np.where(strip.spacing > 5 * to_bars, np.maximum(1.3 * stretched, close), close)
    figures = {
        "m": (moment, "kN·m/m"),
        "σ_{s}": (stress, "MPa"),
        "ρ_{p,eff}": (ratio, "%"),
        "s_{r,max}": (spacing, "mm"),
    }
    return Outcome(spacing * strain, basis.crack_width, figures)


_CRACKED = "x = √(n²A² + 2nAd) − nA;  "


def criteria(basis: Basis) -> list[Criterion]:
    annex, laws = basis.annex, basis.laws

    def steel(name: str, clause: str, limit: float, written: str) -> Criterion:
        rule = Rule(name, clause, f"{_CRACKED}σ_{{s}} = m / [A (d − x/3)] ≤ {written}", "MPa")
        return Criterion(rule, CHARACTERISTIC, partial(steel_stress, basis, limit))

    def concrete(name: str, clause: str, share: float, combination: str) -> Criterion:
        formula = f"{_CRACKED}σ_{{c}} = 2m / [x (d − x/3)] ≤ {share:g} f_{{ck}}"
        evaluate = partial(concrete_stress, basis, share)
        return Criterion(Rule(name, clause, formula, "MPa"), combination, evaluate)

    ultimate = Rule(
        "bending",
        "EN 1992-2, 6.1",
        f"x = A σ_{{s}} / ({laws.fullness:.3f} f_{{cd}}), σ_{{s}} ≤ f_{{yd}};  "
        f"m_{{Ed}} ≤ m_{{Rd}} = A σ_{{s}} (d − {laws.centroid:.3f} x)",
        "kN·m/m",
    )
    cracking = Rule(
        "crack_width",
        "EN 1992-2, 7.3.4",
        "s_{r,max} = k_{3} c + 0.17 φ / ρ_{p,eff}  (s > 5 (c + φ/2): ≥ 1.3 (h − x));  "
        "w_{k} = s_{r,max} max[σ_{s} − 0.4 f_{ctm} (1/ρ_{p,eff} + α_{e}), 0.6 σ_{s}] / E_{s}"
        " ≤ w_{max}",
        "mm",
    )
    yielding = annex.k_steel * basis.material.fyk
    listed = [
        Criterion(ultimate, ULS, partial(ultimate_bending, basis)),
        steel("steel_stress", "EN 1992-1-1, 7.2(5)", yielding, f"{annex.k_steel:g} f_{{yk}}"),
        concrete(
            "concrete_stress",
            "EN 1992-2, 7.2(102)",
            annex.k_concrete_characteristic,
            CHARACTERISTIC,
        ),
        concrete(
            "creep_stress", "EN 1992-1-1, 7.2(3)", annex.k_concrete_quasi_permanent, QUASI_PERMANENT
        ),
        Criterion(cracking, annex.crack_combination, partial(crack_width, basis)),
    ]
    if limit := annex.fatigue_stress:
        listed.insert(
            2, steel("fatigue_waiver", "EN 1992-2/NA, 6.8.1(102)", limit, f"{limit:g} MPa")
        )
    return listed
