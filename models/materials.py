"""Concrete and reinforcing steel."""

import math
from dataclasses import dataclass


def secant_modulus(fck: float) -> float:
    """Ecm. EN 1992-1-1:2004, table 3.1."""
    return 22_000 * math.pow((fck + 8) / 10, 0.3)


def mean_tensile_strength(fck: float) -> float:
    """fctm. EN 1992-1-1:2004, table 3.1."""
    return 0.30 * math.pow(fck, 2 / 3) if fck <= 50 else 2.12 * math.log(1 + (fck + 8) / 10)


def instantaneous_modulus(fcj: float) -> float:
    """Eij. BPEL 83, 2.1,42, and BAEL 91, A.2.1,21."""
    return 11_000 * math.cbrt(fcj)


def french_tensile_strength(fcj: float) -> float:
    """ftj. BPEL 83, 2.1,3, and BAEL 91, A.2.1,12."""
    return 0.6 + 0.06 * fcj


@dataclass(frozen=True)
class ElasticMaterial:
    """What the analysis needs of the concrete."""

    modulus: float
    poisson: float
    unit_weight: float
    expansion: float


@dataclass(frozen=True)
class ReinforcedConcrete:
    """What the checks need."""

    fck: float
    concrete_modulus: float
    fyk: float
    steel_modulus: float
    creep: float
    shrinkage: float

    @property
    def fctm(self) -> float:
        return mean_tensile_strength(self.fck)
