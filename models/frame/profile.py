"""What lies on a frame in one phase of its life. y runs to the left, from its axis."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tablier.models.arrays import Array
from tablier.models.frame.geometry import Layer

Band = tuple[float, float]
_STEPS_OF_A_SLOPE = 4


@dataclass(frozen=True)
class Weight:
    """Over a band, along the whole span."""

    y: Band
    pressure: float
    factors: tuple[float, float]


@dataclass(frozen=True, eq=False, kw_only=True)
class Profile:
    carriageway: Band
    footways: Mapping[str, Band]  # by side
    platform: Band  # the top of the cover
    toes: Band  # and its foot
    finishes: Sequence[Weight]
    cover: Layer
    marston: float  # the parameter R
    cover_angle: float
    spreads: tuple[float, float]  # of a wheel, down to the cover: on the carriageway, on a footway

    def cover_shares(self) -> list[tuple[Band, float]]:
        """Of its full height, band by band."""
        found = [(self.platform, 1.0)]
        for toe, crest in zip(self.toes, self.platform, strict=True):
            edges = np.linspace(toe, crest, _STEPS_OF_A_SLOPE + 1).tolist()
            found += [
                ((min(a, b), max(a, b)), (step + 0.5) / _STEPS_OF_A_SLOPE)
                for step, (a, b) in enumerate(pairwise(edges))
                if a != b
            ]
        return found

    def spread(self, y: Array, beneath: float) -> Array:
        """By how much a wheel's contact grows on each side, with `beneath` under the cover."""
        paved = (y >= self.carriageway[0]) & (y <= self.carriageway[1])
        through = self.cover.thickness * math.tan(self.cover_angle) + beneath
        return np.where(paved, *self.spreads) + through
