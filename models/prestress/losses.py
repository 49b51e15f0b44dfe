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


def anchored_stresses(tendons: Sequence[Tendon], x: Array) -> tuple[list[Anchored], Array, Array]:
    """With the stresses (station, tendon) after friction and after draw-in. x may be by tendon."""
    places = np.broadcast_to(x.T, (len(tendons), len(x)))
    found = [anchored(tendon) for tendon in tendons]
    first, second = (
        np.reshape(
            [np.interp(at, a.x, getattr(a, name)) for at, a in zip(places, found, strict=True)],
            places.shape,
        ).T
        for name in ("after_friction", "after_draw_in")
    )
    return found, first, second


class Losses:
    """Arrays are (station, tendon).

    `loads` are the concrete's stresses at the tendons under the permanent loads, by the day that
    they start to act. Those of a day follow its stressing, and earlier ones act with the first
    stressing. `by_tendons` gives the same under several cases of the tendons' own stresses.
    """

    def __init__(
        self,
        tendons: Sequence[Tendon],
        x: Array,
        laws: LossLaws,
        loads: Mapping[float, Array],
        by_tendons: Callable[[Array], Array],
        restraint: Array,
    ) -> None:
        self._tendons, self._laws, self._loads, self._restraint = tendons, laws, loads, restraint
        self._days = np.array([tendon.day for tendon in tendons])
        self.stressing_days: list[float] = np.unique(self._days).tolist()
        self.anchored, self.after_friction, self.after_draw_in = anchored_stresses(tendons, x)
        self.at_stressing = self.final = self.after_draw_in
        for _ in range(100):
            before = np.array([self.at_stressing, self.final])
            self._update(by_tendons)
            if np.abs([self.at_stressing, self.final] - before).max() < _TOLERANCE:
                return
        raise AnalysisError(
            "The losses of prestress do not converge. Look at the size of the tendons against "
            "that of the section."
        )

    @staticmethod
    def in_member(
        tendons: Sequence[Tendon],
        member: Member,
        x: Array,
        laws: LossLaws,
        loads: Mapping[float, Array],
        secondary: Callable[[Array], Array],
    ) -> "Losses":
        """On the net section. `loads` and `secondary` give N and M: (..., 2, station)."""
        steel, net = member.tendons, member.net

        def at_tendons(forces: Array, stress: Array | None = None) -> Array:
            return net.stress(*member.about_datum(forces, stress)).at(steel.z)

        area, lever = steel.area * steel.bonded, steel.z - net.centroid[:, None]
        total, moment = (v.sum(axis=1, keepdims=True) for v in (area, area * lever))
        return Losses(
            tendons,
            x,
            laws,
            {day: at_tendons(forces) for day, forces in loads.items()},
            lambda cases: np.array(list(map(at_tendons, secondary(cases), cases))),
            total / net.area[:, None] + moment * lever / net.inertia[:, None],
        )

    def _shares(self, stressed: Mask) -> Array:
        """Of the shortening on one day of stressing, that each tendon undergoes."""
        jacked = sum(t.bundle.count for t, on in zip(self._tendons, stressed, strict=True) if on)
        pretensioned = [tendon.bundle.pretensioned for tendon in self._tendons]
        own = np.where(pretensioned, 1.0, self._laws.own_share(jacked))
        return np.where(stressed, own, self._days < self._days[stressed][0])

    def _update(self, by_tendons: Callable[[Array], Array]) -> None:
        days, first = self.stressing_days, self.stressing_days[0]
        cases = np.array([*(self.at_stressing * (self._days == day) for day in days), self.final])
        *by_day, self._final_concrete = by_tendons(cases)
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
        losses, initial = np.zeros((3, *self._restraint.shape)), self.initial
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
                    np.maximum(self._restraint[:, index], 0),
                )
                losses[:, :, index] = self._laws.deferred(around, day)
        return losses

    def stress(self, day: float, loaded: bool) -> Array:
        """After that day's stressing, and with `loaded` after its permanent loads too."""
        step = sum(when <= (day, int(loaded)) for when in self._when) - 1
        stress = self.after_draw_in - self._elastic[step] - self.deferred(day).sum(axis=0)
        return np.asarray(stress * (self._days <= day))
