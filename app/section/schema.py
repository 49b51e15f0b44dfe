"""The keys of a section's file."""

import re
from typing import Annotated, Generic, TypeVar

from pydantic import AfterValidator, Field, StrictBool

from tablier.input.decoding import folded
from tablier.input.quantity import Quantity
from tablier.input.schema import Many, Name, Table, Written, nearest, one_of
from tablier.input.spreadsheet import MOST_ROWS
from tablier.member import schema

T = TypeVar("T")
_Bounds = Annotated[Many[T], Field(min_length=1, max_length=2)]
_Moment = Annotated[float, Quantity("kN·m", -1e7, 1e7)]
_Force = Annotated[float, Quantity("kN", -1e6, 1e6)]
_SERVICE = "((sls|els) ?)?"
# As other programs name them, in English or in French, with any number after.
_COMBINATIONS = {
    "permanent": "permanent(e|es|s)?",
    "sls_quasi_permanent": f"{_SERVICE}(quasi ?permanent(e|es|s)?|qp)",
    "sls_frequent": f"{_SERVICE}(frequent(e|es|s)?|freq)",
    "sls_characteristic": f"{_SERVICE}(characteristic|caracteristiques?|rares?|cara?c?|char)",
    "uls": "(uls|elu)( ?(str|fundamental|fondamentale?))?",
}


def _combination(written: str) -> str:
    words = re.sub(r"[\W_]+", " ", folded(written[:80])).strip()
    for name, pattern in _COMBINATIONS.items():
        if re.fullmatch(rf"({pattern}) ?\d*", words):
            return name
    raise ValueError(f"not a combination that is checked{nearest('', _COMBINATIONS)}")


class Case(Table):
    """Forces that act together."""

    name: Name | None = None
    combination: Annotated[
        str, AfterValidator(_combination), Written(Annotated[str, one_of(*_COMBINATIONS)], str)
    ]
    M: _Moment
    N: _Force = 0.0
    V: _Force | None = None
    T: _Moment | None = None


class Forces(Table, Generic[T]):
    secondary: _Bounds[T] | None = None
    permanent: _Bounds[T] | None = None
    sls_quasi_permanent: _Bounds[T] | None = None
    sls_frequent: _Bounds[T] | None = None
    sls_characteristic: _Bounds[T] | None = None
    uls: _Bounds[T] | None = None


class Tendon(schema.Bundle):
    z: schema.Level
    slope: schema.Slope = 0.0
    stress: schema.Stress | None = None

    def irrelevant(self) -> set[str]:
        return super().irrelevant() | ({"stress"} if self.force else set())


class Topping(schema.Topping):
    shrinkage: Annotated[float, Quantity("", -1e-3, 1e-3)] = 0.0


class Stage(Table):
    name: Name | None = None
    day: schema.Day
    moment: _Moment = 0.0
    min: _Moment | None = None
    max: _Moment | None = None
    stresses: dict[Name, schema.Stress] = {}
    topping: StrictBool = False


class SectionStudy(schema.MemberStudy):
    section: Name | None = None
    tendons: Annotated[list[Tendon], Field(max_length=200)] = []
    bars: Annotated[list[schema.Bars], Field(max_length=200)] = []
    links: Annotated[list[schema.Links], Field(max_length=20)] = []
    topping: Topping | None = None
    history: Annotated[list[Stage], Field(max_length=100)] = []
    moments: Forces[_Moment] = Forces[_Moment]()
    axial_forces: Forces[_Force] = Forces[_Force]()
    shears: Forces[_Force] = Forces[_Force]()
    torques: Forces[_Moment] = Forces[_Moment]()
    forces: Annotated[list[Case], Field(max_length=MOST_ROWS)] = []
