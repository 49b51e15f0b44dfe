"""A slab before it is solved."""

from collections.abc import Sequence

import numpy as np
import shapely

from tablier.models.arrays import Array
from tablier.models.phrase import Phrase
from tablier.models.slab.actions import LineLoad, PointLoad, Pressure
from tablier.models.traffic.base import Traffic
from tablier.postprocess.figures import Chart, Curve
from tablier.postprocess.preview import Preview
from tablier.slab.pictures import plan_of
from tablier.slab.problem import SlabProblem

_MOST_NAMED = 6  # of the loads, in the legend


def in_plan(problem: SlabProblem, traffic: Traffic | None, girders: Sequence[Array] = ()) -> Chart:
    deck, grid = problem.deck, problem.plan.grid(problem.deck)
    plan, lattice = plan_of(deck, traffic), grid.nodes[:, :2].reshape(*grid.x.shape, 2)

    def bent(line: Array) -> Array:
        return grid.in_plan(*shapely.get_coordinates(shapely.LineString(line).segmentize(1)).T)

    def curve(
        label: Phrase | str, lines: Sequence[Array], colour: int, **style: bool
    ) -> list[Curve]:
        return (
            [Curve.through(label, [bent(line) for line in lines], colour, **style)] if lines else []
        )

    curves = curve(Phrase("legend.mesh"), [*lattice, *lattice.swapaxes(0, 1)], 5, faint=True)
    curves += curve(Phrase("legend.kerbs"), plan.markings, 5, dashed=True)
    curves += curve(Phrase("legend.girders"), girders, 0)
    laid = problem.prestressing.tendons if problem.prestressing else []
    lines = [np.column_stack(own.place(deck, own.tendon.profile.samples(5))) for own in laid]
    curves += curve(Phrase("legend.tendons"), lines, 0)
    shapes = {a.name: a.area for a in problem.fixed if isinstance(a, Pressure)}
    shapes |= {
        a.name: deck.spread(a.x, a.y, a.size) for a in problem.fixed if isinstance(a, PointLoad)
    }
    loads = {name: shapely.get_coordinates(shape) for name, shape in shapes.items()}
    loads |= {
        a.name: shapely.get_coordinates(a.line) for a in problem.fixed if isinstance(a, LineLoad)
    }
    for rank, (name, line) in enumerate(loads.items()):
        curves += curve(name * (rank < _MOST_NAMED), [line], 2 + rank % 3, dashed=rank > 2)
    curves += curve(Phrase("legend.supports"), plan.supports, 1)
    if girders:  # their bearings have no size
        seats = np.array([(bearing.x, bearing.y) for bearing in deck.bearings])
        curves.append(Curve.through("", [grid.in_plan(*seats.T)], 1, dots=True))
    return Chart.drawing(Phrase("picture.plan"), "xy", [[bent(plan.outline)]], curves)


def previewed(problem: SlabProblem) -> Preview:
    y, depth = problem.deck.profile.T
    across = np.column_stack([np.r_[y, y[-1], y[0]], np.r_[-depth, 0, 0] + depth.max()])
    drawn = {
        "plan": in_plan(problem, problem.traffic),
        "section": Chart.drawing(Phrase("picture.across"), "yz", [[across]]),
    }
    if problem.prestressing:
        profiles = {
            laid.tendon.bundle.name: laid.tendon.profile for laid in problem.prestressing.tendons
        }
        drawn["elevation"] = Chart(
            caption=Phrase("picture.elevation"),
            x_label="x [m]",
            symbol="z",
            unit="m",
            curves=[
                Curve(name * (rank < _MOST_NAMED), own.samples(25), own.z(own.samples(25)), rank)
                for rank, (name, own) in enumerate(profiles.items())
            ],
        )
    return Preview(problem.data, problem.warnings, drawn)
