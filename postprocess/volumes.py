"""Zones of tension inside a solid, by pyvista. Runs in the renderer's process."""

from typing import Any

import numpy as np
import pyvista as pv

from tablier.models import units
from tablier.postprocess.figures import Volume

SIZE = 1400, 860  # pixels
SHADES = (("#e6a817", 0.3), ("#e0601a", 0.6), ("#a50f15", 1.0))  # each at twice the last level


def levels(picture: Volume) -> list[float]:
    first = float(f"{max(picture.level / units.factor(picture.unit), 1e-6):.1g}")
    return [first * 2**rank for rank in range(len(SHADES))]


def add(plotter: Any, picture: Volume) -> None:
    used, cells = np.unique(picture.cells, return_inverse=True)
    bricks = {pv.CellType.HEXAHEDRON: cells.reshape(-1, 8)}
    grid: Any = pv.UnstructuredGrid(bricks, picture.points[used])
    grid["value"] = picture.values[used] / units.factor(picture.unit)
    plotter.add_mesh(grid, color="#b8bcc2", opacity=0.12)
    edges = grid.extract_feature_edges(20, non_manifold_edges=False, manifold_edges=False)
    plotter.add_mesh(edges, color="#333333", line_width=1.5, lighting=False)
    for level, (colour, opacity) in zip(levels(picture), SHADES, strict=True):
        zone = grid.clip_scalar(scalars="value", value=level, invert=False)
        if zone.n_cells:
            plotter.add_mesh(zone, color=colour, opacity=opacity, ambient=0.35)
    for (y0, z0), (y1, z1) in picture.plates:
        plotter.add_mesh(pv.Box((-0.025, 0, y0, y1, z0, z1)), color="#2b4a6f", ambient=0.3)
    plotter.window_size = list(SIZE)
    plotter.enable_parallel_projection()
    view, (low, high) = np.array([-0.75, -1.0, 0.42]), np.reshape(grid.bounds, (3, 2)).T
    middle = (low + high) / 2
    plotter.camera_position = [tuple(middle + 20 * view), tuple(middle), (0, 0, 1)]
    right = np.cross([0, 0, 1], view) / np.hypot(*view[:2])
    up = np.cross(view / np.linalg.norm(view), right)
    wide, tall = (np.ptp(grid.points @ axis) for axis in (right, up))
    plotter.camera.parallel_scale = 0.58 * max(tall, wide * SIZE[1] / SIZE[0])
