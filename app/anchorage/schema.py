"""The keys of an anchorage's file. A beam's file has some of them too."""

from typing import Annotated

from pydantic import Field, StrictBool, StrictInt

from tablier.input import common
from tablier.input.quantity import Quantity
from tablier.input.rules import Rules
from tablier.input.schema import Many, Name, Pair, Range, Table, one_of
from tablier.member.outlines import Section
from tablier.member.schema import Concrete, Day, Level, Slope

MOST_ANCHORS = 60
Across = Annotated[float, Quantity("m", -50, 50)]
Places = Annotated[Many[Across], Field(min_length=1, max_length=MOST_ANCHORS)]
Plate = Pair[Annotated[float, Quantity("m", 0.02, 10)]]
TieArea = Annotated[float, Quantity("m²", 0.01, 20)]
_Force = Annotated[float, Quantity("kN", 0.001, 50_000)]
_Shear = Annotated[float, Quantity("kN", -1e5, 1e5)]
_Cuts = Annotated[Many[Across], Field(max_length=50)]


class Blister(Table):
    y: Range
    z: Range
    length: Annotated[float, Quantity("m", 0.1, 20)]


class Mesh(Table):
    model: Annotated[str, one_of("solid", "plane")] = "solid"
    size: Annotated[float, Quantity("m", 0.002, 1)] | None = None


class Block(Table):
    section: Name | None = None
    symmetric_about: Across | None = None
    day: Day = 28.0
    shear: _Shear = 0.0
    in_span: StrictBool = False
    compression: Annotated[float, Quantity("MPa", -10, 50)] = 0.0
    tie_area: TieArea | None = None

    def irrelevant(self) -> set[str]:
        return set() if self.in_span else {"compression", "tie_area"}


class Anchors(Table):
    y: Places
    z: Level
    plate: Plate
    slope: Slope = 0.0
    plan_slope: Slope = 0.0
    duct: Annotated[float, Quantity("m", 0, 0.25, shown_in="mm")] = 0.0
    jacking_force: _Force
    force: _Force | None = None
    stage: Annotated[StrictInt, Field(ge=1, le=1000)] = 1


class Age(Table):
    day: Day
    shear: _Shear
    force_share: Annotated[float, Quantity("", 0.3, 1)] = 1.0


class Bearing(Table):
    x: Annotated[float, Quantity("m", 0, 10)]
    y: Places
    size: Pair[Annotated[float, Quantity("m", 0.05, 10)]]
    reaction: _Force


class Output(Table):
    cuts_x: _Cuts = []
    cuts_y: _Cuts = []
    cuts_z: _Cuts = []


class AnchorageStudy(common.Study):
    rules: Rules | None = None
    concrete: Concrete
    steel: common.Steel = common.Steel()
    sections: Annotated[dict[Name, Section], Field(min_length=1, max_length=100)]
    block: Block = Block()
    anchors: Annotated[list[Anchors], Field(min_length=1, max_length=MOST_ANCHORS)]
    blisters: Annotated[list[Blister], Field(max_length=20)] = []
    bearing: Bearing | None = None
    ages: Annotated[list[Age], Field(max_length=20)] = []
    mesh: Mesh = Mesh()
    output: Output = Output()
