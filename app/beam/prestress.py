"""The tendons of a beam: their losses, and their effects at each time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tablier.beam.analysis import BeamAnalysis
from tablier.models.arrays import Array
from tablier.models.beam.model import Case, Effects
from tablier.models.concrete import LONG_TERM
from tablier.models.errors import InputError
from tablier.models.member import Member, Tendons
from tablier.models.prestress.losses import Losses


@dataclass(frozen=True, eq=False)
class Time:
    name: str  # "stressing", "opening" or "long_term"; none without tendons
    day: float
    stress: Array  # the mean one: (station, tendon)
    secondary: Effects  # its displacements are those of the whole prestress


def _member(analysis: BeamAnalysis) -> Member:
    tendons, stations = analysis.problem.tendons, analysis.problem.stations
    x, inside = stations.probe, stations.inside
    columns = np.zeros((4, len(x), len(tendons)))
    for index, tendon in enumerate(tendons):
        # Bond fails over twice the transfer length, within which the area is already reduced.
        transfer = tendon.transfer_length
        anchored = tendon.developed(inside, 2 * transfer) / np.maximum(
            tendon.developed(inside, transfer), 1e-12
        )
        share = tendon.developed(inside, transfer) * tendon.along_axis(x)
        columns[:, :, index] = (
            share,
            tendon.profile.z(stations.x),
            tendon.profile.slope(x),
            anchored,
        )
    return Member(analysis.model.shape, Tendons.of([t.bundle for t in tendons], *columns))


class BeamPrestress:
    def __init__(self, analysis: BeamAnalysis) -> None:
        self._model, problem = analysis.model, analysis.problem
        self.member = _member(analysis)
        self.losses: Losses | None = None
        listed = [("", LONG_TERM, self.member.tendons.z)]
        if problem.tendons:
            loads: dict[float, Array] = {}
            for action in problem.family("permanent"):
                forces = action.nominal * analysis.unit[action.name].forces[:2]
                loads[action.day] = loads.get(action.day, 0) + forces
            self.losses = losses = Losses(
                problem.tendons,
                self.member,
                problem.stations.probe,
                problem.laws,
                loads,
                lambda stresses: np.array([e.forces[:2] for e in self.effects(list(stresses))]),
            )
            slack = (losses.final <= 0) & self.member.tendons.present
            for index in np.flatnonzero(slack.any(axis=0)).tolist():
                raise InputError(
                    f"tendons[{index + 1}]: its losses leave it slack; look at its size against "
                    "that of the section"
                )
            listed = [
                ("stressing", day, losses.stress(day, False)) for day in losses.stressing_days
            ]
            listed += [("opening", problem.opening, losses.stress(problem.opening, True))]
            listed += [("long_term", LONG_TERM, losses.final)]
        effects = self.effects([stress for _, _, stress in listed])
        self.times = [Time(*entry, found) for entry, found in zip(listed, effects, strict=True)]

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
