"""The frame of each phase, as a part of the whole deck's."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tablier.fem.arrays import Array, Indices, Mask, Sparse, sparse
from tablier.fem.frame import ALONG, TURN, UP, FrameModel
from tablier.models.beam.model import BeamModel, Case
from tablier.models.section.slices import Properties
from tablier.models.stages.stage import Equipment, Phase


class Site:
    """What all the phases share: the whole frame, and the points at which weights act."""

    def __init__(self, model: BeamModel) -> None:
        self.model, x = model, model.stations.x
        gauss, lengths = model.load_points
        order = np.argsort(np.r_[gauss, np.unique(x)])
        self.x = np.r_[gauss, np.unique(x)][order]
        self.lengths = np.r_[lengths, 0 * np.unique(x)][order]
        self._on_points = model.deflection_operator(self.x)
        self._on_stations = model.deflection_operator(x)

    def node(self, x: float) -> int:
        return int(np.abs(self.model.nodes - x).argmin())

    def foot(self, x: float) -> int:
        """The node that a support there holds."""
        final = self.model.feet[self.model.deck.support_x == x]
        return int(final[0]) if len(final) else self.node(x)

    def weights_of(self, case: Case) -> Array:
        return 1.0 * np.bincount(np.searchsorted(self.x, case.x), -case.loads[:, 1], len(self.x))

    def equipment(self, load: Equipment) -> Array:
        start, end = load.x
        if start < end:
            return np.asarray(load.weight * self.lengths * (self.x > start) * (self.x < end))
        distance = np.where(self.lengths > 0, np.inf, np.abs(self.x - start))
        return np.asarray(load.weight * (np.arange(len(self.x)) == distance.argmin()))

    def followers(self, phase: Phase, at_stations: bool = False) -> Sparse:
        """From displacements to deflections. Wet concrete follows the tips that it hangs from."""
        stations = self.model.stations
        x, probe = (stations.x, stations.probe) if at_stations else (self.x, self.x)
        operator = self._on_stations if at_stations else self._on_points
        for start, end in phase.runs(phase.wet):
            hung, tips = (probe >= start) & (probe <= end), phase.tips((start, end))
            first, last = (3 * self.node(tip) for tip in (tips[0], tips[-1]))
            share = (x - start) / (end - start)
            values, columns = [1 - share, share], [first + UP, last + UP]
            if len(tips) == 1:
                values, columns = [1 + 0 * x, x - tips[0]], [first + UP, first + TURN]
            rows = np.arange(len(x))
            own = sparse(np.array(values) * hung, rows, np.array(columns)[:, None], operator.shape)
            operator = sparse(1.0 * ~hung, rows, rows, (len(x), len(x))) @ operator + own
        return operator

    def averaged(self, values: Array) -> Array:
        """From (..., station) to (..., member)."""
        between = (values[..., :-1] + values[..., 1:]) / 2
        return self.model.integral(between) / np.diff(self.model.nodes)

    def strains(self, locked: Array, slope: Array, stiffness: Array) -> Array:
        """From N and M about z = 0 (channel, 2, station) to deformations (channel, member, 3).

        `slope` is dM/dx, for Simpson's rule. `stiffness` are E times the three moments of area.
        """
        middle = (locked[..., :-1] + locked[..., 1:]) / 2
        middle[:, 1] += (slope[:, :-1] - slope[:, 1:]) * np.diff(self.model.stations.x) / 8
        samples = np.array([locked[..., :-1], middle, locked[..., 1:]])
        return self.model.deformations(
            samples[:, :, 0], samples[:, :, 1], Properties.of(*stiffness)
        )


@dataclass(frozen=True, eq=False)
class Structure:
    """The part of the whole frame that stands."""

    site: Site
    phase: Phase
    members: Mask
    nodes: Indices
    held: Array  # the stiffness of the supports: (node of the whole frame, freedom)
    on_points: Sparse
    on_stations: Sparse

    @staticmethod
    def of(site: Site, phase: Phase) -> "Structure":
        """A piece that nothing holds along x is held at its first support, which takes no force."""
        model = site.model
        held = np.zeros(model.frame.fixed.shape)
        for piece in phase.pieces:
            holds = [(site.foot(h.x), h.support) for h in phase.holds_under(piece)]
            for node, support in holds:
                assert support
                held[node] = support.stiffnesses
            if not any(held[node, ALONG] for node, _ in holds):
                held[holds[0][0], ALONG] = np.inf
        piers = held[model.frame.members[len(model.middles) :, 0], UP] > 0
        members = np.r_[phase.hard[phase.stretch(model.middles)], piers]
        nodes = np.unique(model.frame.members[members])
        return Structure(
            site, phase, members, nodes, held, site.followers(phase), site.followers(phase, True)
        )

    @cached_property
    def standing(self) -> Mask:
        """The stations in hardened concrete."""
        return self.phase.hard[self.phase.stretch(self.site.model.stations.probe)]

    def nodal(self, weights: Array) -> Array:
        """From (channel, point) to (channel, node, freedom)."""
        return np.asarray(-weights @ self.on_points).reshape(len(weights), -1, 3)

    def frame(self, stiffness: Array, piers: Array | float) -> FrameModel:
        """`piers` are their moduli, over that of the whole frame."""
        whole, own, count = self.site.model.frame, Properties.of(*stiffness), stiffness.shape[1]
        offsets, held = whole.offsets.copy(), self.held[self.nodes]
        offsets[:count, :, 1] = (
            own.centroid[:, None] - whole.nodes[whole.members[:count], 1]
        ).round(10)
        return replace(
            whole,
            nodes=whole.nodes[self.nodes],
            members=np.searchsorted(self.nodes, whole.members[self.members]),
            offsets=offsets[self.members],
            area=np.r_[own.area / whole.modulus, piers * whole.area[count:]][self.members],
            inertia=np.r_[own.inertia / whole.modulus, piers * whole.inertia[count:]][self.members],
            fixed=np.isinf(held),
            springs=np.where(np.isinf(held), 0, held),
        )
