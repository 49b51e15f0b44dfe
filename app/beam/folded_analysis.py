"""A finished deck as folded plates, under its permanent loads, its tendons and its traffic."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tablier.beam.analysis import BeamAnalysis, Envelopes
from tablier.beam.prestress import BeamPrestress
from tablier.fem.arrays import Array, Indices, Sparse, stack
from tablier.fem.influence import Influence
from tablier.fem.model import UZ, LoadCase
from tablier.fem.moving import search
from tablier.fem.moving.base import MovingLoad, Surfaces
from tablier.fem.moving.wheels import RunningSurface
from tablier.fem.statics import solve
from tablier.models.beam.actions import Jacking
from tablier.models.beam.model import MOMENT, SHEAR, TORQUE
from tablier.models.folded import loads
from tablier.models.folded.model import FoldedModel, Folding
from tablier.models.traffic.base import Spans

SECONDARY = "prestress_secondary"
_STEP = 0.25


@dataclass(frozen=True, eq=False)
class Pair:
    """By load: (least or greatest, ...)."""

    shell: Envelopes
    beam: Envelopes


class FoldedAnalysis:
    def __init__(self, analysis: BeamAnalysis, prestress: BeamPrestress, folding: Folding) -> None:
        self.analysis, problem = analysis, analysis.problem
        self.model = model = FoldedModel(folding, problem.material)
        self.weights = [a for a in problem.family("permanent") if not isinstance(a, Jacking)]
        self.loads = {a.name: a.nominal * loads.unit_loads(model, a) for a in self.weights}
        if problem.tendons:
            forces = prestress.member.tendons.area * prestress.times[-1].stress
            self.loads[SECONDARY] = loads.prestress(
                model, problem.tendons, problem.stations.probe, forces
            )
        cases = [LoadCase(name=name, forces=own.sum(axis=0)) for name, own in self.loads.items()]
        self.solutions = dict(zip(self.loads, solve(model.shell, cases), strict=True))
        self.forces = {n: model.cuts.solved(s, self.loads[n]) for n, s in self.solutions.items()}
        columns, sides = model.cuts.places
        self.nudged = model.x[columns] + 1e-7 * sides
        self.studied = np.sort(np.r_[folding.midspans, problem.deck.support_x[1:-1]])

    def place(self, x: Array) -> Indices:
        return np.asarray(np.abs(self.nudged[:, None] - x).argmin(axis=0))

    def station(self, x: Array) -> Indices:
        return np.asarray(np.abs(self.analysis.problem.stations.probe[:, None] - x).argmin(axis=0))

    def permanent(self, of: str) -> Array:
        """The sum over the permanent loads of one array of their solutions."""
        return np.asarray(
            np.sum([getattr(self.solutions[a.name], of) for a in self.weights], axis=0)
        )

    @cached_property
    def _influence(self) -> Influence:
        return Influence(self.model.shell)

    def _moving(self, spans: Spans, local: bool) -> list[MovingLoad]:
        """Wheels spread through the surfacing to the middle of the top slab."""
        traffic, model = self.analysis.problem.traffic, self.model
        assert traffic
        y, surfacing = model.template.y, traffic.roadway.surfacing
        top = np.min([plates.thickness[: len(y) - 1] for plates in model.middles], axis=0)
        surface = RunningSurface(
            model.sided.grid,
            lambda at: surfacing + np.interp(at, (y[:-1] + y[1:]) / 2, top) / 2,
            _STEP,
            _STEP,
            model.folding.deck.support_x,
        )
        traffic = replace(traffic, step_along=_STEP, step_across=_STEP)
        return (traffic.for_local_effects() if local else traffic).moving_loads(surface, spans)[0]

    @cached_property
    def _global(self) -> list[MovingLoad]:
        return self._moving(self.analysis.spans, False)

    def _extremes(
        self, moving: list[MovingLoad], surfaces: Array, shape: tuple[int, ...]
    ) -> Envelopes:
        found = search.extremes(moving, Surfaces.plain(surfaces))
        return {name: found[name].reshape(2, *shape) for name in self.analysis.applied}

    def _on_grid(self, responses: Sparse) -> Array:
        return self._influence.surfaces(responses)[self.model.sided.parents]

    def _section_surfaces(self, component: int, x: Array) -> Array:
        """(node, web, place)."""
        cuts = self.model.cuts
        rows = np.arange(np.prod(cuts.shape)).reshape(cuts.shape)[component][:, self.place(x)]
        through, direct = (of[rows.ravel()] for of in self._cut_responses)
        return np.asarray(self._on_grid(through) + direct.T.toarray()).reshape(-1, *rows.shape)

    @cached_property
    def _cut_responses(self) -> tuple[Sparse, Sparse]:
        return self.model.cuts.responses(self._influence, self.model.sided)

    def _by_beam(self, x: Array, mix: Array) -> Envelopes:
        analysis = self.analysis
        found = search.extremes(
            analysis.moving, Surfaces(analysis.influence.forces(self.station(x)), mix)
        )
        return {name: found[name] for name in analysis.applied}

    @cached_property
    def web_moments(self) -> Pair:
        """Of each web with its slabs, then of the whole, at the sections studied. A beam shares
        alike.
        """
        sides = [self._section_surfaces(MOMENT, self.studied + side) for side in (-1e-7, 1e-7)]
        surfaces, count = np.mean(sides, axis=0), len(self.model.template.heads)
        surfaces = np.concatenate([surfaces, surfaces.sum(axis=1, keepdims=True)], axis=1)
        mix = np.outer(np.r_[np.full(count, 1 / count), 1], np.eye(4)[MOMENT])
        shell = self._extremes(
            self._global, surfaces.reshape(len(surfaces), -1), surfaces.shape[1:]
        )
        return Pair(shell, self._by_beam(self.studied, mix))

    @property
    def faces(self) -> Array:
        """Just inside each end of each span."""
        supports = self.model.folding.deck.support_x
        return np.column_stack([supports[:-1] + 1e-7, supports[1:] - 1e-7]).ravel()

    @cached_property
    def web_shears(self) -> Pair:
        """Of each web, at `faces`. A beam adds the torque: round a box, or as a couple of ribs."""
        template, surfaces = self.model.template, self._section_surfaces(SHEAR, self.faces)
        y = template.y[template.heads] - self.analysis.model.shear_centre
        mix = np.zeros((len(y), 4))
        mix[:, SHEAR], mix[:, TORQUE] = 1 / len(y), y / (y @ y)
        if template.closed:
            feet = self.model.sections[0, template.webs[[0, -1], -1], 0]
            mix[:, TORQUE] = np.r_[-1, np.zeros(len(y) - 2), 1] / (np.ptp(y) + np.ptp(feet))
        shell = self._extremes(
            self._global, surfaces.reshape(len(surfaces), -1), surfaces.shape[1:]
        )
        return Pair(shell, self._by_beam(self.faces, mix))

    def beam_stresses(self, x: float) -> Array:
        """At each node of a section, under a unit moment."""
        gross = self.model.folding.deck.shape(np.array([x])).gross
        return np.asarray(
            (self.model.sections[self.model.columns(np.array([x]))[0], :, 1] - gross.centroid)
            / gross.inertia
        )

    @cached_property
    def distortion(self) -> Pair:
        """At each midspan: the stress at the foot of each outer web, and the shell's angle."""
        model, feet = self.model, self.model.template.webs[[0, -1], -1]
        midspans = model.folding.midspans
        rows = [
            of
            for c in model.columns(midspans).tolist()
            for of in (model.stresses_at(c)[feet], model.distortion(c))
        ]
        shell = self._extremes(self._global, self._on_grid(stack(rows)), (len(midspans), 3))
        unit = np.array([self.beam_stresses(x)[feet] for x in midspans.tolist()])
        moments = self._by_beam(midspans, np.eye(4)[[MOMENT]])
        return Pair(
            shell, {n: np.sort(m[:, 0, :, None] * unit, axis=0) for n, m in moments.items()}
        )

    def transverse(self, x: float) -> Pair:
        """At each (strip, end) of one section. The permanent loads come first, tendons apart."""
        model, (column,) = self.model, self.model.columns(np.array([x])).tolist()
        rows, shape = model.transverse_moments(column), model.template.strips.shape
        weights = -np.sum(
            [self.loads[a.name][:, model.lattice[column], UZ] for a in self.weights], axis=(0, 1)
        )
        weights /= (model.x[column + 1] - model.x[column - 1]) / 2
        own = rows @ self.permanent("joint_forces").ravel(), model.slice_moments(column) @ weights
        shell, beam = ({"permanent": np.array([m.reshape(shape)] * 2)} for m in own)
        if self.analysis.applied:
            whole, template = self.analysis.spans, model.template
            # The slab's own length and weight, for a dynamic factor. Fascicule 61, 5.51.
            lengths = np.minimum(np.ptp(template.y[template.heads]), whole.lengths)
            carried = weights[: len(template.y)].sum()
            moving = self._moving(replace(whole, lengths=lengths, weights=carried * lengths), True)
            shell |= self._extremes(
                moving, self._on_grid(rows @ self._influence.matrices.joint_forces), shape
            )
            beam |= self._extremes(moving, model.slice_surfaces(column), shape)
        return Pair(shell, beam)

    def deflected(self, action: str, x: float) -> Array:
        """The deflection of every node when a load is placed for the first web's moment."""
        surface = self._section_surfaces(MOMENT, np.array([x]))[:, 0, 0]
        layout = next(load for load in self._global if action in load.names).layout(action, surface)
        return self._influence.deflected(
            1.0 * np.bincount(self.model.sided.parents, layout.forces, len(self.model.shell.nodes))
        )
