"""Array types, for the layers that do not see the finite elements."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from tablier.fem.arrays import Array, Indices, Mask

__all__ = ["Array", "Batch", "Indices", "Mask", "picked"]


@dataclass(frozen=True, eq=False)
class Batch:
    """Many like things, as arrays that share their first axes. Indexing takes some of them."""

    def __getitem__(self, which: Any) -> Self:
        parts = ((entry.name, getattr(self, entry.name)) for entry in fields(self))
        return replace(
            self, **{name: v[which] for name, v in parts if isinstance(v, np.ndarray | Batch)}
        )


def picked(values: Array, index: Indices) -> Array:
    """One entry of the last axis for each of the others."""
    values = np.broadcast_to(values, (*index.shape, values.shape[-1]))
    return np.take_along_axis(values, index[..., None], axis=-1)[..., 0]
