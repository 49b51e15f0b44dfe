"""What a beam's file may ask besides its checks: plastic hinges, and the fewest tendons."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tablier.beam.building import tendon_indices
from tablier.beam.schema import BeamStudy
from tablier.input.schema import for_each, require
from tablier.models.arrays import Mask
from tablier.models.beam.deck import BeamDeck
from tablier.models.beam.stations import Stations

MOST_GROUPS = 60
_ASIDE = 1e-6


@dataclass(frozen=True, eq=False)
class Hinges:
    supports: list[int]  # of each, from 0
    x: list[float]  # a little off it, on the side that turns
    shifts: Sequence[float]  # of the moment at each, where the file chooses them
    studied: Mask  # the stations that the factors on the traffic are found for


@dataclass(frozen=True, eq=False)
class Sizing:
    groups: list[list[int]]  # of tendons, which keep one count
    step: int
    most: list[int]  # of each group
    service_only: bool
    studied: Mask


def asked_places(study: BeamStudy) -> dict[str, list[float]]:
    tables = {"plastic.at": study.plastic, "design.at": study.design}
    return {"output.stations": study.output.stations} | {k: t.at for k, t in tables.items() if t}


def _studied(stations: Stations, at: Sequence[float]) -> Mask:
    return np.asarray((np.abs(stations.x[:, None] - at) < 2e-4).any(axis=1) | (not at))


def hinges_of(study: BeamStudy, deck: BeamDeck, stations: Stations) -> Hinges | None:
    """One over each inner bearing, and one on each side of a support that resists turning."""
    if not (given := study.plastic):
        return None
    require(study.rules and study.traffic, "plastic: needs [rules] and [traffic]")
    listed, last = [], len(deck.spans)
    for index, (x, support) in enumerate(zip(deck.support_x.tolist(), deck.supports, strict=True)):
        sides = [side for side, inward in ((-1, index > 0), (1, index < last)) if inward]
        if not (support.pier or support.rotational):
            sides = sides[1:]
        listed += [(index, x + side * _ASIDE) for side in sides]
    require(listed, "plastic: a simple span has no moment to redistribute")
    shifts = for_each(given.shifts, len(listed), "plastic.shifts", "hinge") if given.shifts else ()
    return Hinges(
        [s for s, _ in listed], [x for _, x in listed], shifts, _studied(stations, given.at)
    )


def sizing_of(study: BeamStudy, stations: Stations) -> Sizing | None:
    if not (given := study.design):
        return None
    require(study.rules and study.tendons, "design: needs [rules] and [[tendons]]")
    require(
        not study.anchorages, "design: cannot go with [[anchorages]], whose anchors it would change"
    )
    groups = [
        tendon_indices(study, names, f"design.groups[{n}]")
        for n, names in enumerate(given.groups, 1)
    ]
    groups = groups or [[index] for index in range(len(study.tendons))]
    listed = [index for group in groups for index in group]
    require(
        all(groups) and len(set(listed)) == len(listed),
        "design.groups: each needs a tendon, and no tendon may be in two",
    )
    require(
        len(groups) <= MOST_GROUPS,
        f"design.groups: gather the tendons into {MOST_GROUPS} groups or fewer",
    )
    counts = [max(study.tendons[index].count for index in group) for group in groups]
    most = [given.most or max(2 * count, count + 2 * given.step) for count in counts]
    require(min(most) >= given.step, "design.most: less than design.step")
    return Sizing(groups, given.step, most, given.service_only, _studied(stations, given.at))
