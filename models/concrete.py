"""Concrete in time: its strength, its shrinkage and its creep. Days count from its casting."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tablier.models.arrays import Array
from tablier.models.errors import InputError
from tablier.models.materials import french_tensile_strength, mean_tensile_strength

LONG_TERM = math.inf
# By class: s of (3.2), αds1 and αds2 of (B.11), and α of (B.9). EN 1992-1-1:2004.
_CEMENTS = {"S": (0.38, 3, 0.13, -1), "N": (0.25, 4, 0.12, 0), "R": (0.20, 6, 0.11, 1)}


@dataclass(frozen=True, kw_only=True)
class AgeingConcrete(ABC):
    fc: float
    final_modulus: float  # instantaneous, at 28 days
    known_strengths: Mapping[float, float]
    mean_radius: float  # area over perimeter
    given_shrinkage: float | None
    given_creep: float | None
    humidity: float  # per cent

    def strength(self, day: float) -> float:
        """No gain is counted past 28 days. The law keeps between the strengths that are known."""
        if day >= 28:
            return self.fc
        known = self.known_strengths.items()
        reached = max((strength for age, strength in known if age <= day + 1e-9), default=0.0)
        ahead = min((strength for age, strength in known if age >= day - 1e-9), default=self.fc)
        if reached and (reached >= ahead or day <= 3):
            return reached
        return min(max(self._young_strength(day), reached), ahead)

    @abstractmethod
    def _young_strength(self, day: float) -> float: ...

    @abstractmethod
    def tensile_strength(self, day: float) -> float: ...

    @abstractmethod
    def modulus(self, day: float) -> float: ...

    @abstractmethod
    def shrinkage(self, day: float) -> float:
        """What has taken place by then."""

    @abstractmethod
    def creep(self, loaded: float, day: float) -> float:
        """φ(t, t0)."""

    @abstractmethod
    def _final_creep(self, loaded: Array) -> Array:
        """By the age at loading."""

    @abstractmethod
    def _creep_growth(self, days: Array) -> Array: ...

    def creep_by_age(self, loaded: Array, days: Array) -> Array:
        """φ so many days after loading at some ages. A given value is for loading at 28 days."""
        final = self._final_creep(loaded)
        if self.given_creep is not None:
            final = final * self.given_creep / self._final_creep(np.array(28.0))
        return final * self._creep_growth(np.maximum(days, 0))


@dataclass(frozen=True, kw_only=True)
class Bpel91Concrete(AgeingConcrete):
    def _young_strength(self, day: float) -> float:
        """BPEL 91, 2.1,2."""
        start, rate = (4.76, 0.83) if self.fc <= 40 else (1.40, 0.95)
        return self.fc * day / (start + rate * day)

    def tensile_strength(self, day: float) -> float:
        return french_tensile_strength(self.strength(day))

    def modulus(self, day: float) -> float:
        return self.final_modulus * math.cbrt(self.strength(day) / self.fc)

    def progress(self, days: float) -> float:
        """r(t), with the mean radius in cm. BPEL 83, 2.1,5."""
        return 1.0 if days == LONG_TERM else days / (days + 900 * self.mean_radius)

    def shrinkage(self, day: float) -> float:
        """By default that of the south-east of France, the greater of the code's two."""
        final = 3e-4 if self.given_shrinkage is None else self.given_shrinkage
        return final * self.progress(day)

    def creep(self, loaded: float, day: float) -> float:
        """Ev = Ei / 3, reached as √t / (√t + 5 √rm). BPEL 91, 2.1,52."""
        final = 2.0 if self.given_creep is None else self.given_creep
        return (
            final if day == LONG_TERM else final * float(self._creep_growth(np.array(day - loaded)))
        )

    def _final_creep(self, loaded: Array) -> Array:
        """Kfl = Ke + Kc K(t1), without the restraint of the bars. BPEL 91, annex 1."""
        air = (120 - self.humidity) / 30 + 2 / 3 * (100 - self.humidity) / (
            20 + 100 * self.mean_radius
        )
        return 0.4 + air * 100 / (100 + loaded)

    def _creep_growth(self, days: Array) -> Array:
        return np.asarray(np.sqrt(days) / (np.sqrt(days) + 50 * math.sqrt(self.mean_radius)))


