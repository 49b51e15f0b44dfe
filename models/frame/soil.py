"""The soil under a frame and over it. CHAMOA-PICF manual, annexes 2 and 3."""

import math
from dataclasses import dataclass

import numpy as np

_FRICTION = 2 * math.tan(math.pi / 6) ** 3  # 2 k μ
_REFERENCE_WIDTH = 0.6
# Fascicule 62 titre V, annex F2: L/B, λc and λd.
_SHAPES = ((1, 2, 3, 5, 20), (1.10, 1.20, 1.30, 1.40, 1.50), (1.12, 1.53, 1.78, 2.14, 2.65))


@dataclass(frozen=True)
class Soil:
    young: float | None
    pressuremeter: tuple[float, float] | None  # Ménard's modulus and α
    given: float | None
    short_term_ratio: float

    def modulus(self, sides: tuple[float, float]) -> float:
        """kv in the long term, under a rectangle."""
        width, length = sorted(sides)
        if self.young:
            return self.young * (width + length) / (2 * width * length)
        if self.pressuremeter:
            modulus, alpha = self.pressuremeter
            spherical, deviatoric = (np.interp(length / width, _SHAPES[0], s) for s in _SHAPES[1:])
            shear = 2 * _REFERENCE_WIDTH * (deviatoric * width / _REFERENCE_WIDTH) ** alpha
            return float(9 * modulus / (alpha * width * spherical + shear))
        return self.given or 0.0


def marston(cover: float, parameter: float, length: float, height: float) -> float:
    """Cr, for a frame of that square length and height, which the fill settles past."""
    depth, target = _FRICTION * cover / length, _FRICTION * parameter * height / length
    if not (depth and target):
        return 1.0
    equal = math.sqrt(2 * target)  # the plane of equal settlement: e^u − u = 1 + target
    for _ in range(40):
        equal -= (math.expm1(equal) - equal - target) / math.expm1(equal)
    sheared = min(depth, equal)
    return (math.expm1(sheared) + (depth - sheared) * math.exp(sheared)) / depth
