"""A frame as one shell on the members' mid-planes: its mesh, and the cells of its results.

Results are averaged across the frame over cells whose width does not follow the mesh, since the
peaks at the corners of a skew slab are singular. The first cells of a member are centred on the
face of the one that it meets.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tablier.fem.arrays import Sparse, sparse
from tablier.fem.meshing import lattice_quads, mesh_blocks
from tablier.models.arrays import Array, Indices
from tablier.models.frame.geometry import Bar, Frame

MOST_ELEMENTS = 12_000
_USUAL_ELEMENTS = 3600


def _blocks(bar: Bar, size: float) -> tuple[list[float], list[int]]:
    """Their bounds, and the odd number of elements in each. Those round a face are finer."""
    joints = [2 * bar.faces[0], *(2 * face - bar.length for face in bar.faces[1:])]
    bounds = [0, *joints, bar.length]
    bounds = bounds if np.diff(bounds).min() > 0.02 else [0, bar.length]
    sizes = [size] if len(bounds) == 2 else [size / 3, size, size / 3]
    sizes = [size / 3] * (len(bounds) - 1) if len(bar.faces) == 1 else sizes  # a footing is short
    return bounds, [
        2 * int(length / own / 2) + 1 for length, own in zip(np.diff(bounds), sizes, strict=True)
    ]


@dataclass(frozen=True, eq=False)
class ShellPlan:
    frame: Frame
    size: float
    averaging: float
    along: Mapping[str, tuple[list[float], list[int]]]
    cells: int  # across the frame
    rows_in_cell: int

    @staticmethod
    def of(frame: Frame, size: float | None, averaging: float) -> "ShellPlan":
        area, depth = (
            sum(b.length * frame.breadth(b) for b in frame.bars.values()),
            frame.thickness["slab"],
        )
        size = size or max(min(depth, frame.span / 16), math.sqrt(area / _USUAL_ELEMENTS))
        cells = max(round(frame.width / max(averaging * depth, size)), 2)
        along = {name: _blocks(bar, size) for name, bar in frame.bars.items()}
        return ShellPlan(
            frame, size, averaging, along, cells, max(round(frame.width / cells / size), 1)
        )

    def coarser(self) -> "ShellPlan":
        return ShellPlan.of(self.frame, 2 * self.size, self.averaging)

    @property
    def elements(self) -> int:
        return (
            self.cells * self.rows_in_cell * sum(sum(counts) for _, counts in self.along.values())
        )


@dataclass(frozen=True, eq=False)
class Panel:
    """The shell of one bar."""

    bar: Bar
    x: Array  # of its columns of nodes, along the bar
    nodes: Indices  # (column, row)
    elements: Indices  # (column, row)
    kept: Indices  # the columns of elements that are not inside a joint
    points: Indices  # (kept column, cell)

    @property
    def centres(self) -> Array:
        return ((self.x[:-1] + self.x[1:]) / 2)[self.kept]


class ShellMesh:
    def __init__(self, plan: ShellPlan) -> None:
        self.plan, frame, rows = plan, plan.frame, plan.cells * plan.rows_in_cell
        self.along_walls = np.array([math.cos(frame.angle), frame.sine, 0]).round(15)
        self.square = np.cross(self.along_walls, [0, 0, 1])  # to the walls, towards the right one
        self.y = np.linspace(*frame.sides, rows + 1)
        columns = {}
        for name, (bounds, counts) in plan.along.items():
            corners = np.stack(np.meshgrid(bounds, frame.sides, indexing="ij"), axis=-1)
            x = mesh_blocks(corners, counts, [rows])[:, 0, 0]
            # gmsh leaves 1e-12 on its nodes, which would make every element a kind of its own.
            columns[name] = np.interp(x, bounds, np.r_[0, np.cumsum(counts)]).round()
            columns[name] = np.interp(columns[name], np.r_[0, np.cumsum(counts)], bounds)
        places = np.vstack(
            [
                self.place(frame.bars[n], x[:, None], self.y).reshape(-1, 3)
                for n, x in columns.items()
            ]
        )
        _, first, index = np.unique(
            places.round(7) + 0.0, axis=0, return_index=True, return_inverse=True
        )
        self.nodes, self.panels, quads = places[first], dict[str, Panel](), list[Indices]()
        self.point_count, numbers = 0, index.reshape(-1, rows + 1)
        for name, x in columns.items():
            bar, own, numbers = frame.bars[name], numbers[: len(x)], numbers[len(x) :]
            middles = (x[:-1] + x[1:]) / 2
            clear = (middles > bar.faces[0] - 1e-6) & (middles < (*bar.faces, np.inf)[1] + 1e-6)
            kept = np.flatnonzero(clear | ~clear.any())
            elements = sum(map(len, quads)) + np.arange(len(middles) * rows).reshape(-1, rows)
            points = self.point_count + np.arange(len(kept) * plan.cells).reshape(-1, plan.cells)
            self.panels[name], self.point_count = (
                Panel(bar, x, own, elements, kept, points),
                self.point_count + points.size,
            )
            quads.append(own.ravel()[lattice_quads(*own.shape)])
        self.quads = np.vstack(quads)

    def place(self, bar: Bar, x: Array, y: Array) -> Array:
        """In space: (..., xyz)."""
        drift = y * self.along_walls[0] / self.along_walls[1]
        (x0, z0), (dx, dz) = bar.start, bar.along
        return np.stack(np.broadcast_arrays(x0 + dx * x + drift, y, z0 + dz * x), axis=-1)

    def inward(self, bar: Bar) -> Array:
        return np.asarray(bar.inside[0] * self.square + [0, 0, bar.inside[1]])

    def by_element(self, values: Mapping[str, object]) -> Array:
        return np.concatenate(
            [
                np.repeat([np.asarray(values[n], float)], p.elements.size, axis=0)
                for n, p in self.panels.items()
            ]
        )

    def by_point(self, values: Mapping[str, object]) -> Array:
        return np.concatenate(
            [
                np.repeat([np.asarray(values[n], float)], p.points.size, axis=0)
                for n, p in self.panels.items()
            ]
        )

    @property
    def axes(self) -> Array:
        """Along the road and square to it, or down a wall and along it. The outer face is up."""
        level, upright = [(1, 0, 0), (0, 1, 0)], [(0, 0, -1), self.along_walls]
        bars = self.plan.frame.bars
        return self.by_element(
            {
                n: [*(upright if b.part == "walls" else level), -self.inward(b)]
                for n, b in bars.items()
            }
        )

    @property
    def cell_y(self) -> Array:
        return (
            self.y.reshape(-1)[:: self.plan.rows_in_cell][:-1]
            + np.ptp(self.y) / self.plan.cells / 2
        )

    @property
    def cell_means(self) -> Sparse:
        """(point, element)."""
        panels, count = self.panels.values(), self.plan.rows_in_cell
        elements = np.concatenate([panel.elements[panel.kept].ravel() for panel in panels])
        return sparse(
            1 / count,
            np.arange(len(elements)) // count,
            elements,
            (self.point_count, len(self.quads)),
        )
