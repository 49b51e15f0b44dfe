"""One comparison with a reference."""

import math
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    quantity: str
    reference: float
    ours: float
    tolerance: float | None  # None where the reference is shown, and is known not to hold
    source: str
    absolute: bool = False  # the tolerance is relative otherwise
    beside: float | None = None  # from raw input, where `ours` starts from printed figures

    @property
    def difference(self) -> float:
        return self.ours - self.reference if self.absolute else self.ours / self.reference - 1

    @property
    def met(self) -> bool:
        return self.tolerance is None or abs(self.difference) <= self.tolerance


def observed_order(values: Sequence[float]) -> float:
    """The rate of convergence shown by three meshes, each twice as fine as the one before."""
    coarse, middle, fine = values
    return math.log2(abs((middle - coarse) / (fine - middle)))
