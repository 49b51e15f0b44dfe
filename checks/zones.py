"""The parts of a deck for each of which one governing point is reported."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tablier.models.arrays import Array, Indices
from tablier.models.phrase import Phrase


def span_zones(supports: Array, stations: Array) -> tuple[list[Phrase], Indices]:
    """The middle half of each span is a zone, and so is what lies round each support."""
    quarters = supports[:-1, None] + np.outer(np.diff(supports), [0.25 - 1e-9, 0.75 + 1e-9])
    names = [
        Phrase("where.span" if zone % 2 else "where.support", number=zone // 2 + 1)
        for zone in range(quarters.size + 1)
    ]
    return names, np.searchsorted(quarters.ravel(), stations)


@dataclass(frozen=True, eq=False)
class Zones:
    names: Sequence[Phrase]
    of_point: Indices
    x: Array
    y: Array
    designed: bool = False

    def members(self) -> Iterator[Indices]:
        return (np.flatnonzero(self.of_point == zone) for zone in range(len(self.names)))

    def governing(self, demand: Array, limit: Array, size: Array) -> Iterator[tuple[int, ...]]:
        """The index of the worst entry in each zone that has any demand. Points are the last axis.

        Designed steel brings many points to a ratio near 1. If all pass, the one reported is that
        of the greatest `size` within 2 % of the worst ratio.
        """
        ratios = demand / np.maximum(limit, 1e-12)
        for points in self.members():
            ratio = ratios[..., points]
            if (worst := ratio.max(initial=0)) > 0:
                near = 0.98 if self.designed and worst <= 1 + 1e-9 else 1 - 1e-12
                best = np.where(ratio >= near * worst, size[..., points], -np.inf).argmax()
                *others, point = np.unravel_index(best, ratio.shape)
                yield (*map(int, others), int(points[point]))

    def place(self, point: int, face: str | None = None, layer: int | None = None) -> Phrase:
        where = self.names[self.of_point[point]]
        if face:
            where = Phrase("where.face", place=where, face=Phrase(f"word.{face}"))
        if layer:
            where = Phrase("where.layer", place=where, layer=layer)
        return self.located(where, point)

    def located(self, where: Phrase, point: int) -> Phrase:
        """A place, followed by the coordinates of a point."""
        return Phrase("where.point", place=where, x=float(self.x[point]), y=float(self.y[point]))
