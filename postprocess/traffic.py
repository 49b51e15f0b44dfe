"""The traffic of a study, in its tables and in its note."""

from collections.abc import Iterator, Sequence

from tablier.fem.moving.base import Layout
from tablier.models.phrase import Phrase
from tablier.models.table import Table
from tablier.models.traffic.base import Spans, Traffic
from tablier.postprocess.findings import Findings, TableView

PLACING = {"item": None, "x": "m", "y": "m", "load": "kN"}
_TABLES = ("lane_loads", "lane_factors", "dynamic_factors")


def add_layout(table: Table, keys: tuple[object, ...], layout: Layout) -> None:
    """The table's columns are those of the keys, then PLACING."""
    for lane in layout.lanes:
        middle = (lane.low + lane.high) / 2
        table.add(*keys, Phrase("legend.lane", number=lane.number), None, middle, None)
    for wheel in layout.wheels:
        table.add(*keys, Phrase("legend.wheel"), wheel.x, wheel.y, wheel.load)
    for pressure in sorted({patch.pressure for patch in layout.patches}):
        area = sum(patch.area for patch in layout.patches if patch.pressure == pressure)
        item = Phrase("legend.pressure", value=1000 * pressure)
        table.add(*keys, item, None, None, pressure * area)


def add_traffic(findings: Findings, traffic: Traffic, spans: Spans, applied: Sequence[str]) -> None:
    findings.tables |= {name: t for name, t in traffic.tables(spans, applied).items() if t.rows}
    findings.values["notional_lanes"] = traffic.lanes[0], ""
    if traffic.road_class:
        findings.values["traffic_class"] = traffic.road_class, ""
    for force in traffic.horizontal_forces(spans, applied):
        table = findings.table("horizontal_forces", action=None, goes_with=None, force="kN")
        table.add(force.name, force.goes_with, force.force)


def traffic_blocks(
    findings: Findings, traffic: Traffic, applied: Sequence[str]
) -> Iterator[Phrase | TableView]:
    yield from traffic.description(applied)
    for name, vehicle in traffic.vehicles.items():
        if name in applied:
            yield Phrase("traffic.vehicle", name=name, load=1000 * vehicle.weight)
    yield from (TableView(name) for name in _TABLES if name in findings.tables)
    if "horizontal_forces" in findings.tables:
        yield TableView("horizontal_forces", Phrase("traffic.horizontal"))
