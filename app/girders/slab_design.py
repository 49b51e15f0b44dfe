"""The slab between and beyond the girders, under local wheel loads."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from tablier.checks.factors import ULS
from tablier.checks.record import Check
from tablier.checks.slab.code import LoadedArea
from tablier.fem.moving.base import Wheel
from tablier.girders.analysis import DeckAnalysis
from tablier.models.arrays import Array
from tablier.models.phrase import Phrase
from tablier.models.slab.deck import rectangle
from tablier.models.slab.perimeters import Perimeter
from tablier.models.slab.sampling import Points
from tablier.postprocess.words import action_name
from tablier.slab.design import SlabDesign
from tablier.slab.field import SlabField
from tablier.slab.problem import DesignRules


def studied_field(
    deck: DeckAnalysis, rules: DesignRules, progress: Callable[[float], None]
) -> SlabField:
    """On the lines where the mesh is fine. Shear is checked from a depth off each web."""
    girders, nodes = deck.problem.girders, deck.slab.sampler.nodes
    lines = deck.model.stations[deck.model.columns(girders.slab_stations)]
    slab, depth = girders.slab, rules.reinforcement.mean_depth(np.array(girders.thickness))

    def reach(stations: Array) -> Array:
        shape = girders.line.girder(stations)
        return np.asarray(shape.width(shape.gross.centroid[:, None])[:, 0] / 2 + depth)

    on = np.abs(slab.station(nodes.x, nodes.y)[:, None] - lines).min(axis=1) < 1e-6
    parts = [nodes[np.flatnonzero(on)]]
    for line, offset in zip(lines.tolist(), reach(lines), strict=True):
        y = np.add.outer(girders.y, [-offset, offset]).ravel()
        y = y[np.abs(y) < slab.width / 2]
        inward = np.full(len(y), 1.0 if line < slab.ends[1] - 1e-6 else -1.0)
        parts.append(Points(slab.x(line, y), y, inward, np.ones(len(y))))
    field = SlabField(deck.slab, progress, Points.joined(parts))
    clear = np.abs(field.points.y[:, None] - girders.y).min(axis=1)
    field.clear_of_supports = clear >= reach(field.stations) - 1e-6
    return field


def _groups(
    wheels: list[Wheel], reach: float, spread: float
) -> Iterator[tuple[float, BaseGeometry]]:
    """Each wheel, each pair whose perimeters meet, and each cluster of them, with its load."""
    areas = [rectangle(w.x, w.y, w.length / 2 + spread, w.width / 2 + spread) for w in wheels]
    near = [[j for j, b in enumerate(areas) if a.distance(b) < 2 * reach] for a in areas]
    groups = {(min(i, j), max(i, j)) for i, others in enumerate(near) for j in others}
    for group in sorted({tuple(sorted(set(g))) for g in (*groups, *near)}):
        yield (
            sum(wheels[k].load for k in group),
            shapely.MultiPolygon([areas[k] for k in group]).convex_hull,
        )


def wheel_punching(design: SlabDesign) -> Iterator[Check]:
    """Under the wheels as they stand for the slab's greatest moment, with no help from a girder."""
    field, layers, analysis = design.field, design.layers, design.field.analysis
    if not (traffic := analysis.problem.traffic):
        return
    height, depth = float(layers.thickness[0]), float(layers.depth[1, :, 0].mean())
    reach = design.code.punching_distance(height, depth)
    terms = [term for terms in analysis.combinations[ULS].alternatives.values() for term in terms]
    low, high = traffic.roadway.carriageway
    under = (field.points.y >= low) & (field.points.y <= high) & field.clear_of_supports
    steel = np.sqrt(layers.area[1].prod(axis=0))
    ratio = float(steel[under].min() if under.any() else steel.min()) / depth
    for action in analysis.applied:
        factor = max((term.adverse for term in terms if term.action == action), default=0.0)
        point = field.components(action)[1, 1].argmax(keepdims=True)
        layout = analysis.layout(action, analysis.surfaces(field.points[point])[:, 1, 0], 1)
        where, found = Phrase("where.wheels", action=action_name(action)), []
        for load, area in _groups(list(layout.wheels), reach, traffic.roadway.surfacing):
            x0, y0, x1, y1 = area.bounds
            perimeter = Perimeter(area.length + 2 * np.pi * reach, 0, np.inf, np.inf)
            loaded = LoadedArea(factor * load, (x1 - x0, y1 - y0), perimeter, height, depth, ratio)
            found.append(design.code.punching(loaded).checks(where, 0, 0.0))
        for checks in zip(*found, strict=True):
            yield replace(max(checks, key=lambda check: check.severity), cause=None)
