"""Vehicles in one file, at a least distance from each other and otherwise free.

`effects` is (step, ...) for one vehicle. `behind` counts, for each step, those far enough back.
"""

import math

import numpy as np

from tablier.fem.arrays import Array, Indices


def best_so_far(effects: Array) -> Array:
    """The greatest of the first 0, 1, 2, ... rows, and never less than zero."""
    # Within blocks, then from block to block: many times quicker than accumulate on this axis.
    size, rest = math.isqrt(len(effects)) + 1, effects.shape[1:]
    best = np.zeros((size, size, *rest), dtype=effects.dtype)
    rows = best.reshape(-1, *rest)[: len(effects) + 1]
    rows[1:] = effects
    for step in range(1, size):
        np.maximum(best[:, step - 1], best[:, step], out=best[:, step])
    for block in range(1, size):
        np.maximum(best[block - 1, -1], best[block], out=best[block])
    return rows


def totals(effects: Array, behind: Indices, count: int | None) -> list[Array]:
    """The best total with the leading vehicle at each step: for 1, 2, ... or any number."""
    if count is None:
        found, best = (
            effects.copy(),
            np.zeros((len(effects) + 1, *effects.shape[1:]), effects.dtype),
        )
        for step, back in enumerate(behind.tolist()):
            found[step] += best[back]
            np.maximum(best[step], found[step], out=best[step + 1])
        return [found]
    tables = [effects]
    while len(tables) < count:
        tables.append(best_so_far(tables[-1])[behind])
        tables[-1] += effects
    return tables


def chosen_steps(effects: Array, behind: Indices, count: int | None) -> list[int]:
    """Where the vehicles stand for the greatest total of one response (step,)."""
    tables = totals(effects[:, None], behind, count)
    steps, room = [], len(effects)
    while tables and tables[-1][:room].max(initial=0) > 0:
        steps.append(int(tables[-1][:room].argmax()))
        room, tables = int(behind[steps[-1]]), tables[:-1] if count else tables
    return steps
