"""A strip of slab one metre wide, with tension steel alone, as a case of the section solver."""

from dataclasses import dataclass

import numpy as np

from tablier.checks.section import service, ultimate
from tablier.models.arrays import Array, Batch
from tablier.models.section.slices import Slices

_NONE = np.zeros(())


@dataclass(frozen=True, eq=False)
class Strip(Batch):
    """Arrays of one shape: as many strips as they have entries."""

    area: Array
    depth: Array
    height: Array
    diameter: Array
    spacing: Array

    @property
    def _layer(self) -> tuple[Array, Array]:
        return np.asarray(self.area)[..., None], np.asarray(self.height - self.depth)[..., None]

    def resistance(self, laws: ultimate.UltimateLaws) -> tuple[Array, Array]:
        """The moment at failure, and the depth of the neutral axis."""
        steel = ultimate.Steel(*self._layer, *np.array([[laws.steel_modulus], [laws.fyd], [0]]))
        failure = ultimate.resistance(laws, Slices.strip(self.height), steel, _NONE)
        return failure.moment, failure.depth

    def cracked(self, moment: Array, modular_ratio: float) -> tuple[Array, Array, Array]:
        """The stresses of the steel and of the concrete, and the depth of the neutral axis."""
        area, z = self._layer
        unit = service.cracked(
            Slices.strip(self.height), modular_ratio * area, z, _NONE, np.ones(())
        )
        axis, slope = self.height + unit.origin / unit.slope, moment * unit.slope
        return modular_ratio * slope * (self.depth - axis), slope * axis, axis
