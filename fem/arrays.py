"""Array types."""

import functools
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Array: TypeAlias = NDArray[np.floating[Any]]
Indices: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Sparse: TypeAlias = "csr_array[Any, tuple[int, int]]"


def sparse(values: Any, rows: Any, columns: Any, shape: tuple[int, int]) -> Sparse:
    """A sparse matrix from entries that broadcast together. Repeated entries add up."""
    from scipy.sparse import csr_array

    values, rows, columns = np.broadcast_arrays(values, rows, columns)
    kept = values != 0
    return csr_array((values[kept].astype(float), (rows[kept], columns[kept])), shape=shape)


def diagonal(values: Array) -> Sparse:
    index = np.arange(len(values))
    return sparse(values, index, index, (len(values), len(values)))


def stack(blocks: list[Sparse]) -> Sparse:
    """The blocks one under the other."""
    from scipy.sparse import csr_array, vstack

    return csr_array(vstack(blocks, format="csr"))


@functools.cache
def _blas() -> Any:
    """Finding the libraries takes as long as a small search, so it is done once, with scipy's."""
    import scipy.linalg  # noqa: F401
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def one_blas_thread() -> AbstractContextManager[Any]:
    """For blocks that are too small to share out, or that are already on threads of their own."""
    limit: AbstractContextManager[Any] = _blas().limit(limits=1)
    return limit
