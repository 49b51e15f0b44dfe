"""A slab that is cast on a girder, or beside its top flange, once the girder bears loads."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from tablier.models.arrays import Array, Batch, Mask
from tablier.models.concrete import AgeingConcrete
from tablier.models.section.outline import Outline
from tablier.models.section.slices import Plane, Slices


@dataclass(frozen=True, eq=False)
class Topping:
    width: float
    thickness: float
    embedded: float  # from the girder's top down to its own soffit
    concrete: AgeingConcrete
    ratio: float  # of its modulus to the girder's

    @property
    def rise(self) -> float:
        return self.thickness - self.embedded

    def joined(self, girder: Outline) -> Outline:
        soffit, half = float(girder.rings[0][:, 1].max()) - self.embedded, self.width / 2
        slab = shapely.box(-half, soffit, half, soffit + self.thickness)
        whole = shapely.union(girder.polygon, slab, grid_size=1e-9).simplify(1e-8)
        assert isinstance(whole, shapely.Polygon)
        return Outline(tuple(np.array(r.coords[:-1]) for r in (whole.exterior, *whole.interiors)))

    def on(self, girder: Slices, cast: Mask | bool = True) -> "Composite":
        """`cast` tells at which of the sections it has hardened."""
        top = girder.high[:, -1]
        cast = np.broadcast_to(cast, top.shape)
        faces = (top[:, None] + np.outer(cast, [self.rise, -self.embedded])).round(12)
        levels = np.sort(np.column_stack([girder.low, top, faces]).round(12), axis=1)
        own = girder.between(levels)
        inside = (own.low >= faces[:, 1:]) & (own.high <= faces[:, :1]) & cast[:, None]
        low, high = (inside * np.maximum(self.width - w, 0) for w in own.widths)
        return Composite(
            self, cast, faces, girder, own, replace(own, low_width=low, high_width=high)
        )


@dataclass(frozen=True, eq=False)
class Composite(Batch):
    """Girders and their topping. Plane sections hold for all that comes after its casting.

    What came before leaves a `gap`: the topping's stress is `ratio` × (the girder's + the gap).
    """

    topping: Topping
    cast: Mask
    faces: Array  # of the topping: (station, top or soffit)
    girder: Slices
    _recut: Slices  # the girder again, on the levels of `slab`
    slab: Slices

    def together(self, weight: float) -> Slices:
        """With the topping's widths times a weight."""
        low, high = np.array(self._recut.widths) + weight * np.array(self.slab.widths)
        return replace(self.slab, low_width=low, high_width=high)

    @cached_property
    def transformed(self) -> Slices:
        """The topping, as so much of the girder's concrete."""
        low, high = self.topping.ratio * np.array(self.slab.widths)
        return replace(self.slab, low_width=low, high_width=high)

    def holds(self, z: Array) -> Mask:
        """Whether some levels (station, level) lie in the topping."""
        return (z > self.faces[:, 1:]) & self.cast[:, None]

    def resultant(self, gap: Plane) -> Array:
        """N, and M about z = 0: the fictitious force of the BPEL guide, chapter 3."""
        return gap.resultant(self.transformed.whole)
