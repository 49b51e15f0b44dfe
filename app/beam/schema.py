"""The keys of a beam's file."""

from typing import Annotated, Any

from pydantic import Field, StrictBool, WrapValidator

from tablier.anchorage import schema as anchorage
from tablier.beam import stage_schema as staging
from tablier.input import actions
from tablier.input.quantity import Quantity
from tablier.input.schema import Coordinate, Many, Name, Range, Table, Written, nearest, one_of
from tablier.input.traffic import Roadway, Traffic, Vehicle
from tablier.member import schema
from tablier.member.schema import Day, MemberStudy

SUPPORT_WORDS = ("simple", "pinned", "fixed", "built_in")
_Word = Annotated[str, one_of(*SUPPORT_WORDS)]
_Stiffness = Annotated[float, Quantity("kN/m", 10, 1e11)]
_BED_KEYS = {"transfer_length", "debonded", "bed_length", "curing_loss"}


def _word_or_table(value: Any, handler: Any) -> Any:
    if isinstance(value, dict):
        return handler(value)
    if str(value).casefold() not in SUPPORT_WORDS:
        raise ValueError(
            f"neither a table nor a kind of support{nearest(str(value), SUPPORT_WORDS)}"
        )
    return str(value).casefold()


class Pier(Table):
    height: Annotated[float, Quantity("m", 0.5, 250)]
    section: Name
    base: Annotated[str, one_of("fixed", "pinned")] = "fixed"


class Support(Table):
    stiffness: _Stiffness | None = None
    horizontal_stiffness: _Stiffness | None = None
    rotational_stiffness: Annotated[float, Quantity("kN·m/rad", 10, 1e13)] | None = None
    pier: Pier | None = None


class PlacedSection(Table):
    x: Coordinate
    section: Name
    change: Annotated[str, one_of("linear", "parabolic")] = "linear"


class Deck(Table):
    spans: Annotated[
        Many[Annotated[float, Quantity("m", 0.5, 400)]], Field(min_length=1, max_length=100)
    ]
    overhang: Many[Annotated[float, Quantity("m", 0, 200)]] = [0.0]
    traffic_share: Annotated[float, Quantity("", 0.01, 1)] | None = None
    section: Name | None = None
    sections: Annotated[list[PlacedSection], Field(max_length=500)] = []
    supports: Many[Annotated[Support, WrapValidator(_word_or_table), Written(_Word, Support)]] = (
        Field("simple", validate_default=True)
    )


class Tendon(schema.Draped):
    transfer_length: Annotated[float, Quantity("m", 0.05, 5)] | None = None
    debonded: Annotated[
        Many[Annotated[float, Quantity("m", 0, 50)]], Field(min_length=1, max_length=2)
    ] = [0.0]
    bed_length: Annotated[float, Quantity("m", 1, 500)] | None = None
    curing_loss: Annotated[float, Quantity("MPa", 0, 300)] = 0.0
    plate: anchorage.Plate | None = None
    y: anchorage.Places | None = None

    def irrelevant(self) -> set[str]:
        return super().irrelevant() | (set() if self.pretensioned and not self.force else _BED_KEYS)


class Bars(schema.Bars):
    x: Range | None = None


class Links(schema.Links):
    x: Range | None = None


class Permanent(actions.Permanent):
    day: Annotated[float, Quantity("days", 0, 36_500)] | None = None


class Settlement(actions.Settlement):
    slow: StrictBool = False


class Thermal(Table):
    gradient: actions.Temperatures | None = None
    uniform: actions.Temperatures | None = None


class Construction(Table):
    line: Annotated[float, Quantity("kN/m", 0, 1000)] = 0.0
    thermal_share: Annotated[float, Quantity("", 0, 1)] = 0.5
    opening: Day | None = None
    joints: Annotated[str, one_of("reinforced", "dry")] = "reinforced"


class Anchorage(anchorage.Mesh):
    x: Coordinate
    in_pairs: StrictBool = False
    blisters: Annotated[list[anchorage.Blister], Field(max_length=20)] = []
    tie_area: anchorage.TieArea | None = None


class Mesh(Table):
    size: Annotated[float, Quantity("m", 0.02, 5)] | None = None
    diaphragm: Annotated[float, Quantity("m", 0.05, 5)] = 0.6
    diaphragms: Annotated[Many[Coordinate], Field(max_length=100)] = []


class Output(Table):
    stations: Annotated[Many[Coordinate], Field(max_length=500)] = []


class BeamStudy(MemberStudy):
    deck: Deck
    tendons: Annotated[list[Tendon], Field(max_length=500)] = []
    bars: Annotated[list[Bars], Field(max_length=200)] = []
    links: Annotated[list[Links], Field(max_length=200)] = []
    roadway: Roadway | None = None
    permanent: Annotated[list[Permanent], Field(max_length=100)] = []
    thermal: Thermal = Thermal()
    settlements: Annotated[list[Settlement], Field(max_length=100)] = []
    traffic: Traffic | None = None
    vehicles: Annotated[list[Vehicle], Field(max_length=20)] = []
    construction: Construction = Construction()
    stages: Annotated[list[staging.Stage], Field(max_length=staging.MOST_STAGES)] = []
    cantilevers: staging.Cantilevers | None = None
    span_by_span: staging.SpanBySpan | None = None
    launching: staging.Launching | None = None
    topping: schema.Topping | None = None
    creep: staging.Creep = staging.Creep()
    plastic: staging.Plastic | None = None
    design: staging.Design | None = None
    anchorages: Annotated[list[Anchorage], Field(max_length=20)] = []
    mesh: Mesh | None = None
    output: Output = Output()
