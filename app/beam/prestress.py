"""The tendons of a beam: their losses, and their effects at each time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tablier.beam.analysis import BeamAnalysis
from tablier.beam.construction import LAST, OPENING, Construction
from tablier.beam.stage_losses import StagedLosses
from tablier.beam.tendon_layout import member_of
from tablier.models.arrays import Array
from tablier.models.beam.model import Case, Effects
from tablier.models.concrete import LONG_TERM
from tablier.models.errors import InputError
from tablier.models.prestress.losses import Losses


@dataclass(frozen=True, eq=False)
class Time:
    name: str  # "stressing", "opening" or "long_term"; none without tendons
    day: float
    stress: Array  # the mean one: (station, tendon)
    secondary: Effects  # its displacements are those of the whole prestress
    instant: int = LAST  # of the construction, where there are stages


def _eves(stressings: Sequence[float], loadings: Sequence[float]) -> Iterator[float]:
    """Just before a stressing, the earlier tendons alone bear any load that came after them."""
    for earlier, later in pairwise(stressings):
        if between := [day for day in loadings if earlier <= day < later]:
            yield max(later - 1, (max(between) + later) / 2)


class BeamPrestress:
    def __init__(self, analysis: BeamAnalysis) -> None:
        self._model, problem, built = analysis.model, analysis.problem, analysis.construction
        self.member = built.member if built else member_of(problem)
        self.losses: Losses | StagedLosses | None = None
        self.times = self._by_stages(built) if built else self._in_one_go(analysis)
        slack = (self.times[-1].stress <= 0) & self.member.tendons.present
        for index in np.flatnonzero(slack.any(axis=0)).tolist():
            raise InputError(
                f"tendons[{index + 1}]: its losses leave it slack; look at its size against that "
                "of the section"
            )

    def _by_stages(self, built: Construction) -> list[Time]:
        listed = [("opening", built.problem.opening, OPENING), ("long_term", LONG_TERM, LAST)]
        if built.problem.tendons:
            self.losses = StagedLosses(built)
            last = self.losses.last_stressing
            listed.insert(0, ("stressing", built.building.phases[last].day, last))
        return [
            Time(
                name, day, built.course.instants[instant].stress, built.secondary(instant), instant
            )
            for name, day, instant in listed
        ]

    def _in_one_go(self, analysis: BeamAnalysis) -> list[Time]:
        problem, listed = analysis.problem, [("", LONG_TERM, self.member.tendons.z)]
        if problem.tendons:
            loads: dict[float, Array] = {}
            for action in problem.family("permanent"):
                forces = action.nominal * analysis.unit[action.name].forces[:2]
                loads[action.day] = loads.get(action.day, 0) + forces
            self.losses = losses = Losses.in_member(
                problem.tendons,
                self.member,
                problem.stations.probe,
                problem.laws,
                loads,
                lambda stresses: np.array([e.forces[:2] for e in self.effects(list(stresses))]),
            )
            days = sorted([*losses.stressing_days, *_eves(losses.stressing_days, list(loads))])
            listed = [("stressing", day, losses.stress(day, False)) for day in days]
            listed += [("opening", problem.opening, losses.stress(problem.opening, True))]
            listed += [("long_term", LONG_TERM, losses.final)]
        effects = self.effects([stress for _, _, stress in listed])
        return [Time(*entry, found) for entry, found in zip(listed, effects, strict=True)]

    @property
    def stressed_in_one_go(self) -> float | None:
        """The last day of stressing, of a deck that has no stages."""
        return self.losses.stressing_days[-1] if isinstance(self.losses, Losses) else None

    def case(self, stress: Array, modulus: float) -> Case:
        return self._model.prestressed("prestress", self.member.tendons, stress, modulus)

    def effects(self, stresses: Sequence[Array]) -> list[Effects]:
        return self._model.solve([self.case(stress, self._model.modulus) for stress in stresses])

    @property
    def reported(self) -> dict[str, Time]:
        """At the end of the stressing and in the long term, by the name of their action."""
        if not self.losses:
            return {}
        return {
            "prestress_secondary_initial": self.times[-3],
            "prestress_secondary": self.times[-1],
        }
