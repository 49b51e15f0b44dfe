"""The stresses of a prism, tension positive, as xx, yy, zz, xy, xz and yz."""

from dataclasses import dataclass

import numpy as np

from tablier.fem.arrays import Array, Sparse
from tablier.fem.solid import shapes
from tablier.fem.solid.prism import Prism

XX, YY, ZZ, XY, XZ, YZ = range(6)
_PAIRS = np.array([(2, 2), (0, 0), (1, 1), (2, 0), (2, 1), (0, 1)]).T  # in the order y, z, x


def tensors(stresses: Array) -> Array:
    """(..., 3, 3), in the order x, y, z."""
    return stresses[..., [[XX, XY, XZ], [XY, YY, YZ], [XZ, YZ, ZZ]]]


def _in_layer(prism: Prism, layer: int, displacements: Array) -> Array:
    """At the Gauss points: (point along x, point of the section, case, component)."""
    size, elements, poisson = prism.dimension, prism.mesh[1][layer], prism.poisson
    slopes = shapes.gradients(shapes.gauss(size), 2).reshape(-1, 2, size, elements.shape[1])
    inverse = np.zeros((*prism.section.jacobians.shape[:2], size, size))
    inverse[..., :-1, :-1] = np.linalg.inv(prism.section.jacobians)
    inverse[..., -1, -1] = 1 / prism.layers.jacobians[layer, 0, 0, 0]
    moved = displacements[:, elements] * prism.present[layer, :, None, None]
    turned = np.einsum("cpij,pajn,kcnd->acpkid", inverse, slopes, moved, optimize=True)
    shear = prism.modulus / (2 + 2 * poisson)
    lame = 2 * shear * poisson / (1 - (size - 1) * poisson)  # in plane stress too
    volume = np.trace(turned, axis1=-2, axis2=-1)[..., None, None]
    stress = shear * (turned + turned.swapaxes(-1, -2)) + lame * volume * np.eye(size)
    stress = np.pad(stress, [(0, 0)] * 4 + [(3 - size, 0)] * 2)
    return stress[..., _PAIRS[0], _PAIRS[1]].reshape(2, -1, len(displacements), 6)


@dataclass(frozen=True, eq=False)
class Stresses:
    prism: Prism
    samples: Array  # (Gauss point along x, Gauss point of the section, case, component)

    @staticmethod
    def of(prism: Prism, displacements: Array) -> "Stresses":
        layers = range(len(prism.present))
        return Stresses(prism, np.vstack([_in_layer(prism, n, displacements) for n in layers]))

    def planes(self, x: Array, state: Array) -> Array:
        """At the Gauss points of some sections, for a mix of cases: (x, point, component)."""
        mixed = (state @ self.samples).reshape(len(self.samples), -1)
        return np.asarray(self.prism.layers.recovery(x[:, None]) @ mixed).reshape(len(x), -1, 6)

    def read(self, across: Sparse, x: Array) -> Array:
        """Each row of `across` weighs the section's Gauss points: (x, row, case, component).

        Layers are not smoothed, so that integrals along x keep the balance of forces.
        """
        rows = np.array([across @ plane.reshape(len(plane), -1) for plane in self.samples])
        flat = self.prism.layers.extrapolation(x[:, None]) @ rows.reshape(len(rows), -1)
        return np.asarray(flat).reshape(len(x), -1, *self.samples.shape[2:])

    def follow(self, across: Sparse, x: Array) -> Array:
        """The same, smoothed, where the rows are in equal runs and each run is read at one x."""
        run, shape = across.shape[0] // len(x), self.samples.shape
        along, flat = self.prism.layers.recovery(x[:, None]), self.samples.reshape(shape[0], -1)
        planes = ((along[n : n + 1] @ flat).reshape(shape[1], -1) for n in range(len(x)))
        found = [across[n * run : (n + 1) * run] @ plane for n, plane in enumerate(planes)]
        return np.reshape(found, (len(x), run, *shape[2:]))
