"""The head of a file and its materials: the tables that every kind of study has."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, StrictInt

from tablier.input.quantity import Quantity
from tablier.input.schema import Table, Written, nearest, require
from tablier.models.materials import ElasticMaterial, ReinforcedConcrete

FORMAT = 1


def _readable(version: int) -> int:
    if version != FORMAT:
        raise ValueError(f"this version of Tablier reads format {FORMAT}")
    return version


def _number_or_word(value: Any) -> Any:
    if isinstance(value, str):
        return value
    return Quantity("", -1e9, 1e9).parse(value)


Overrides = dict[str, Annotated[float | str, BeforeValidator(_number_or_word), Written(float, str)]]


def require_known(overrides: Overrides, known: list[str], key: str) -> None:
    for name in overrides:
        require(name in known, f"{key}.{name}: unknown key{nearest(name, known)}")


class Study(Table):
    format: Annotated[StrictInt, AfterValidator(_readable)] = FORMAT
    kind: str
    title: Annotated[str, Field(max_length=300)] = ""


class Steel(Table):
    # EN 1992-1-1:2004, 3.2.2(3)P.
    fy: Annotated[float, Quantity("MPa", 400, 600)] = 500.0
    E: Annotated[float, Quantity("MPa", 150_000, 250_000)] = 200_000.0


class Concrete(Table):
    # EN 1992-1-1:2004, table 3.1.
    fc: Annotated[float, Quantity("MPa", 12, 90)] | None = None
    E: Annotated[float, Quantity("MPa", 1000, 300_000)] | None = None
    poisson: Annotated[float, Quantity("", 0, 0.45)] = 0.2
    unit_weight: Annotated[float, Quantity("kN/m³", 0, 100)] = 0.025
    expansion: Annotated[float, Quantity("", 1e-6, 3e-5)] = 1e-5
    creep: Annotated[float, Quantity("", 0, 6)] | None = 2.0
    shrinkage: Annotated[float, Quantity("", 0, 1.5e-3)] | None = 3e-4

    def elastic(self, law: Callable[[float], float]) -> ElasticMaterial:
        require(self.E or self.fc, "concrete.fc: missing; give fc, or E for the forces alone")
        modulus = self.E or law(self.fc or 0)
        return ElasticMaterial(modulus, self.poisson, self.unit_weight, self.expansion)

    def reinforced(self, steel: Steel, modulus: float) -> ReinforcedConcrete:
        require(self.fc, "concrete.fc: missing; the checks of [rules] need it")
        return ReinforcedConcrete(
            self.fc or 0, modulus, steel.fy, steel.E, self.creep or 0, self.shrinkage or 0
        )
