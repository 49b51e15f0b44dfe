"""The fixed actions that every kind of deck has."""

from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import Field, StrictInt, ValidationInfo, field_validator

from tablier.checks.factors import EQU, REPORTED
from tablier.input.quantity import Quantity
from tablier.input.schema import Coordinate, Many, Name, Table, quantity_of, require, require_unique
from tablier.models.traffic.en1991 import LM1_ACCOMPANYING, LM1_FREQUENT, LM3_IN_TRAFFIC, En1991

_KINDS = ("pressure", "line", "point")
_BUILT_IN = (
    *("self_weight", "creep", "shrinkage", "gradient", "temperature"),
    *("prestress_secondary", "prestress_secondary_initial"),
    *("earth_pressure", "cover_pressure", "inner_fill", "superimposed"),
    *(*REPORTED, EQU, LM1_FREQUENT, LM1_ACCOMPANYING, LM3_IN_TRAFFIC, *En1991.LOAD_MODELS),
)

Temperatures = Annotated[
    Many[Annotated[float, Quantity("°C", -50, 50)]], Field(min_length=1, max_length=2)
]


class Thermal(Table):
    gradient: Temperatures


class Permanent(Table):
    name: Name
    pressure: Annotated[float, Quantity("kN/m²", -1000, 1000)] | None = None
    line: Annotated[float, Quantity("kN/m", -10_000, 10_000)] | None = None
    point: Annotated[float, Quantity("kN", -100_000, 100_000)] | None = None
    min: float | None = None
    max: float | None = None
    x: Many[Coordinate] | None = None
    y: Many[Coordinate] | None = None

    @field_validator("min", "max", mode="plain")
    @classmethod
    def _in_the_unit_of_the_load(cls, value: Any, info: ValidationInfo) -> float | None:
        kinds = [kind for kind in _KINDS if info.data.get(kind) is not None]
        if len(kinds) != 1 or value is None:
            return None  # `kind` refuses such a load
        quantity, nominal = quantity_of(cls, kinds[0]), info.data[kinds[0]]
        assert quantity
        sense, word = (1, "more") if info.field_name == "min" else (-1, "less")
        bound = quantity.parse(value)
        if sense * (bound - nominal) > 1e-12 * abs(nominal):
            raise ValueError(f"{word} than the nominal {kinds[0]}")
        return bound

    def quantity(self, name: str) -> Quantity | None:
        return super().quantity(self.kind("") if name in ("min", "max") else name)

    def kind(self, key: str) -> str:
        kinds = [kind for kind in _KINDS if getattr(self, kind) is not None]
        require(len(kinds) == 1, f"{key}: give exactly one of pressure, line and point")
        return kinds[0]

    def values(self, key: str) -> tuple[float, tuple[float, float]]:
        """The nominal value, and its bounds."""
        nominal = getattr(self, self.kind(key))
        low, high = (nominal if bound is None else bound for bound in (self.min, self.max))
        return nominal, (low, high)


def extent(
    values: list[float] | None, key: str, whole: tuple[float, float], bounded: bool = True
) -> tuple[float, float]:
    """A range, or one value as a range of no length."""
    if values is None:
        return whole
    require(
        len(values) == 1 or (len(values) == 2 and values[1] - values[0] >= 1e-3),
        f"{key}: expected one value, or two in rising order",
    )
    require(
        not bounded or (values[0] >= whole[0] - 1e-9 and values[-1] <= whole[1] + 1e-9),
        f"{key} = {values}: off the deck, which runs from {whole[0]:g} to {whole[1]:g} m",
    )
    return values[0], values[-1]


class Settlement(Table):
    name: Name | None = None
    support: Annotated[StrictInt, Field(ge=1)]
    value: Annotated[float, Quantity("m", -0.5, 0.5, shown_in="mm")]

    def action_name(self, number: int) -> str:
        return self.name or f"settlement_{number}"

    def support_index(self, number: int, count: int) -> int:
        require(
            self.support <= count,
            f"settlements[{number}].support = {self.support}: the deck has {count} support lines",
        )
        return self.support - 1


def require_own_names(
    permanent: Sequence[Permanent],
    settlements: Sequence[Settlement],
    vehicles: Sequence[str],
    reserved: Sequence[str],
) -> None:
    """`reserved` are the actions that this study has besides those built into all."""
    tables = {
        "permanent": [load.name for load in permanent],
        "settlements": [given.action_name(n) for n, given in enumerate(settlements, 1)],
        "vehicles": vehicles,
    }
    require_unique(
        (
            (f"{table}[{number}].name", name)
            for table, names in tables.items()
            for number, name in enumerate(names, 1)
        ),
        reserved=(*_BUILT_IN, *reserved),
    )
