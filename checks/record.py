"""The record that every check returns. Its numbers are in m, MN and MPa."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from tablier.models.arrays import Array
from tablier.models.phrase import Phrase


class Figure(NamedTuple):
    """A number that enters a formula, with the unit to print it in."""

    symbol: str
    value: float
    unit: str


@dataclass(frozen=True)
class Cause:
    """The extreme that a check was made for, from which its load layout can be found."""

    effect: Literal["moment", "shear", "reaction"]
    point: int
    direction: int
    side: int  # 0 for the least value, 1 for the greatest


@dataclass(frozen=True)
class Rule:
    name: str
    clause: str
    formula: str
    unit: str  # of the demand and of the limit
    wording: str = ""  # the end of the key of its text, where a name has several


class Outcome(NamedTuple):
    """A rule applied at many places."""

    demand: Array
    limit: Array | float
    figures: dict[str, tuple[Array, str]]  # by symbol: value and unit


@dataclass(frozen=True)
class Check:
    rule: Rule
    where: Phrase
    combination: str
    demand: float
    limit: float
    figures: tuple[Figure, ...] = ()
    cause: Cause | None = None
    leading: str = ""  # the variable action that leads the combination

    def led_by(self, leading: str) -> "Check":
        return replace(self, leading=leading)

    @property
    def passed(self) -> bool:
        return bool(self.demand <= self.limit * (1 + 1e-9))

    @property
    def ratio(self) -> float | None:
        return float(self.demand / self.limit) if self.limit else None

    @property
    def severity(self) -> tuple[bool, float]:
        """Sorts checks from the safest to the worst, with or without a ratio."""
        return not self.passed, self.demand if self.ratio is None else self.ratio


def by_rule(checks: Iterable[Check]) -> dict[Rule, list[Check]]:
    groups: dict[Rule, list[Check]] = {}
    for check in checks:
        groups.setdefault(check.rule, []).append(check)
    return groups


def worst_of_each(checks: Iterable[Check]) -> list[Check]:
    """The worst check of each rule."""
    return [max(group, key=lambda check: check.severity) for group in by_rule(checks).values()]
