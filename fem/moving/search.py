"""The extremes of every moving load at every point, worked in blocks to bound the memory."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from tablier.fem.arrays import Array, Indices, one_blas_thread
from tablier.fem.moving.base import MovingLoad, Surfaces

T = TypeVar("T")
_BLOCK = 128
_MOST_THREADS = 4  # each holds a block of surfaces


def extremes(loads: Sequence[MovingLoad], surfaces: Surfaces) -> dict[str, Array]:
    """By action: (least or greatest, response, point)."""
    return {
        name: found
        for load in loads
        for name, found in zip(load.names, load.extremes(surfaces), strict=True)
    }


def cores() -> int:
    return (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    ) or 1


def in_blocks(work: Callable[[Indices], T], points: Indices) -> Iterator[T]:
    """In order, on as many threads as OMP_NUM_THREADS allows."""
    allowed = os.environ.get("OMP_NUM_THREADS", "")
    pool = ThreadPoolExecutor(
        min(
            cores(),
            _MOST_THREADS,
            int(allowed) if allowed.isdecimal() and int(allowed) else cores(),
        )
    )
    try:
        with one_blas_thread():
            yield from pool.map(
                work, (points[start : start + _BLOCK] for start in range(0, len(points), _BLOCK))
            )
    finally:
        pool.shutdown(cancel_futures=True)


def extremes_in_blocks(
    loads: Sequence[MovingLoad],
    surfaces: Callable[[Indices], Surfaces],
    points: Indices,
    progress: Callable[[float], None],
) -> dict[str, Array]:
    """As `extremes`, where `surfaces` gives those of a few of the points at a time."""
    parts = []
    for part in in_blocks(lambda block: extremes(loads, surfaces(block)), points):
        parts.append(part)
        progress(min(len(parts) * _BLOCK / len(points), 1))
    return {name: np.concatenate([part[name] for part in parts], axis=-1) for name in parts[0]}
