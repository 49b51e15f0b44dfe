"""The states of a beam at each time, its steel and its checks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from tablier.beam.analysis import BeamAnalysis, Envelopes, concurrent
from tablier.beam.prestress import BeamPrestress, Time
from tablier.beam.problem import DesignRules
from tablier.checks.combination import Combination
from tablier.checks.factors import FREQUENT, QUASI_PERMANENT, REPORTED
from tablier.checks.member.code import ULTIMATE
from tablier.checks.member.sections import Sections, Webs
from tablier.checks.member.state import Envelope, Prestress, Situation, State
from tablier.checks.member.verification import Places, Verification
from tablier.checks.record import Check
from tablier.checks.zones import span_zones
from tablier.fem.frame import UP
from tablier.models.arrays import Array
from tablier.models.beam.model import AXIAL, MOMENT, SHEAR, TORQUE
from tablier.models.member import Member
from tablier.models.phrase import Phrase
from tablier.models.section.torsion import Tube, equivalent_tube


class BeamDesign:
    def __init__(
        self, analysis: BeamAnalysis, prestress: BeamPrestress, rules: DesignRules
    ) -> None:
        self._analysis, self._prestress, self.rules = analysis, prestress, rules
        problem, deck, stations = analysis.problem, analysis.problem.deck, analysis.problem.stations
        self._twisted = not problem.has_ribs
        self._order = prestress.member.tendons.packing()
        member = Member(prestress.member.shape, prestress.member.tendons.packed(self._order))
        walls = {
            name: [
                *vars(equivalent_tube(outline, rules.code.WALL_RULE)).values(),
                outline.polygon.length,
            ]
            for name, outline in problem.outlines.items()
        }
        *tube, perimeter = deck.between(
            np.array([walls[s.name] for s in deck.sections]), stations.probe
        ).T
        self._sections = Sections(
            member, Webs.of(member), Tube(*tube), rules.bars, rules.links, stations.clear
        )
        self.zone_names, self.zones = span_zones(deck.support_x, stations.x)
        places = Places(self.zones, lambda station: [self.place(station)], perimeter, stations.x)
        states = [state for time in prestress.times for state in self._states(time)]
        self.verification = Verification(rules.code, self._sections, states, places, rules.given)

    def place(self, station: int) -> Phrase:
        stations = self._analysis.problem.stations
        label, zone = stations.labels[station], self.zone_names[self.zones[station]]
        where = Phrase("where.station", place=zone, x=float(stations.x[station]))
        return Phrase("where.side", place=where, side=Phrase(f"word.{label}")) if label else where

    def _packed(self, label: str, stress: Array, secondary: Array) -> Prestress:
        return Prestress(label, np.take_along_axis(stress, self._order, axis=1), secondary[:3])

    def mean(self, time: Time) -> Prestress:
        return self._packed("Pm", time.stress, time.secondary.forces)

    def _bounds(self, time: Time) -> list[Prestress]:
        """Each has its own secondary effects."""
        stresses = self.rules.code.bounds(self._prestress.member.tendons, time.stress)
        if len(stresses) == 1 or not time.stress.size:
            return [self.mean(time)]
        effects = self._prestress.effects(list(stresses.values()))
        return [
            self._packed(*entry, e.forces)
            for entry, e in zip(stresses.items(), effects, strict=True)
        ]

    def _envelope(self, combination: Combination, effects: Envelopes) -> Envelope:
        """The tendons' stress is that under the permanent loads, unfactored."""
        total = effects[combination.name]
        weights = [term.action for term in combination.permanent]
        weights = [a.name for a in self._analysis.problem.family("permanent") if a.name in weights]
        lasting = np.sum([effects[name] for name in weights], axis=0)
        return Envelope(
            concurrent(total, MOMENT, AXIAL),
            total[:, MOMENT],
            total[:, SHEAR],
            total[:, TORQUE] * self._twisted,
            (concurrent(lasting, MOMENT, AXIAL), lasting[:, MOMENT]),
        )

    def state(
        self, time: Time, name: str, bounds: Sequence[Prestress], envelope: Envelope
    ) -> State:
        concrete, code = self._analysis.problem.laws.concrete, self.rules.code
        situation = Situation(
            time.name, time.day, concrete.strength(time.day), concrete.tensile_strength(time.day)
        )
        return State.of(
            self._sections, situation, name, code.elasticity, bounds, self.mean(time), envelope
        )

    def service_envelope(self, name: str) -> Envelope:
        return self._envelope(self._analysis.combinations[name], self._analysis.forces)

    def _states(self, time: Time) -> Iterator[State]:
        analysis, bounds = self._analysis, self._bounds(time)
        combinations, effects = (
            {name: analysis.combinations[name] for name in REPORTED},
            analysis.forces,
        )
        if time.name == "stressing":
            combinations, effects = analysis.during_construction(time.day)
        for name, combination in combinations.items():
            envelope = self._envelope(combination, effects)
            state = self.state(
                time, name, [self.mean(time)] if name in ULTIMATE else bounds, envelope
            )
            if name == FREQUENT:  # what the quasi-permanent combination leaves open does not cycle
                swing = np.diff(envelope.moment - effects[QUASI_PERMANENT][:, MOMENT], axis=0)
                other = replace(
                    envelope, moment=envelope.moment + np.maximum(swing, 0) * [[1], [-1]]
                )
                state = replace(state, cycle=self.state(time, name, bounds, other))
            yield state

    def _uplift(self) -> Iterator[Check]:
        """With the secondary reactions at opening or in the long term, whichever are worse."""
        analysis, times = self._analysis, self._prestress.times
        secondary = np.min(
            [t.secondary.reactions[UP] for t in times if t.name != "stressing"], axis=0
        )
        for index, support in enumerate(analysis.problem.deck.supports):
            if support.is_bearing:
                least = {
                    name: round(float(analysis.reactions[name][0, UP, index] + secondary[index]), 7)
                    for name in analysis.combinations
                }
                yield self.rules.factors.uplift(
                    Phrase("where.support", number=index + 1), index, least
                )

    def checks(self) -> list[Check]:
        return [*self.verification.checks(), *self._uplift()]
