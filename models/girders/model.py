"""A shell slab on offset beams, and the cuts that give each girder's forces."""

from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from tablier.fem.arrays import Array, Indices, Sparse, sparse
from tablier.fem.cuts import Cuts, SidedGrid
from tablier.fem.model import RX, RY, UX, UY, UZ, Beams, Pad, ShellModel
from tablier.models.girders.layout import Girders
from tablier.models.materials import ElasticMaterial
from tablier.models.slab.actions import FixedAction, SelfWeight
from tablier.models.slab.mesh import MeshPlan
from tablier.models.slab.model import SlabModel
from tablier.models.traffic.base import Spans


class GirdersModel(SlabModel):
    """The bearings hold the girders up and nothing else, so they can act at the slab's nodes."""

    def __init__(self, girders: Girders, material: ElasticMaterial, plan: MeshPlan) -> None:
        self.girders = girders
        super().__init__(girders.slab, material, plan)
        self.sided = SidedGrid(self.grid, np.arange(self.grid.size))

    def columns(self, stations: Array) -> Indices:
        return np.asarray(np.abs(self.stations[:, None] - stations).argmin(axis=0))

    @cached_property
    def lattice(self) -> Indices:
        return np.arange(self.grid.size).reshape(self.grid.x.shape)

    @cached_property
    def rows(self) -> Indices:
        return np.asarray(np.abs(self.grid.y[:, None] - self.girders.y).argmin(axis=0))

    @cached_property
    def axes(self) -> Indices:
        """The nodes over each girder: (girder, column)."""
        return self.lattice[:, self.rows].T

    @cached_property
    def _crossed(self) -> Indices:
        return self.columns(np.array(self.girders.cross_beams.stations))

    @cached_property
    def _sections(self) -> tuple[Array, Array]:
        return self.girders.sections((self.stations[:-1] + self.stations[1:]) / 2)

    def _beams(self) -> Beams:
        girders, (sections, level), cross = self.girders, self._sections, self.girders.cross_beams
        lines = [self.axes, self.lattice[self._crossed, self.rows[0] : self.rows[-1] + 1]]
        ends = [np.stack([line[:, :-1], line[:, 1:]], axis=-1).reshape(-1, 2) for line in lines]
        sections, level = np.tile(sections, (len(girders.y), 1)), np.tile(level, len(girders.y))
        if count := len(ends[1]):
            own = cross.section * [1, 1, 1, girders.torsion_share] / girders.stiffer
            sections = np.vstack([sections, np.tile(own, (count, 1))])
            level = np.r_[level, np.full(count, -(cross.depth + girders.thickness) / 2)]
        arms = np.multiply.outer(np.column_stack([level, level]), np.eye(3)[UZ])
        return Beams(np.vstack(ends), arms, girders.stiffer * sections)

    @property
    def seats(self) -> Indices:
        """The node over each bearing: (support, girder)."""
        return self.axes[:, self.columns(self.deck.support_stations)].T

    def _shell(self) -> ShellModel:
        pairs = zip(self.seats.ravel(), self.deck.bearings, strict=True)
        return ShellModel(
            nodes=self.points,
            quads=self.grid.quads,
            thickness=np.full(len(self.grid.quads), self.girders.thickness),
            modulus=self.material.modulus,
            poisson=self.material.poisson,
            fixed=self.held_in_plane(),
            pads=tuple(Pad(np.array([node]), np.ones(1), b.stiffness) for node, b in pairs),
            beams=self._beams(),
        )

    def regions(self) -> Indices:
        column, row = np.divmod(self.grid.quads[:, 0], len(self.grid.y))
        bay, panel = (
            np.searchsorted(*pair, "right") for pair in ((self.rows, row), (self._crossed, column))
        )
        return np.asarray(bay + (len(self.rows) + 1) * panel)

    @cached_property
    def _sided_volumes(self) -> Array:
        grid = self.sided.grid
        low, high = (np.full(1, edge) for edge in self.deck.sides)
        _, y, width = grid.strips(low, high, low[:, None])
        slab = grid.lines(y, *grid.ends(y), width, np.zeros(len(y), int), 1).toarray()
        volumes = self.girders.thickness * slab.reshape(grid.x.shape)
        lengths = np.linalg.norm(np.diff(self.points[self.axes], axis=1), axis=2)
        volumes[:, self.rows] += (lengths * self._sections[0][:, 0] / 2).T.repeat(2, axis=0)
        for column, carried in zip(self._crossed, self.girders.cross_volumes().T, strict=True):
            for side in np.clip([2 * column - 1, 2 * column], 0, len(volumes) - 1):
                volumes[side, self.rows] += carried / 2
        return np.asarray(volumes.ravel())

    def own_volumes(self) -> Array:
        return np.asarray(np.bincount(self.sided.parents, self._sided_volumes), float)

    def sided_loads(self, action: FixedAction) -> Array:
        """As the cuts take them. A cross-beam's weight is on neither side of its own cut."""
        split = copy(self)
        split.grid = self.sided.grid
        if not isinstance(action, SelfWeight):
            return self.sided.loads(action.unit_weights(split), self.grid.size)
        loads = self.sided.loads(self._sided_volumes, self.grid.size)
        nodes = self.axes[:, self._crossed]
        loads[:, nodes, UZ] += self.girders.cross_volumes() / 2
        for column, side in ((0, 1), (len(self.stations) - 1, 0)):  # an end has one side
            at = self._crossed == column
            loads[side, nodes[:, at], UZ] += self.girders.cross_volumes()[:, at] / 2
            loads[1 - side, nodes[:, at], UZ] = 0
        return loads

    def whole_spans(self, weights: Array) -> Spans:
        return super().spans(weights)

    def spans(self, weights: Array) -> Spans:
        """For the slab: a length as great as its width, without the girders. Fascicule 61, 5.51."""
        whole, girders = self.whole_spans(weights), self.girders
        lengths = np.minimum(np.ptp(girders.y), whole.lengths)
        bare = self.material.unit_weight * len(girders.y) * self._sections[0][:, 0].min()
        return replace(
            whole, lengths=lengths, weights=(whole.weights / whole.lengths - bare) * lengths
        )

    def _cuts(self, slab_part: Indices, shares: Array, level: Array) -> Cuts:
        count, grid = len(self.rows), self.grid
        of_beams = np.full(len(self.shell.beams.ends), -1)
        of_beams[: count * (len(grid.x) - 1)] = np.arange(count).repeat(len(grid.x) - 1)
        jumps = np.r_[self.columns(self.deck.support_stations), self._crossed]
        return Cuts(
            model=self.shell,
            column=np.arange(grid.size) // len(grid.y),
            part=np.r_[slab_part, of_beams],
            shares=shares,
            origins=self.points[self.axes] + np.multiply.outer(level, np.eye(3)[UZ]),
            headings=grid.curvature * grid.nodes[self.axes, 0],
            jumps=np.isin(np.arange(len(grid.x)), jumps),
        )

    @cached_property
    def cuts(self) -> Cuts:
        """Through each girder with its share of slab, about their common centroid."""
        edges, y = self.girders.edges, self.grid.nodes[:, 1]
        inside = 1.0 * ((y > edges[:-1, None] - 1e-7) & (y < edges[1:, None] + 1e-7))
        part = np.searchsorted(edges[1:-1], y[self.grid.quads].mean(axis=1))
        return self._cuts(
            part, inside / inside.sum(axis=0), self.girders.composite(self.stations)[0]
        )

    @cached_property
    def bare_cuts(self) -> Cuts:
        """Through the girders alone."""
        level = np.tile(self.girders.sections(self.stations)[1], (len(self.rows), 1))
        none = np.zeros((len(self.rows), self.grid.size))
        return self._cuts(np.full(len(self.grid.quads), -1), none, level)

    def movements(self) -> Sparse:
        """From the displacements to the slide of each soffit from its girder's first bearing, and
        to its rotation: (slide or rotation, support, girder)."""
        nodes, size = self.seats, self.shell.fixed.size
        heading = self.grid.curvature * self.grid.nodes[nodes, 0]
        cos, sin, rows = (
            np.cos(heading),
            np.sin(heading),
            np.arange(nodes.size).reshape(nodes.shape),
        )
        drop = self.girders.line.top + self.girders.thickness / 2
        columns = 6 * nodes + np.array([UX, UY, RX, RY])[:, None, None]
        turn, shape = np.array([0 * cos, 0 * cos, sin, -cos]), (2 * nodes.size, size)
        slide = np.array([cos, sin, 0 * cos, 0 * cos]) + drop * turn
        found = sparse(slide, rows, columns, shape) - sparse(
            slide[:, :1], rows, columns[:, :1], shape
        )
        return found + sparse(turn, rows + nodes.size, columns, shape)
