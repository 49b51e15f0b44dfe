"""The two examples of the CHAMOA-PICF manual, in kN and m and with our signs.

The printed results are met with the options that do as the printed program did.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

import tablier
from benchmarks.worked.reading import example
from benchmarks.worked.row import Row

MANUAL = "manual"
PRINTED = {
    "weight_creep": "ignored",
    "shrinkage_rule": "elastic",
    "permanent_factors": "whole",
    "plate_width": "skew",
    "effective_depth": "cover",
    "omega_N": 0.75,
    "omega_M": 0.35,
    "k_tension_minimum": 1.2,
}
HEAD, MIDSPAN, RAFT = ("left_wall", 0), ("slab", 0.5), ("raft", 0)
Place = tuple[str, float]


def study_with(**parameters: Any) -> dict[str, Any]:
    study = example("buried-frame")
    study["rules"]["parameters"] = parameters
    return study


@cache
def as_printed() -> tablier.Results:
    return tablier.run(study_with(**PRINTED))


@cache
def by_default() -> tablier.Results:
    return tablier.run(study_with())


@cache
def with_group_1a() -> tablier.Results:
    """The manual does not define its other vehicles. It counts one footway behind the wall."""
    study = study_with(**PRINTED)
    study["traffic"] = [
        {"loads": ["LM1", "footway", "footway_axle"]},
        {"profile": "provisional", "loads": ["footway"], "footways": ["left"]},
    ]
    study["profiles"]["provisional"] = study["profiles"]["final"]
    return tablier.run(study)


@cache
def without_fill() -> tablier.Results:
    """Its steel was found with and without shrinkage, which is our default."""
    study = study_with(**PRINTED | {"permanent_factors": "each"})
    study["profiles"] = {
        "final": {
            "carriageway": 11,
            "footways": [1, 1],
            "spread": 0.08,
            "left_footway": 0.2,
            "right_footway": 0.2,
        }
    }
    slabs = {
        "length": 4,
        "overhangs": [0.3, 0.1],
        "corbel": 0.5,
        "fc": 25,
        "slab": 0.5,
        "base_course": 0.4,
    }
    study |= {"transition_slabs": slabs, "traffic": study["traffic"][1:], "vehicles": []}
    study["thermal"]["gradient"] = [-6, 12]
    return tablier.run(study)


def at(results: tablier.Results, table: str, place: Place, **cells: Any) -> dict[str, Any]:
    """A place is a member and a share of its length."""
    rows = [
        row
        for row in results.tables[table]
        if row["member"] == place[0] and all(row[k] == v for k, v in cells.items())
    ]
    return min(rows, key=lambda row: abs(row["x"] - place[1] * rows[-1]["x"]))


def moments(
    results: tablier.Results, action: str, place: Place, profile: str = "final"
) -> tuple[float, float]:
    row = at(results, "forces", place, action=action, profile=profile)
    return row["M_min"], row["M_max"]


def rows_of(
    tolerance: float, figures: dict[str, tuple[float, float]], source: str = MANUAL
) -> Iterator[Row]:
    return (Row(name, *pair, tolerance, source) for name, pair in figures.items())


def moment_row(name: str, printed: float, ours: float, tolerance: float) -> Row:
    """No closer than 0.5 kN·m."""
    small = tolerance * abs(printed) < 0.5
    return Row(name, printed, ours, 0.5 if small else tolerance, MANUAL, absolute=small)
