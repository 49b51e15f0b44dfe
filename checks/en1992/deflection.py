"""The long-term sag of a span, with cracking, creep and shrinkage."""

import numpy as np

from tablier.checks.en1992.annex import Basis
from tablier.checks.factors import QUASI_PERMANENT
from tablier.checks.record import Check, Figure, Rule
from tablier.checks.slab.strip import Strip
from tablier.models.phrase import Phrase

_SAG = Rule(
    "deflection",
    "EN 1992-1-1, 7.4.1(4), 7.4.3",
    "ζ = 1 − 0.5 (m_{cr}/m)²;  λ = (1 + φ) I_{g} [ζ/I_{II} + (1 − ζ)/I_{I}];  "
    "λ w_{G} + ψ_{2} w_{T} + κ_{cs} L²/8 ≤ w_{max}",
    "mm",
)


def sag_check(
    basis: Basis,
    where: Phrase,
    span: float,
    strip: Strip,
    moment: float,
    permanent: float,
    thermal: float,
) -> Check:
    """EN 1992-1-1:2004, (7.18) to (7.21), with the span as cracked as its worst sagging section.

    `moment` is the characteristic one there. `permanent` and `thermal` are the sags of the
    uncracked slab, the second with its ψ2.
    """
    material = basis.material
    area, depth, height = float(strip.area), float(strip.depth), float(strip.height)
    ratio = material.steel_modulus * (1 + material.creep) / material.concrete_modulus
    steel, gross = ratio * area, height**3 / 12
    cracking = material.fctm * height**2 / 6
    zeta = 1 - 0.5 * (cracking / moment) ** 2 if moment > cracking and area > 0 else 0.0
    whole = (height**2 / 2 + steel * depth) / (height + steel)
    states = [(1 - zeta, whole, gross + height * (whole - height / 2) ** 2)]
    if zeta:
        axis = float(strip.cracked(np.array(moment), ratio)[2])
        states.append((zeta, axis, axis**3 / 3))
    share, axes, concrete = np.array(states).T
    flexibility = share / (concrete + steel * (depth - axes) ** 2)
    factor = float((1 + material.creep) * gross * flexibility.sum())
    shrinkage = float(material.shrinkage * steel * flexibility @ (depth - axes)) * span**2 / 8
    figures = (
        Figure("L", span, "m"),
        Figure("m", moment, "kN·m/m"),
        Figure("A", area, "cm²/m"),
        Figure("ζ", zeta, ""),
        Figure("λ", factor, ""),
        Figure("w_{G}", permanent, "mm"),
        Figure("ψ_{2} w_{T}", thermal, "mm"),
        Figure("κ_{cs} L²/8", shrinkage, "mm"),
    )
    sag, limit = factor * permanent + thermal + shrinkage, span / basis.annex.span_over_deflection
    return Check(_SAG, where, QUASI_PERMANENT, sag, limit, figures)
