"""The forces of pure diffusion across each cut: what the anchors put in, less beam theory.

On an open section they follow from statics alone. Round a closed cell they are shared as by the
least energy in shear, which a grid of finite volumes gives, and gives both at once.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from tablier.fem.arrays import Sparse, diagonal, sparse
from tablier.models.anchorage.block import Block, Y, Z
from tablier.models.anchorage.panels import Panels
from tablier.models.arrays import Array, Batch

_OUT_OF_PLANE = 1e-4  # the stiffness of a wall across its plane, over that along it


def _overlaps(ranges: Array, lines: Array) -> Array:
    """(range, interval)."""
    return np.asarray(
        np.maximum(np.minimum(ranges[:, 1:], lines[1:]) - np.maximum(ranges[:, :1], lines[:-1]), 0)
    )


@dataclass(frozen=True, eq=False)
class Diffusion(Batch):
    """By cut, then for a unit force in each anchor: what the lesser side puts on the greater."""

    shear: Array  # Vx, along x
    normal: Array  # Nt, positive in compression
    flow: Array  # of beam theory, per metre along x
    unit_flow: Array  # the same under a unit shear force: by cut alone


class _Volumes:
    def __init__(self, panels: Panels) -> None:
        lines, cuts = panels.lines, panels.cuts
        self.shape = len(lines[Y]) - 1, len(lines[Z]) - 1
        index, parts = np.arange(np.prod(self.shape)).reshape(self.shape), []
        for axis in (Y, Z):
            own = np.flatnonzero(cuts.axis == axis)
            lengths = _overlaps(cuts.ends[own], lines[1 - axis])
            cut, across = np.nonzero(lengths > 1e-7)
            line = np.searchsorted(lines[axis], cuts.at[own][cut])
            turned, sizes = (index if axis == Y else index.T), np.diff(lines[axis])
            cells = turned[line - 1, across], turned[line, across]
            parts.append([own[cut], *cells, lengths[cut, across], sizes[line - 1], sizes[line]])
        cut, before, after, length, first, second = map(np.concatenate, zip(*parts, strict=True))
        faces, size = np.arange(len(cut)), (len(cut), index.size)
        self._axis, self._conductance = cuts.axis[cut], 2 * length / (first + second)
        self._steps = sparse(1, faces, before, size) - sparse(1, faces, after, size)
        self._halves = sparse(first / 2, faces, before, size) + sparse(
            second / 2, faces, after, size
        )
        self.to_cuts: Sparse = sparse(1, cut, faces, (len(cuts.at), len(cut)))

    def flux(self, sources: Array, along: int | None = None) -> Array:
        """Through each face, from sources (cell, case) that add up to nothing."""
        from scipy.sparse.linalg import splu

        weak = np.where((self._axis == along) | (along is None), 1, _OUT_OF_PLANE)
        conducted = diagonal(self._conductance * weak) @ self._steps
        matrix = (self._steps.T @ conducted).tocsr()
        free = np.flatnonzero(matrix.diagonal())[1:]
        potential = splu(matrix[free][:, free].tocsc()).solve(sources[free])
        return np.asarray(conducted[:, free] @ potential)

    def shear_in_cells(self, flows: Array, axis: int) -> Array:
        return np.asarray(self._halves.T @ (flows * (self._axis == axis)[:, None]))


def by_statics(block: Block, panels: Panels) -> Diffusion:
    volumes, (y, z) = _Volumes(panels), panels.lines
    boxes = shapely.box(y[:-1, None], z[:-1], y[1:, None], z[1:]).ravel()
    parts = shapely.intersection(boxes, block.section.polygon)
    areas, centres = shapely.area(parts)[:, None], np.zeros((len(boxes), 2))
    centres[areas[:, 0] > 0] = shapely.get_coordinates(shapely.centroid(parts[areas[:, 0] > 0]))
    wide, tall = (_overlaps(block.plates[..., axis], panels.lines[axis]) for axis in (Y, Z))
    plates = (wide[:, :, None] * tall[:, None]).reshape(len(wide), -1).T
    plates /= plates.sum(axis=0)
    stress, gain = block.beam_stress(centres) * areas
    flows = volumes.flux(-np.column_stack([gain, block.shear_gain(centres)[:, None] * areas]))
    normal = np.zeros((len(panels.cuts.at), len(wide)))
    for axis in (Y, Z):
        left = plates * block.directions[:, axis] - volumes.shear_in_cells(flows[:, :-1], axis)
        left -= left.sum(axis=0) * areas / areas.sum()
        own = panels.cuts.axis == axis
        normal[own] = (volumes.to_cuts @ volumes.flux(left, axis))[own]
    shear = volumes.to_cuts @ volumes.flux(plates * block.directions[:, 2] - stress)
    across = volumes.to_cuts @ flows
    return Diffusion(shear, normal, across[:, :-1], across[:, -1])


def by_panels(block: Block, panels: Panels, whole: Diffusion) -> Diffusion:
    """The same, but that the study across a web takes it alone, with the anchors that it holds."""
    shear, normal, cuts = whole.shear.copy(), whole.normal.copy(), panels.cuts
    low, high = panels.plates[..., Y].T
    for index, panel in enumerate(panels.listed):
        if panel.kind == "across_web":
            (start, end), own = panels.webs[index - len(panels.listed)], cuts.panel == index
            share, lever = (cuts.at[own, None] - start) / (end - start), (low + high - start - end)
            passed = np.clip((cuts.at[own, None] - low) / (high - low), 0, 1)
            linear = share - 3 * lever / (end - start) * share * (1 - share)
            held = ((low + high) / 2 > start) & ((low + high) / 2 < end)
            shear[own] = held * block.directions[:, 2] * (passed - linear)
            normal[own] = held * block.directions[:, Y] * (passed - share**2 * (3 - 2 * share))
    return Diffusion(shear, normal, whole.flow, whole.unit_flow)
