"""The shell model of a slab, and how its reactions are grouped."""

from dataclasses import dataclass

import numpy as np
import shapely

from tablier.fem.arrays import Array, Indices, Mask, Sparse, sparse
from tablier.fem.grid import DeckGrid
from tablier.fem.model import RZ, UX, UY, UZ, Pad, ShellModel
from tablier.fem.moving.wheels import RunningSurface
from tablier.fem.shell import tributary_areas
from tablier.models.materials import ElasticMaterial
from tablier.models.slab.deck import SlabDeck
from tablier.models.slab.mesh import MeshPlan
from tablier.models.traffic.base import Spans, Traffic

# A rigid line's reaction is singular at the corners, so it is summed over lengths of about this
# many thicknesses, and of no less than an eighth of the line.
_PART_THICKNESSES, _MOST_PARTS = 4, 8


@dataclass(frozen=True)
class Reaction:
    support: int  # from 0
    y: float
    kind: str  # "bearing", "line" (a whole one) or "part" (of a line)
    length: float = 0.0  # of a part, along the line


def area_shares(grid: DeckGrid, area: shapely.Polygon) -> Array:
    """Each node's share of a force spread evenly over a convex area."""
    forces = grid.polygon(shapely.get_coordinates(area)[:-1])
    return np.asarray(forces / forces.sum())


class SlabModel:
    """A flat plate: the mid-planes of parts of different thickness are taken as one."""

    def __init__(self, deck: SlabDeck, material: ElasticMaterial, plan: MeshPlan) -> None:
        self.deck, self.material, self.plan = deck, material, plan
        self.grid = plan.grid(deck)
        self.stations = plan.along.nodes
        self.shell = self._shell()

    @property
    def points(self) -> Array:
        """The true places of the nodes."""
        x, y, z = self.grid.nodes.T
        return np.column_stack([self.grid.in_plan(x, y), z])

    def regions(self) -> Indices:
        """A number for each element, which changes where the moments jump."""
        return self.deck.zone(self.grid.nodes[self.grid.quads, 1].mean(axis=1))

    def held_in_plane(self) -> Mask:
        """Three restraints, at the two ends of the axis, that no vertical load or tendon loads."""
        fixed, middle = np.zeros((self.grid.size, 6), dtype=bool), len(self.grid.y) // 2
        first, last = (self.support_nodes(support)[middle] for support in (0, -1))
        chord = np.abs(self.points[last] - self.points[first])
        fixed[first, [UX, UY]] = fixed[last, UY if chord[UX] > chord[UY] else UX] = True
        return fixed

    def _shell(self) -> ShellModel:
        deck, grid, material = self.deck, self.grid, self.material
        fixed = np.zeros((grid.size, 6), dtype=bool)
        fixed[:, [UX, UY, RZ]] = True  # no load acts in the plane
        for support in deck.line_supports:
            fixed[self.support_nodes(support), UZ] = True
        pads = []
        for bearing in deck.bearings:
            shares = area_shares(grid, deck.spread(bearing.x, bearing.y, bearing.size))
            nodes = np.flatnonzero(shares > 1e-9)
            pads.append(Pad(nodes, shares[nodes] / shares[nodes].sum(), bearing.stiffness))
        return ShellModel(
            nodes=self.points,
            quads=grid.quads,
            thickness=deck.thickness(grid.nodes[grid.quads, 1].mean(axis=1)),
            modulus=material.modulus,
            poisson=material.poisson,
            fixed=fixed,
            pads=tuple(pads),
        )

    def own_volumes(self) -> Array:
        """That each node carries."""
        volumes = tributary_areas(self.shell) * self.shell.thickness[:, None]
        return np.asarray(np.bincount(self.grid.quads.ravel(), volumes.ravel()), float)

    def support_nodes(self, support: int) -> Indices:
        column = int(np.abs(self.stations - self.deck.support_stations[support]).argmin())
        return column * len(self.grid.y) + np.arange(len(self.grid.y))

    def running_surface(self, grid: DeckGrid, traffic: Traffic) -> RunningSurface:
        """Wheels spread at 45° down to the mid-plane. EN 1991-2:2003, 4.3.6."""

        def spread(y: Array) -> Array:
            return traffic.roadway.surfacing + self.deck.thickness(y) / 2

        steps = traffic.step_along, traffic.step_across
        return RunningSurface(grid, spread, *steps, self.deck.support_stations)

    def spans(self, weights: Array) -> Spans:
        """With what each span carries of some nodal weights."""
        columns = weights.reshape(self.grid.x.shape).sum(axis=1)
        reach = np.r_[
            self.stations[0], (self.stations[:-1] + self.stations[1:]) / 2, self.stations[-1]
        ]
        before = np.interp(self.deck.support_stations, reach, np.r_[0, np.cumsum(columns)])
        return Spans(np.array(self.deck.spans), np.diff(before), float(np.ptp(self.deck.ends)))

    def reactions(self) -> tuple[list[Reaction], Sparse, Sparse]:
        """The reactions to report, and their weights on the fixed nodes and on the pads."""
        deck, y = self.deck, self.grid.y
        listed = [Reaction(bearing.support, bearing.y, "bearing") for bearing in deck.bearings]
        rows, nodes, weights = [np.zeros(0, int)], [np.zeros(0, int)], [np.zeros(0)]
        reach = np.r_[y[0], (y[:-1] + y[1:]) / 2, y[-1]]
        for support in deck.line_supports:
            length = deck.support_line(support).length
            wished = round(length / _PART_THICKNESSES / deck.mean_thickness())
            count = min(max(wished, 2), _MOST_PARTS)
            cuts = np.linspace(y[0], y[-1], count + 1)
            shares = np.diff(np.clip(reach, cuts[:-1, None], cuts[1:, None])) / np.diff(reach)
            rows.append(np.repeat(len(listed) + np.arange(count + 1), len(y)))
            nodes.append(np.tile(self.support_nodes(support), count + 1))
            weights.append(np.r_[np.ones(len(y)), shares.ravel()])
            listed.append(Reaction(support, 0.0, "line"))
            middles = ((cuts[:-1] + cuts[1:]) / 2).round(9).tolist()
            listed += [Reaction(support, middle, "part", length / count) for middle in middles]
        pads = np.arange(len(deck.bearings))
        entries = np.concatenate(weights), np.concatenate(rows), np.concatenate(nodes)
        of_nodes = sparse(*entries, (len(listed), self.grid.size))
        return listed, of_nodes, sparse(1.0, pads, pads, (len(listed), len(pads)))
