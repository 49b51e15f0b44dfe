"""The resistance of sections at ULS, for use on its own. Units: m, MN, MPa."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tablier.checks.section import ultimate
from tablier.models.arrays import Array
from tablier.models.blocks import Section
from tablier.models.errors import InputError
from tablier.models.section.slices import Slices


class Layer(NamedTuple):
    """Bars, or bonded tendons. The strength is the design one."""

    area: float
    z: float
    strength: float
    modulus: float = 200_000.0
    prestress: float = 0.0  # when the concrete round it has no strain


def ultimate_moments(
    sections: Sequence[Section],
    steel: Sequence[Sequence[Layer]],
    fcd: float,
    *,
    axial: ArrayLike = 0.0,
    sagging: bool = True,
) -> Array:
    """Of each section with its own layers, about its centroid; NaN where `axial` alone is too much.

    Concrete up to C50 follows the parabola-rectangle, and steel has a level top branch.
    EN 1992-1-1:2004, 3.1.7, 3.2.7(2)b and 3.3.6(7).
    """
    if len(sections) != len(steel) or not (len(steel) and all(map(len, steel))):
        raise InputError("steel: give one list of layers for each section")
    most, shape = (
        max(map(len, steel)),
        Slices.stacked([section._outline.slices for section in sections]),
    )
    padded = [[*own, *[own[0]._replace(area=0)] * (most - len(own))] for own in steel]
    area, z, strength, modulus, prestress = np.moveaxis(np.array(padded, float), -1, 0)
    if ((z > shape.faces[:, :1]) | (z < shape.faces[:, 1:])).any():
        raise InputError("steel: a layer lies outside its section")
    force = np.broadcast_to(axial, len(sections)).astype(float)
    laws = ultimate.UltimateLaws(fcd, 2, 2e-3, 3.5e-3, np.inf, np.inf)
    found = ultimate.resistance(
        laws, shape, ultimate.Steel(area, z, modulus, strength, prestress), force, sagging
    )
    return np.asarray(found.moment - force * shape.gross.centroid)
