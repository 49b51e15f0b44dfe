"""The VTU fields and the pictures of a slab."""

from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from tablier.checks.factors import ULS
from tablier.fem.arrays import Array
from tablier.fem.grid import DeckGrid
from tablier.models.phrase import Phrase
from tablier.models.slab.deck import SlabDeck
from tablier.models.slab.reinforcement import FACES
from tablier.models.slab.sampling import Points
from tablier.models.traffic.base import Traffic
from tablier.postprocess.figures import Chart, Curve, LoadPlan, Map, Plan
from tablier.postprocess.findings import Findings, MeshFile
from tablier.slab.analysis import SlabAnalysis
from tablier.slab.cases import GoverningCase
from tablier.slab.design import SlabDesign
from tablier.slab.field import SlabField
from tablier.slab.simplified import Comparison
from tablier.slab.tables import ENDS, MOMENT, SHEAR, STEEL, UNITS, reported_actions

_CROSSES = 450
_MOST_CHARTS = 6


def plan_of(deck: SlabDeck, traffic: Traffic | None) -> Plan:
    """As if it were straight."""
    supports = [*(b.contact for b in deck.bearings), *map(deck.support_line, deck.line_supports)]
    road = traffic.roadway if traffic else None
    return Plan(
        shapely.get_coordinates(deck.outline),
        [shapely.get_coordinates(shape) for shape in supports],
        [np.column_stack([deck.x(deck.ends, y), [y, y]]) for y in (road.kerbs if road else ())],
    )


def curved(plan: Plan, grid: DeckGrid) -> Plan:
    def bent(line: Array) -> Array:
        points = shapely.get_coordinates(shapely.LineString(line).segmentize(1))
        return grid.in_plan(*points.T) if grid.curvature else line

    return Plan(
        bent(plan.outline), [bent(s) for s in plan.supports], [bent(m) for m in plan.markings]
    )


def _principal_crosses(analysis: SlabAnalysis) -> Array:
    deck = analysis.problem.deck
    step = np.sqrt(deck.outline.area / _CROSSES)

    def spaced(low: float, high: float) -> Array:
        count = max(round((high - low) / step), 2)
        return low + (high - low) * (np.arange(count) + 0.5) / count

    stations, y = (axis.ravel() for axis in np.meshgrid(spaced(*deck.ends), spaced(*deck.sides)))
    points = Points.on(deck, deck.x(stations, y), y)
    mx, my, mxy = analysis.nominal(analysis.unit_effects(points))[:3]
    mean, radius = (mx + my) / 2, np.hypot((mx - my) / 2, mxy)
    angle = np.arctan2(2 * mxy, mx - my) / 2 + deck.curvature * points.x
    places = analysis.model.grid.in_plan(points.x, y)
    return np.column_stack([places, angle, mean + radius, mean - radius])


def node_map(
    field: SlabField, caption: Phrase, values: Array | None = None, symbol: str = "", unit: str = ""
) -> Map:
    analysis, nodes = field.analysis, slice(0, field.node_count)
    grid = analysis.model.grid
    return Map(
        caption=caption,
        plan=curved(plan_of(analysis.problem.deck, analysis.problem.traffic), grid),
        points=np.pad(grid.in_plan(field.points.x, field.points.y)[nodes], ((0, 0), (0, 1))),
        quads=analysis.sampler.quads,
        values=None if values is None else values[nodes],
        symbol=symbol,
        unit=unit,
    )


def _add_maps(findings: Findings, field: SlabField, design: SlabDesign | None) -> None:
    analysis, nodes = field.analysis, slice(0, field.node_count)
    mesh = node_map(field, Phrase("picture.mesh"))
    points, on_mesh = mesh.points, partial(replace, mesh)

    def add(name: str, values: Array, symbol: str, unit: str, /, **filling: object) -> None:
        caption = Phrase(f"picture.{name.partition('-')[0]}", **filling)
        picture = on_mesh(
            caption=caption,
            values=values[nodes],
            symbol=symbol,
            unit=unit,
            warped=name == "deflection",
        )
        findings.pictures[name] = picture

    findings.pictures["mesh"] = mesh
    permanent = analysis.nominal(analysis.unit_effects(field.points[nodes]))
    for name, values in zip(("mx", "my", "mxy"), permanent, strict=False):
        add(f"permanent-{name}", values, name, MOMENT, symbol=name)
    crosses = _principal_crosses(analysis)
    findings.pictures["principal"] = on_mesh(
        caption=Phrase("picture.principal"), crosses=crosses, unit=MOMENT
    )
    add("deflection", permanent[-1], "w", "mm")
    fields = {"thickness": (field.thickness[nodes], "m")}
    for action in reported_actions(analysis):
        envelope = field.components(action)[:, :, nodes]
        for (name, unit), ends in zip(UNITS.items(), envelope.swapaxes(0, 1), strict=True):
            fields |= {
                f"{action}: {name}_{end}": (v, unit) for end, v in zip(ENDS, ends, strict=True)
            }
    findings.meshes["forces"] = MeshFile(points, analysis.sampler.quads, fields)
    if not design:
        for action in analysis.applied[:1]:
            for side, end in enumerate(ENDS):
                add(
                    f"traffic-{end}",
                    field.components(action)[side, 0],
                    f"mx {end}",
                    MOMENT,
                    action=action,
                )
        return
    moments, shear = field.moments(ULS), design.shear.demand.max(axis=0)
    add("sagging", moments[1].max(axis=0), "m", MOMENT)
    add("hogging", moments[0].min(axis=0), "m", MOMENT)
    add("shear", shear, "v", SHEAR)
    fields = {"steel: links": (design.links[nodes], "cm²/m²")}
    for face, layer in np.ndindex(2, 2):
        name, area = f"{FACES[face]}_{layer + 1}", design.layers.area[face, layer]
        add(f"steel-{name}", area, "A", STEEL, face=Phrase(f"word.{FACES[face]}"), layer=layer + 1)
        fields[f"steel: {name}"] = (area[nodes], STEEL)
    if np.ptp(design.links):
        add("links", design.links, "A", "cm²/m²")
    findings.meshes["steel"] = MeshFile(points, analysis.sampler.quads, fields)


def _comparison_chart(comparison: Comparison) -> Chart:
    curves = []
    for colour, action in enumerate(list(comparison.shell)[:2]):
        name = action or Phrase("word.permanent")
        for method, moments in (("shell", comparison.shell), ("simplified", comparison.simplified)):
            label = Phrase(f"legend.{method}", action=name)
            curves.append(Curve(label, comparison.y, moments[action], colour, method != "shell"))
    caption = Phrase("picture.comparison", number=comparison.slab.span + 1)
    return Chart(caption=caption, x_label="y [m]", symbol="m", unit=MOMENT, curves=curves)


def add(
    findings: Findings,
    field: SlabField,
    design: SlabDesign | None,
    cases: list[GoverningCase],
    comparisons: list[Comparison],
) -> None:
    plan = plan_of(field.analysis.problem.deck, field.analysis.problem.traffic)
    _add_maps(findings, field, design)
    for number, case in enumerate(cases, 1):
        if layouts := [share.layout for share in case.shares if share.layout]:
            caption, layout = Phrase("picture.case", number=number), sum(layouts[1:], layouts[0])
            findings.pictures[f"case-{number}"] = LoadPlan(
                caption=caption, plan=plan, layout=layout, point=case.point
            )
    for comparison in comparisons[:_MOST_CHARTS]:
        findings.pictures[f"comparison-{comparison.slab.span + 1}"] = _comparison_chart(comparison)
