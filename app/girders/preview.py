"""Girders under a slab before they are solved."""

import numpy as np

from tablier.beam.pictures import elevation
from tablier.girders.problem import GirdersProblem
from tablier.models.phrase import Phrase
from tablier.postprocess.figures import Chart
from tablier.postprocess.preview import Preview
from tablier.slab.preview import in_plan


def previewed(problem: GirdersProblem) -> Preview:
    girders, deck = problem.girders, problem.girders.slab
    outlines, (which,) = girders.line.girders(girders.midspans[:1])
    (low, high), top = deck.sides, girders.line.top
    slab = np.array([(low, 0), (high, 0), (high, girders.thickness), (low, girders.thickness)])
    solids = [[ring + np.array([y, 0]) for ring in outlines[which].rings] for y in girders.y]
    axes = [np.column_stack([deck.x(deck.ends, y), [y, y]]) for y in girders.y]
    y = np.array([girders.y.min(), girders.y.max()])
    axes += [np.column_stack([deck.x(at, y), y]) for at in girders.cross_beams.stations]
    drawn = {
        "plan": in_plan(problem.slab, problem.traffic, axes),
        "section": Chart.drawing(
            Phrase("picture.across"), "yz", [*solids, [slab + np.array([0, top])]]
        ),
        "elevation": elevation(problem.lines[0]),
    }
    return Preview(problem.data, problem.warnings, drawn)
