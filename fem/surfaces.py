"""The influence surfaces of a flat plate, for use on their own."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from tablier.fem import recovery, shell
from tablier.fem.arrays import Array, Sparse, sparse, stack
from tablier.fem.errors import AnalysisError
from tablier.fem.influence import Influence
from tablier.fem.model import ShellModel
from tablier.fem.moving.search import in_blocks


def _point_loads(model: ShellModel, points: Array) -> Sparse:
    """What each node takes of a unit force at each point; nothing of one that is off the plate."""
    corners = model.nodes[model.quads, :2]
    tree = shapely.STRtree([shapely.Polygon(quad) for quad in corners])
    found = tree.query(shapely.points(points), "dwithin", 1e-9)
    point, element = found[:, np.unique(found[0], return_index=True)[1]]
    local = np.zeros((len(point), 2))
    for _ in range(6):  # Newton's method on the bilinear map
        factors = 1 + local[:, None] * shell.CORNERS
        shapes, slopes = factors.prod(axis=2) / 4, factors[..., ::-1] * shell.CORNERS / 4
        miss = points[point] - np.einsum("pc,pck->pk", shapes, corners[element])
        local += np.linalg.solve(corners[element].swapaxes(1, 2) @ slopes, miss[..., None])[..., 0]
    return sparse(shapes, point[:, None], model.quads[element], (len(points), len(model.nodes)))


class InfluenceSurfaces:
    """Of w, mx, my and mxy, under a unit downward force. The plate is factorised once."""

    def __init__(self, model: ShellModel) -> None:
        self._model, self._influence = model, Influence(model)
        moments = (
            rows @ self._influence.state for rows in recovery.moment_operators(model, model.quads)
        )
        self._responses = stack([self._influence.deflections, *moments])

    def at(self, nodes: ArrayLike | None = None, single: bool = False) -> Array:
        """For some nodes, or all: (loaded node, w mx my mxy, node). `single` gives float32."""
        count = len(self._model.nodes)
        chosen = np.arange(count)[slice(None) if nodes is None else np.atleast_1d(nodes)]
        found = np.empty((count, 4, len(chosen)), np.float32 if single else float)

        def fill(block: np.ndarray) -> None:
            rows = self._responses[(count * np.arange(4)[:, None] + chosen[block]).ravel()]
            found[..., block[0] : block[-1] + 1] = self._influence.surfaces(rows, single).reshape(
                count, 4, -1
            )

        list(in_blocks(fill, np.arange(len(chosen))))
        return found

    @cached_property
    def _all(self) -> Array:
        return self.at()

    def under(self, wheels: Sequence[tuple[float, float, float]], positions: ArrayLike) -> Array:
        """Point wheels (x, y, load), moved by each (x, y): (position, w mx my mxy, node)."""
        given, moves = np.array(wheels, float), np.array(positions, float)
        if given.shape[1:] != (3,) or moves.shape[1:] != (2,):
            raise AnalysisError("Each wheel is (x, y, load), and each position (x, y).")
        each = [load * _point_loads(self._model, moves + np.array([x, y])) for x, y, load in given]
        effects = sum(each[1:], each[0]) @ self._all.reshape(len(self._all), -1)
        return np.asarray(effects).reshape(len(moves), 4, -1)