class Bpel83Concrete(Bpel91Concrete):
    def _young_strength(self, day: float) -> float:
        """BPEL 83, 2.1,2."""
        return min(0.685 * math.log10(day + 1), 1) * self.fc


@dataclass(frozen=True, kw_only=True)
class EurocodeConcrete(AgeingConcrete):
    """Drying from the day it is cast. EN 1992-1-1:2004."""

    cement: str = "N"

    def hardening(self, day: float) -> float:
        """βcc. (3.2)."""
        return math.exp(_CEMENTS[self.cement][0] * (1 - math.sqrt(28 / day)))

    def _young_strength(self, day: float) -> float:
        """3.1.2(5) and (6)."""
        strength = self.hardening(day) * (self.fc + 8) - 8
        if day <= 3 or strength <= 0:
            raise InputError(
                f"concrete.fc_at: needs the strength at {day:g} days, which EN 1992-1-1, 3.1.2(5) "
                "leaves to tests"
            )
        return strength

    def _maturity(self, day: float) -> float:
        return (self.strength(day) + 8) / (self.fc + 8)

    def tensile_strength(self, day: float) -> float:
        """(3.4)."""
        return self._maturity(day) * mean_tensile_strength(self.fc)

    def modulus(self, day: float) -> float:
        """(3.5)."""
        return float(self.final_modulus * self._maturity(day) ** 0.3)

    def _shrinkage_by_law(self, day: float) -> float:
        """(3.8) to (3.13), and (B.11)."""
        size, age = 2000 * self.mean_radius, min(day, 1e12)
        dryness = 1.55 * (1 - (self.humidity / 100) ** 3)
        _, first, second, _ = _CEMENTS[self.cement]
        drying = 0.85e-6 * (220 + 110 * first) * math.exp(-second * (self.fc + 8) / 10) * dryness
        drying *= np.interp(size, [100, 200, 300, 500], [1, 0.85, 0.75, 0.7])
        own = 2.5e-6 * (self.fc - 10) * (1 - math.exp(-0.2 * math.sqrt(age)))
        return float(drying * age / (age + 0.04 * size**1.5) + own)

    def shrinkage(self, day: float) -> float:
        if self.given_shrinkage is None:
            return self._shrinkage_by_law(day)
        return (
            self.given_shrinkage * self._shrinkage_by_law(day) / self._shrinkage_by_law(LONG_TERM)
        )

    def _final_creep(self, loaded: Array) -> Array:
        """(B.2) to (B.5), and (B.9)."""
        size, strong = 2000 * self.mean_radius, min(35 / (self.fc + 8), 1)
        air = (1 + (1 - self.humidity / 100) / (0.1 * math.cbrt(size)) * strong**0.7) * strong**0.2
        age = np.maximum(loaded * (9 / (2 + loaded**1.2) + 1) ** _CEMENTS[self.cement][3], 0.5)
        return np.asarray(air * 16.8 / math.sqrt(self.fc + 8) / (0.1 + age**0.2))

    def _creep_growth(self, days: Array) -> Array:
        """(B.7) and (B.8)."""
        size, strong = 2000 * self.mean_radius, min(35 / (self.fc + 8), 1)
        delay = 1.5 * (1 + (0.012 * self.humidity) ** 18) * size + 250 * strong**0.5
        return np.asarray((days / (min(delay, 1500 * strong**0.5) + days)) ** 0.3)

    def creep(self, loaded: float, day: float) -> float:
        """(B.1)."""
        final = (
            self._final_creep(np.array(loaded)) if self.given_creep is None else self.given_creep
        )
        return float(final * self._creep_growth(np.array(min(day - loaded, 1e12))))
