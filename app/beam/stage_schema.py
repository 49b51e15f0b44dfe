"""The keys for a deck's construction, and for the design of its tendons and its plastic hinges."""

from typing import Annotated

from pydantic import Field, StrictBool, StrictInt

from tablier.input.quantity import Quantity
from tablier.input.schema import Coordinate, Many, Name, Range, Table, one_of
from tablier.member.schema import Day

MOST_STAGES = 400
_Places = Annotated[Many[Coordinate], Field(max_length=200)]
_Ranges = Annotated[list[Range], Field(max_length=200)]
_Names = Annotated[Many[Name], Field(max_length=500)]
_Weight = Annotated[float, Quantity("kN", 0, 1e5)]
_Length = Annotated[float, Quantity("m", 0.2, 200)]
_Period = Annotated[float, Quantity("days", 0.5, 3650)]


class Clamp(Table):
    spacing: Annotated[float, Quantity("m", 0.1, 50)] | None = None
    tie_down: Annotated[float, Quantity("kN", 0, 1e6)] = 0.0


class Hold(Clamp):
    x: Coordinate
    kind: Annotated[str, one_of("final", "simple", "fixed", "none")] = "final"
    lift: Annotated[float, Quantity("m", -2, 2, shown_in="mm")] = 0.0

    def irrelevant(self) -> set[str]:
        unused = set() if self.kind == "fixed" else {"spacing", "tie_down"}
        return unused | {"lift"} if self.kind == "none" else unused


class Load(Table):
    name: Name
    point: Annotated[float, Quantity("kN", -1e5, 1e5)] | None = None
    line: Annotated[float, Quantity("kN/m", -1e4, 1e4)] | None = None
    x: Many[Coordinate]


class Stage(Table):
    name: Name | None = None
    day: Day
    pour: _Ranges = []
    cast: _Ranges = []
    age: _Period | None = None
    topping: _Ranges = []
    supports: Annotated[list[Hold], Field(max_length=200)] = []
    hinges: _Places = []
    lock: _Places = []
    stress: _Names = []
    loads: Annotated[list[Load], Field(max_length=200)] = []
    remove: _Names = []


class Cantilevers(Clamp):
    pier_segment: _Length
    segment: _Length
    key: _Length = 2.0
    arm: _Length | None = None
    traveller: _Weight = 0.0
    key_formwork: _Weight = 0.0
    cycle: _Period = 7.0
    age: _Period = 3.0
    delay: Annotated[float, Quantity("days", 0, 3650)] = 0.0


class SpanBySpan(Table):
    joint: Annotated[float, Quantity("", 0, 0.5)] = 0.2
    cycle: _Period = 21.0
    age: _Period = 7.0


class Launching(Table):
    nose: _Length
    nose_weight: Annotated[float, Quantity("kN/m", 0, 1000)]
    nose_stiffness: Annotated[float, Quantity("", 0.01, 10)] = 0.2
    yard_spacing: Annotated[float, Quantity("m", 2, 200)] | None = None
    props: _Places = []
    tendons: _Names = []
    age: _Period = 14.0
    end: Day = 60.0


class Creep(Table):
    method: Annotated[str, one_of("step_by_step", "lump", "allowance")] = "step_by_step"
    allowance: Annotated[float, Quantity("MPa", 0, 10)] | None = None
    steps: Annotated[StrictInt, Field(ge=2, le=64)] = 4


class Plastic(Table):
    shifts: Many[Annotated[float, Quantity("kN·m", 0, 1e7)]] = []
    at: _Places = []


class Design(Table):
    groups: Annotated[list[_Names], Field(max_length=60)] = []
    step: Annotated[StrictInt, Field(ge=1, le=20)] = 1
    most: Annotated[StrictInt, Field(ge=1, le=200)] | None = None
    service_only: StrictBool = False
    at: _Places = []
