"""Array types, for the layers that do not see the finite elements."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self, TypeVar

import numpy as np

from tablier.fem.arrays import Array, Indices, Mask

__all__ = ["Array", "Batch", "Indices", "Mask", "bisected", "picked"]

_Values = TypeVar("_Values", Array, Mask)


@dataclass(frozen=True, eq=False)
class Batch:
    """Many like things, as arrays that share their first axes. Indexing takes some of them."""

    def __getitem__(self, which: Any) -> Self:
        parts = ((entry.name, getattr(self, entry.name)) for entry in fields(self))
        return replace(
            self, **{name: v[which] for name, v in parts if isinstance(v, np.ndarray | Batch)}
        )

    def followed_by(self, others: Sequence[Self]) -> Self:
        """Along the first axis. What is no array is taken from this one."""
        joined: dict[str, Any] = {}
        for entry in fields(self):
            own, *rest = (getattr(batch, entry.name) for batch in (self, *others))
            if isinstance(own, Batch):
                joined[entry.name] = own.followed_by(rest)
            elif isinstance(own, np.ndarray):
                joined[entry.name] = np.concatenate([own, *rest])
        return replace(self, **joined)


def picked(values: _Values, index: Indices) -> _Values:
    """One entry of the last axis for each of the others."""
    spread = np.broadcast_to(values, (*index.shape, values.shape[-1]))
    return np.take_along_axis(spread, index[..., None], axis=-1)[..., 0]


def bisected(
    too_low: Callable[[Array], Mask], low: Array, high: Array, steps: int
) -> tuple[Array, Array]:
    """Closer bounds of many positive roots at once. Each step takes their geometric mean."""
    for _ in range(steps):
        middle = np.sqrt(low * high)
        short = too_low(middle)
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return low, high
