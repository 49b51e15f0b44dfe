"""The stress of every tendon at every station through time, iterated with the secondary effects."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from tablier.fem.errors import AnalysisError
from tablier.models.arrays import Array, Mask
from tablier.models.concrete import LONG_TERM
from tablier.models.member import Member
from tablier.models.prestress.friction import Anchored, anchored
from tablier.models.prestress.laws import LossLaws, Surroundings
from tablier.models.prestress.tendon import Tendon

_TOLERANCE = 0.005  # MPa

# From stresses (case, station, tendon) to the secondary N and M: (case, 2, station).
Secondary = Callable[[Array], Array]


def anchored_stresses(tendons: Sequence[Tendon], x: Array) -> tuple[list[Anchored], Array, Array]:
    """With the stresses (station, tendon) after friction, and after draw-in."""
    found = [anchored(tendon) for tendon in tendons]
    first, second = (
        np.reshape([np.interp(x, a.x, getattr(a, name)) for a in found], (-1, len(x))).T
        for name in ("after_friction", "after_draw_in")
    )
    return found, first, second


class Losses:
    """Arrays are (station, tendon).

    `loads` are the N and M (2, station) of the permanent loads, by the day that they start to
    act. Those of a day follow its stressing, and earlier ones act with the first stressing.
    """

    def __init__(
        self,
        tendons: Sequence[Tendon],
        member: Member,
        x: Array,
        laws: LossLaws,
        loads: Mapping[float, Array],
        secondary: Secondary,
    ) -> None:
        self._tendons, self._member, self._laws = tendons, member, laws
        self._days = np.array([tendon.day for tendon in tendons])
        self.stressing_days: list[float] = np.unique(self._days).tolist()
        self.anchored, self.after_friction, self.after_draw_in = anchored_stresses(tendons, x)
        self._loads = {day: self._concrete_stress(forces) for day, forces in loads.items()}
        self.at_stressing = self.final = self.after_draw_in
        for _ in range(100):
            before = np.array([self.at_stressing, self.final])
            self._update(secondary)
            if np.abs([self.at_stressing, self.final] - before).max() < _TOLERANCE:
                return
        raise AnalysisError(
            "The losses of prestress do not converge. Look at the size of the tendons against "
            "that of the section."
        )

    def _concrete_stress(self, forces: Array, stress: Array | None = None) -> Array:
        """At the level of each tendon, on the net section."""
        member = self._member
        axial, moment = member.about_datum(forces, stress)
        return member.net.stress(axial, moment).at(member.tendons.z)

    def _shares(self, stressed: Mask) -> Array:
        """Of the shortening on one day of stressing, that each tendon undergoes."""
        jacked = sum(t.bundle.count for t, on in zip(self._tendons, stressed, strict=True) if on)
        pretensioned = [tendon.bundle.pretensioned for tendon in self._tendons]
        own = np.where(pretensioned, 1.0, self._laws.own_share(jacked))
        return np.where(stressed, own, self._days < self._days[stressed][0])

    def _update(self, secondary: Secondary) -> None:
        days, first = self.stressing_days, self.stressing_days[0]
        cases = np.array([*(self.at_stressing * (self._days == day) for day in days), self.final])
        *by_day, self._final_concrete = map(self._concrete_stress, secondary(cases), cases)
        self._final_concrete = self._final_concrete + sum(self._loads.values())
        by_day[0] = by_day[0] + sum(s for day, s in self._loads.items() if day < first)
        steps = [
            ((day, 0), s, self._shares(self._days == day))
            for day, s in zip(days, by_day, strict=True)
        ]
        steps += [
            ((day, 1), s, 1.0 * (self._days <= day))
            for day, s in self._loads.items()
            if day >= first
        ]
        steps.sort(key=lambda step: step[0])
        self._when = [when for when, _, _ in steps]
        self._concrete = np.cumsum([stress for _, stress, _ in steps], axis=0)
        bonded_modulus = [
            t.bundle.strand.modulus if t.bundle.strand else 0.0 for t in self._tendons
        ]
        self._elastic = np.array(bonded_modulus) * np.cumsum(
            [
                share * stress / self._laws.concrete.modulus(day)
                for (day, _), stress, share in steps
            ],
            axis=0,
        )
        own = [self._when.index((day, 0)) for day in self._days]
        self.at_stressing = self.after_draw_in - self._elastic[own, :, np.arange(len(own))].T
        self.final = self.initial - self.final_deferred.sum(axis=0)

    @property
    def final_deferred(self) -> Array:
        return self.deferred(LONG_TERM)

    @property
    def initial(self) -> Array:
        """After all the instantaneous losses, those of later loads included."""
        return np.asarray(self.after_draw_in - self._elastic[-1])

    @property
    def concrete_stresses(self) -> tuple[Array, Array, Array]:
        """At each tendon's level: at its stressing, under all the loads, and in the long term."""
        own = [self._when.index((day, 0)) for day in self._days]
        return (
            self._concrete[own, :, np.arange(len(own))].T,
            self._concrete[-1],
            self._final_concrete,
        )

    def deferred(self, day: float) -> Array:
        """By shrinkage, creep and relaxation up to a day: (3, station, tendon)."""
        tendons, net = self._member.tendons, self._member.net
        steel = tendons.area * tendons.bonded
        lever = (tendons.z - net.centroid[:, None]) / net.inertia[:, None]
        moment = (steel * (tendons.z - net.centroid[:, None])).sum(axis=1, keepdims=True)
        restraint = steel.sum(axis=1, keepdims=True) / net.area[:, None] + moment * lever
        losses, initial = np.zeros((3, *steel.shape)), self.initial
        for index, tendon in enumerate(self._tendons):
            if tendon.bundle.strand and tendon.day < day:
                since = self._concrete[self._when.index((tendon.day, 0)) :, :, index]
                around = Surroundings(
                    tendon.bundle.strand,
                    tendon.day,
                    initial[:, index],
                    since[-1],
                    since.max(axis=0),
                    self._final_concrete[:, index],
                    np.maximum(restraint[:, index], 0),
                )
                losses[:, :, index] = self._laws.deferred(around, day)
        return losses

    def stress(self, day: float, loaded: bool) -> Array:
        """After that day's stressing, and with `loaded` after its permanent loads too."""
        step = sum(when <= (day, int(loaded)) for when in self._when) - 1
        stress = self.after_draw_in - self._elastic[step] - self.deferred(day).sum(axis=0)
        return np.asarray(stress * (self._days <= day))
