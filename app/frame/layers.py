"""The keys of a layer of fill or of finish, with the defaults of the CHAMOA-PICF manual."""

from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, model_validator

from tablier.input.quantity import Quantity
from tablier.input.schema import Pair, Table
from tablier.models.frame import geometry


def ordered(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError("the first value exceeds the second")
    return pair


Factors = Annotated[Pair[Annotated[float, Quantity("", 0, 2)]], AfterValidator(ordered)]
_Thickness = Annotated[float, Quantity("m", 0, 2)]
_UnitWeight = Annotated[float, Quantity("kN/m³", 1, 50)]


class Fill(Table):
    unit_weight: _UnitWeight = 0.020
    factors: Factors = (1.0, 1.0)

    def of(self, thickness: float) -> geometry.Layer:
        return geometry.Layer(thickness, self.unit_weight, self.factors)


class Layer(Fill):
    ALONE: ClassVar[str] = "thickness"
    thickness: _Thickness = 0.0

    @model_validator(mode="before")
    @classmethod
    def _thickness_alone(cls, value: Any) -> Any:
        return value if isinstance(value, dict | Layer) else {cls.ALONE: value}

    def built(self) -> geometry.Layer:
        return self.of(self.thickness)

    def irrelevant(self) -> set[str]:
        return set() if self.thickness else {"unit_weight", "factors"}


class Cover(Layer):
    thickness: Annotated[float, Quantity("m", 0, 30)] = 0.0
    factors: Factors = (0.9, 1.1)


class Waterproofing(Layer):
    thickness: _Thickness = 0.03
    unit_weight: _UnitWeight = 0.022
    factors: Factors = (0.8, 1.2)


class Surfacing(Layer):
    thickness: _Thickness = 0.08
    unit_weight: _UnitWeight = 0.024
    factors: Factors = (0.8, 1.4)


class Paving(Layer):
    unit_weight: _UnitWeight = 0.024


class BaseCourse(Layer):
    unit_weight: _UnitWeight = 0.022
    factors: Factors = (0.95, 1.05)


class Slab(Layer):
    thickness: Annotated[float, Quantity("m", 0.15, 2)] = 0.3
    unit_weight: _UnitWeight = 0.025
    factors: Factors = (0.95, 1.05)


class Blinding(Layer):
    thickness: _Thickness = 0.1
    unit_weight: _UnitWeight = 0.022
    factors: Factors = (0.0, 1.05)
