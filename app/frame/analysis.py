"""The plane model under every action, with Guyon-Massonnet's sharing of the traffic."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from tablier.fem.errors import AnalysisError
from tablier.fem.moving import search
from tablier.fem.moving.base import SIGNS, Layout, MovingLoad, Surfaces
from tablier.fem.moving.wheels import RunningSurface
from tablier.frame.phases import AT_FAILURE, Envelopes, Life, Loaded, Phase, merged
from tablier.frame.problem import FrameProblem
from tablier.models.arrays import Array
from tablier.models.frame.geometry import Frame
from tablier.models.frame.influence import FrameInfluence
from tablier.models.frame.loading import Loading, Strip
from tablier.models.frame.plane import MIX, MOMENT, PlaneFrame
from tablier.models.frame.plates import Plate, Shared

STEP = 0.04
_ANY_WIDTH = 100  # the plane model does not see where a load stands across


def margin(phases: list[Phase]) -> float:
    """Of fill beyond the supports, on which a wheel can still spread onto them."""
    return 0.5 + max(
        float(phase.spread(np.linspace(*phase.frame.sides, 41)).max()) for phase in phases
    )


@dataclass(frozen=True, eq=False)
class UnitCase:
    """A uniform load of 1 MN/m on the slab, which gives the length that sags."""

    forces: Array
    deflections: Array
    zero: float  # the x of the first zero of the moment


class PlanePhase:
    def __init__(self, analysis: "PlaneAnalysis", loaded: Loaded) -> None:
        self.loaded, self.phase, self._analysis = loaded, loaded.phase, analysis
        phase, stations = self.phase, analysis.model.stations
        self._ordinates = analysis.lines[1].repeat(2, axis=0)
        self.surface = self._surface(phase.spread)
        on_frame, found = self._search(self.surface)
        self._moving = [on_frame] * len(stations.x)  # by station
        for side, slab in phase.frame.transitions.items():
            spread, rows = partial(phase.transition_spread, slab), stations.of(f"{side}_transition")
            if spread(np.zeros(1)) < phase.spread(np.zeros(1)):  # the manual has one spread for all
                moving, sharper = self._search(self._surface(spread))
                for row in rows:
                    self._moving[row] = moving
                for whole, own in zip(found, sharper, strict=True):
                    for name, envelope in own.items():
                        whole[name][..., rows] = envelope[..., rows]
        self.on_slab, self.plates = merged(found), self._plates()
        self.shared = {
            name: [plate.traffic(load) for load in phase.loads]
            for name, plate in self.plates.items()
        }
        self.plain = loaded.effects(self.on_slab) | loaded.fixed
        # In service, then at ULS.
        self.with_sharing = [
            merged([self._factored(own, load, state) for load, own in enumerate(found)])
            for state in (0, 1)
        ]
        self._effects = [loaded.effects(own) for own in self.with_sharing]
        self.combined = {
            name: c.envelope(self.effects(name)) for name, c in phase.combinations.items()
        }

    def _surface(self, spread: Callable[[Array], Array]) -> RunningSurface:
        return RunningSurface(
            self._analysis.lines[0].grid(np.array(self.phase.frame.sides)),
            spread,
            STEP * max(1, self.phase.profile.cover.thickness / 2),
            _ANY_WIDTH,
            separable=True,
        )

    def _search(self, surface: RunningSurface) -> tuple[list[MovingLoad], list[Envelopes]]:
        moving = [load.build(surface, False) for load in self.phase.loads]
        return moving, [search.extremes([load], Surfaces(self._ordinates, MIX)) for load in moving]

    def _plates(self) -> dict[str, Plate]:
        """Two transition slabs that are alike share one."""
        phase, frame, problem = self.phase, self.phase.frame, self.phase.problem
        plate = partial(
            Plate,
            angle=frame.angle,
            poisson=problem.materials.elastic.poisson,
            widened=problem.choices.plate_width == "skew",
        )
        found = {
            "slab": plate(length=self._analysis.equivalent_span, y=frame.sides, spread=phase.spread)
        }
        own = {
            slab: plate(length=slab.span, y=slab.y, spread=partial(phase.transition_spread, slab))
            for slab in frame.transitions.values()
        }
        return found | {f"{side}_transition": own[slab] for side, slab in frame.transitions.items()}

    def _factored(self, found: Mapping[str, Array], load: int, state: int) -> Envelopes:
        stations, factored = self._analysis.model.stations, Envelopes()
        for name, envelope in found.items():
            factors = np.ones(len(stations.x))
            for member, shared in (
                self.shared.items() if self.phase.problem.choices.load_sharing != "even" else ()
            ):
                own: Shared = shared[load][name]
                factors[slice(None) if member == "slab" else stations.of(member)] = own.factors[
                    state
                ]
            factored[name] = factors * envelope
        return factored

    def effects(self, combination: str) -> Envelopes:
        """Of the actions, as they enter it."""
        return self._effects[combination in AT_FAILURE]

    def layout(self, action: str, station: int, force: int, side: int) -> Layout:
        """On the slab, for the least or the greatest of one force."""
        surface = SIGNS[side] * self._ordinates[:, force, station]
        found = (
            load.layout(action, surface) for load in self._moving[station] if action in load.names
        )
        return max(found, key=lambda layout: layout.forces @ surface)


class PlaneAnalysis:
    def __init__(self, problem: FrameProblem, frame: Frame) -> None:
        self.problem, self.frame, self.model = problem, frame, PlaneFrame(frame)
        life, phases = (
            Life(problem, self.model),
            [Phase(problem, name, frame) for name in problem.profiles],
        )
        self.history, self.influence = life.history, FrameInfluence(self.model, life.history.brief)
        self.lines = self.influence.lines(margin(phases))
        self.phases = {phase.name: PlanePhase(self, life.under(phase)) for phase in phases}

    @cached_property
    def unit(self) -> UnitCase:
        frame, model = self.frame, self.model
        (effects,) = model.solve(
            [Loading([Strip("slab", frame.sides, 1 / frame.width)])], self.history.brief
        )
        forces = model.forces(effects)[:, model.stations.of("slab")]
        half, hogging = frame.span / 2, max(-forces[MOMENT, 0], 0)
        if 2 * hogging >= half**2:
            raise AnalysisError(
                "The slab does not sag under a uniform load, so Guyon-Massonnet's plate has no "
                "span. Check the soil's modulus, and the heel and the toe of the footings."
            )
        return UnitCase(forces, model.deflections(effects), half - np.sqrt(half**2 - 2 * hogging))

    @property
    def equivalent_span(self) -> float:
        return self.frame.span - 2 * self.unit.zero
