"""Units that are read and printed, by their value in m, MN, MPa and radians. 1 t = 10 kN."""

import math

_MOMENTS = {
    f"{force}{dot}m": value
    for dot in ("·", ".", "")
    for force, value in (("kN", 1e-3), ("MN", 1.0), ("t", 1e-2))
}
FAMILIES: dict[str, dict[str, float]] = {
    "a length": {"m": 1.0, "cm": 1e-2, "mm": 1e-3},
    "an area": {"m2": 1.0, "cm2": 1e-4, "mm2": 1e-6},
    "an area per metre": {"m2/m": 1.0, "cm2/m": 1e-4, "mm2/m": 1e-6},
    "an area per square metre": {"m2/m2": 1.0, "cm2/m2": 1e-4, "mm2/m2": 1e-6},
    "a force": {"kN": 1e-3, "MN": 1.0, "N": 1e-6, "daN": 1e-5, "t": 1e-2},
    "a force per length": {
        "kN/m": 1e-3,
        "MN/m": 1.0,
        "N/m": 1e-6,
        "daN/m": 1e-5,
        "t/m": 1e-2,
        "kN/mm": 1.0,
        "N/mm": 1e-3,
    },
    "a pressure": {
        "kN/m2": 1e-3,
        "MN/m2": 1.0,
        "N/m2": 1e-6,
        "daN/m2": 1e-5,
        "t/m2": 1e-2,
        "N/mm2": 1.0,
        "Pa": 1e-6,
        "kPa": 1e-3,
        "MPa": 1.0,
        "GPa": 1e3,
    },
    "a unit weight": {"kN/m3": 1e-3, "MN/m3": 1.0, "N/m3": 1e-6, "t/m3": 1e-2},
    "a modulus of reaction": {"MPa/m": 1.0, "kPa/m": 1e-3, "MN/m3": 1.0, "kN/m3": 1e-3},
    "a flexibility": {"mm/MN": 1e-3},
    "a mass": {"kg": 1.0},
    "a density": {"kg/m3": 1.0},
    "a moment": _MOMENTS,
    "a moment per radian": {f"{unit}/rad": value for unit, value in _MOMENTS.items()},
    "a section modulus": {"m3": 1.0},
    "a second moment of area": {"m4": 1.0},
    "a curvature": {"1/m": 1.0, "1/km": 1e-3},
    "a duration": {"days": 1.0, "day": 1.0, "d": 1.0, "jours": 1.0, "j": 1.0},
    "a moment per metre": {"kN·m/m": 1e-3, "MN·m/m": 1.0},
    "an angle": {
        "deg": math.pi / 180,
        "°": math.pi / 180,
        "grad": math.pi / 200,
        "gr": math.pi / 200,
        "gon": math.pi / 200,
        "rad": 1.0,
        "mrad": 1e-3,
    },
    "a temperature": {"°C": 1.0, "C": 1.0, "degC": 1.0, "K": 1.0},
    "a number": {"": 1.0, "%": 1e-2, "‰": 1e-3},
}
_FACTORS = {unit: factor for family in FAMILIES.values() for unit, factor in family.items()}
_SPELLINGS = str.maketrans("²³⁴º*⋅", "234°..", "^")


def plain(unit: str) -> str:
    """The spelling used as a key: m² is m2."""
    return "".join(unit.translate(_SPELLINGS).split())


def factor(unit: str) -> float:
    """One of this unit, in the units of the calculation."""
    return _FACTORS[plain(unit)]
