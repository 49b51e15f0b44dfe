"""Lines that follow the principal stresses of a plane field, evenly spaced."""

from collections.abc import Iterator

import numpy as np
from scipy.ndimage import map_coordinates

from tablier.models.arrays import Array

_APART = 4  # in steps of the grid
_FAINT = 0.004  # of the greatest stress, under which a direction means little


def _traced(stresses: Array, seed: Array, scale: Array, turn: float, faint: float) -> Array:
    """Both ways from a seed, in steps of the grid."""
    here, heading, points = np.array([seed, seed], float), np.zeros((2, 2)), []
    going = np.ones(2, bool)
    for count in range(3 * max(stresses.shape)):
        xx, tt, xt = (map_coordinates(part, (here + heading / 2).T, order=1) for part in stresses)
        angle = np.arctan2(2 * xt, xx - tt) / 2 + turn
        step = np.column_stack([np.cos(angle), np.sin(angle)]) / scale
        step /= 2 * np.linalg.norm(step, axis=1, keepdims=True)
        along = (step * heading).sum(axis=1) if count else np.array([1, -1])
        going &= (np.hypot(xx - tt, 2 * xt) > faint) & (np.abs(along) > 0.18)
        if not going.any():
            break
        heading = step * np.sign(along)[:, None]
        here = here + heading
        points.append(np.where(going[:, None], here, np.nan))
    ahead, back = np.reshape(points, (-1, 2, 2)).swapaxes(0, 1)
    line = np.vstack([back[::-1], seed, ahead])
    return np.asarray(line[~np.isnan(line[:, 0])])


def trajectories(stresses: Array, low: Array, high: Array, greater: bool) -> Iterator[Array]:
    """`stresses` is (column, row, xx tt xt) on a regular grid between two corners."""
    size = np.array(stresses.shape[:2])
    scale, parts = (high - low) / (size - 1), np.moveaxis(stresses, -1, 0)
    taken, faint = np.zeros(size, bool), _FAINT * np.abs(stresses).max()
    columns = np.arange(_APART, size[0], 2 * _APART)
    for column in columns if greater else columns[::-1]:
        for row in range(_APART // 2, size[1], 2 * _APART if greater else _APART):
            if taken[
                max(column - _APART, 0) : column + _APART, max(row - _APART + 1, 0) : row + _APART
            ].any():
                continue
            line = _traced(
                parts, np.array([column, row]), scale, 0 if greater else np.pi / 2, faint
            )
            if len(line) > 4:
                taken[tuple(line.round().astype(int).clip(0, size - 1).T)] = True
                yield low + line.clip(0, size - 1) * scale
