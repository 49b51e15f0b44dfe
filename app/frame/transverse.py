"""The moments for the transverse bars of the slab and of the transition slabs, per metre."""

import math
from dataclasses import dataclass, replace

import numpy as np

from tablier.checks.frame.transverse import annex_12, bar_angles
from tablier.frame.analysis import PlaneAnalysis, PlanePhase
from tablier.frame.phases import AT_FAILURE, Envelopes, merged
from tablier.models.arrays import Array
from tablier.models.frame.loading import Loading, Part, Strip
from tablier.models.frame.plane import MOMENT


@dataclass(frozen=True)
class Transverse:
    """Of the set of actions that is worst for one face."""

    leading: str
    along: float
    across: float
    moment: float  # for the bars


def by_action(analysis: PlaneAnalysis, own: PlanePhase, member: str) -> Envelopes:
    """At midspan: (state, least or greatest, fibre)."""
    frame, materials, plate = analysis.frame, analysis.problem.materials, own.plates[member]
    weight = Strip("slab", frame.sides, materials.elastic.unit_weight * frame.thickness["slab"])
    parts = {
        "self_weight": [Part(Loading([weight]), materials.weight_factors)],
        **own.phase.lasting,
    }
    found: Envelopes = {name: np.zeros((2, 2, len(plate.fibres))) for name in own.loaded.fixed}
    found |= {
        name: plate.permanent(listed, member.removesuffix("_transition"))
        for name, listed in parts.items()
    }
    moving = merged(
        [
            {name: s.transverse.swapaxes(0, 1) for name, s in load.items()}
            for load in own.shared[member]
        ]
    )
    return found | {name: moments.swapaxes(0, 1) for name, moments in moving.items()}


def combined(
    analysis: PlaneAnalysis, own: PlanePhase, member: str, layout: str
) -> dict[str, tuple[Transverse, Transverse]]:
    """By combination: hogging and sagging. The greatest of both moments are taken together."""
    stations, plate = analysis.model.stations, own.plates[member]
    stretch, across = stations.of(member), by_action(analysis, own, member)
    middle = stretch[np.abs(stations.x[stretch] - stations.x[stretch[-1]] / 2).argmin()]
    angles = plate.mechanical_skew - math.pi / 2, bar_angles(layout, math.asin(analysis.frame.sine))
    found = {}
    for name, combination in own.phase.combinations.items():
        effects = own.phase.to_combine(
            {action: m[int(name in AT_FAILURE)] for action, m in across.items()}
        )
        along = {
            action: e[:, MOMENT, middle] / plate.width for action, e in own.effects(name).items()
        }
        hogging, sagging = [], []
        for leading, terms in (combination.alternatives or {"": ()}).items():
            one = replace(combination, alternatives={leading: terms} if terms else {})
            mx, my = max(one.envelope(along)[1], 0), one.envelope(effects)
            least, greatest = min(my[0].min(), 0), my[1].max()
            moments: Array = annex_12(
                np.array([0, mx]), np.array([-least, greatest]), *angles
            ).clip(0)
            hogging.append(Transverse(leading, 0, least, -moments[0]))
            sagging.append(Transverse(leading, mx, greatest, moments[1]))
        found[name] = min(hogging, key=lambda t: t.moment), max(sagging, key=lambda t: t.moment)
    return found
