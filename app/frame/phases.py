"""The actions on a frame under each of its profiles, and their combinations, on either model.

An envelope is (least or greatest, response, point).
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tablier.checks.combination import Combination, Term
from tablier.checks.factors import ACCIDENTAL, EQU, QUASI_PERMANENT, ULS, Actions
from tablier.frame.problem import FrameProblem
from tablier.models.arrays import Array
from tablier.models.frame.geometry import SIDES, Frame, Transition
from tablier.models.frame.history import Effects, History, Structure
from tablier.models.frame.loading import Part, lasting_actions
from tablier.models.frame.profile import Profile
from tablier.models.frame.traffic import FOOTWAY_AXLE, TrafficLoad
from tablier.models.phrase import Phrase
from tablier.models.traffic.en1991 import En1991

Envelopes = dict[str, Array]
AT_FAILURE = (ULS, ACCIDENTAL)
_GROWING = ("creep", "shrinkage")
_WHEEL = 0.4  # the width of road on which one stands


def widest(envelopes: Sequence[Array]) -> Array:
    return np.array(
        [np.min([e[0] for e in envelopes], axis=0), np.max([e[1] for e in envelopes], axis=0)]
    )


def _or_none(envelope: Array) -> Array:
    return widest([envelope, 0 * envelope])


def merged(found: Sequence[Mapping[str, Array]]) -> Envelopes:
    """An action that several tables of traffic name takes the worst of them."""
    names = dict.fromkeys(name for own in found for name in own)
    return {name: widest([own[name] for own in found if name in own]) for name in names}


@dataclass(frozen=True, eq=False)
class Phase:
    """The frame under one of its profiles."""

    problem: FrameProblem
    name: str
    frame: Frame

    @property
    def profile(self) -> Profile:
        return self.problem.profiles[self.name]

    @cached_property
    def _planned(self) -> list[TrafficLoad | Phrase]:
        own = (entry for entry in self.problem.entries if entry.profile == self.name)
        return [
            load
            for entry in own
            for load in self.problem.fleet.loads(entry, self.frame, self.profile)
        ]

    @property
    def loads(self) -> list[TrafficLoad]:
        return [load for load in self._planned if isinstance(load, TrafficLoad)]

    @property
    def missing(self) -> list[Phrase]:
        return [reason for reason in self._planned if isinstance(reason, Phrase)]

    @cached_property
    def lasting(self) -> dict[str, list[Part]]:
        return lasting_actions(self.frame, self.profile, self.problem.fills)

    def spread(self, y: Array) -> Array:
        return self.profile.spread(y, self.frame.thickness["slab"] / 2)

    def transition_spread(self, slab: Transition, y: Array) -> Array:
        return self.profile.spread(y, slab.buried + slab.slab.thickness / 2)

    @property
    def thrusted(self) -> list[str]:
        """The sides on which a wheel can stand on the fill, with no transition slab under it."""
        (low, high), slabs = self.profile.carriageway, self.frame.transitions
        return [
            side
            for side in SIDES
            if side not in slabs or max(slabs[side].y[0] - low, high - slabs[side].y[1]) >= _WHEEL
        ]

    @cached_property
    def actions(self) -> Actions:
        problem, loads, thermal = self.problem, self.loads, self.problem.study.thermal
        creep = ["creep"] * (problem.choices.weight_creep == "counted")
        whole, own = (
            problem.choices.permanent_factors == "whole",
            [e for e in problem.entries if e.profile == self.name],
        )
        return Actions(
            permanent=["permanent"] if whole else ["self_weight", *creep, *self.lasting],
            settlements=[] if whole else ["shrinkage"],
            thermal=["thermal"] if thermal.gradient or thermal.uniform else [],
            load_models=[
                n
                for n in En1991.LOAD_MODELS
                if any(n in load.behind and not load.is_vehicle for load in loads)
            ],
            vehicles=list(
                dict.fromkeys(name for load in loads if load.is_vehicle for name in load.behind)
            ),
            footway_share=max((entry.code.footway_share for entry in own), default=1),
            frequent=[name for load in loads if load.frequent for name in load.behind],
        )

    @cached_property
    def combinations(self) -> dict[str, Combination]:
        rules = self.problem.rules
        found = rules.factors.combinations(self.actions) if rules else {}
        if found and any(
            FOOTWAY_AXLE in load.behind for load in self.loads
        ):  # EN 1990:2002, (6.11b)
            lasting = found[QUASI_PERMANENT]
            terms = (Term(FOOTWAY_AXLE, 1), *lasting.alternatives.get("T", ()))
            found[ACCIDENTAL] = Combination(ACCIDENTAL, lasting.permanent, {FOOTWAY_AXLE: terms})
        return {name: combination for name, combination in found.items() if name != EQU}

    def to_combine(self, fixed: Mapping[str, Array]) -> Envelopes:
        """Creep and shrinkage come with time, so they count only where they are adverse."""
        choices, found = self.problem.choices, dict(fixed)
        if choices.permanent_factors == "each":
            found |= {name: _or_none(fixed[name]) for name in _GROWING if name in fixed}
        names = [name for name in ("self_weight", *_GROWING, *self.lasting) if name in fixed]
        found["permanent"] = np.sum([found[name] for name in names], axis=0)
        if self.actions.thermal:  # EN 1991-1-5:2003, (6.3) and (6.4)
            gradient, uniform = (
                _or_none(fixed.get(n, 0 * found["permanent"])) for n in ("gradient", "temperature")
            )
            found["thermal"] = widest(
                [gradient + choices.omega_N * uniform, choices.omega_M * gradient + uniform]
            )
        return found


@dataclass(frozen=True, eq=False)
class Loaded:
    """A phase on one model."""

    phase: Phase
    fixed: Envelopes
    nominal: Effects  # of all the permanent actions, in the long term
    behind: Envelopes  # the traffic on the backfill

    def effects(self, on_slab: Envelopes) -> Envelopes:
        """Traffic stands on the slab or behind one wall."""
        return self.phase.to_combine(self.fixed) | merged([on_slab, self.behind])


class Life:
    def __init__(self, problem: FrameProblem, structure: Structure) -> None:
        self._problem, self.history = (
            problem,
            History(structure, problem.materials, problem.choices),
        )
        thermal, history = problem.study.thermal, self.history
        self._own = history.own()
        self._heat = history.solved(
            history.thermal(thermal.gradient or (), thermal.uniform or ()), history.brief
        )

    def _behind(self, phase: Phase) -> Iterator[Envelopes]:
        frame, history, ka = phase.frame, self.history, self._problem.fills.mean_ka
        names = [(load, name) for load in phase.loads for name, ways in load.behind.items() if ways]
        for side, other in (SIDES, SIDES[::-1]):
            if side in phase.thrusted:
                parts = [
                    Part(load.on_backfill(name, frame, phase.profile, ka, side), (0, 1))
                    for load, name in names
                ]
                solved = history.solved({side: parts}, replace(history.brief, held=other))[side]
                yield from (
                    {name: history.envelope([one])}
                    for (_, name), one in zip(names, solved, strict=True)
                )

    def under(self, phase: Phase) -> Loaded:
        history = self.history
        permanent = self._own | history.solved(phase.lasting, history.lasting)
        (total, _), *others = (pair for parts in permanent.values() for pair in parts)
        for effects, part in others:
            total = total.plus(effects, part.nominal)
        fixed = {name: history.envelope(parts) for name, parts in (permanent | self._heat).items()}
        return Loaded(phase, fixed, total, merged(list(self._behind(phase))))
