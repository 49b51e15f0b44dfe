"""The two examples of the CHAMOA-PICF manual, in kN and m and with our signs.

The printed results are met with the options that do as the printed program did. The last cases
show how our defaults depart from them, and why.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

import tablier
from benchmarks.worked.reading import example, first
from benchmarks.worked.row import Row

_MANUAL = "manual"
_PRINTED = {
    "weight_creep": "ignored",
    "shrinkage_rule": "elastic",
    "permanent_factors": "whole",
    "plate_width": "skew",
    "effective_depth": "cover",
    "omega_N": 0.75,
    "omega_M": 0.35,
    "k_tension_minimum": 1.2,
}
_HEAD, _MIDSPAN, _RAFT = ("left_wall", 0), ("slab", 0.5), ("raft", 0)
Place = tuple[str, float]


def _study(**parameters: Any) -> dict[str, Any]:
    study = example("buried-frame")
    study["rules"]["parameters"] = parameters
    return study


@cache
def as_printed() -> tablier.Results:
    return tablier.run(_study(**_PRINTED))


@cache
def by_default() -> tablier.Results:
    return tablier.run(_study())


@cache
def _with_group_1a() -> tablier.Results:
    """The manual does not define its other vehicles. It counts one footway behind the wall."""
    study = _study(**_PRINTED)
    study["traffic"] = [
        {"loads": ["LM1", "footway", "footway_axle"]},
        {"profile": "provisional", "loads": ["footway"], "footways": ["left"]},
    ]
    study["profiles"]["provisional"] = study["profiles"]["final"]
    return tablier.run(study)


@cache
def _without_fill() -> tablier.Results:
    """Its steel was found with and without shrinkage, which is our default."""
    study = _study(**_PRINTED | {"permanent_factors": "each"})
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


def _rows(
    tolerance: float, figures: dict[str, tuple[float, float]], source: str = _MANUAL
) -> Iterator[Row]:
    return (Row(name, *pair, tolerance, source) for name, pair in figures.items())


def geometry() -> list[Row]:
    results = as_printed()
    values, unit, cover = results.values, results.tables["unit_load"], first(results, "covers")
    slab, wall, raft = (
        first(results, "members", member=name) for name in ("slab", "left_wall", "raft")
    )
    middle = min(unit, key=lambda row: row["w"])
    exact = {
        "span": (9.932587, values["span"]),
        "height": (6.35, values["height"]),
        "slab: A": (7.2, slab["area"]),
        "slab: I": (0.096, slab["inertia"]),
        "wall: A": (7.070655, wall["area"]),
        "wall: I": (0.0909186, wall["inertia"]),
        "raft: I": (0.5145, raft["inertia"]),
        "Marston": (1.016923, values["marston"]),
        "cover load": (244.062, cover["cover_load"]),
    }
    loaded = {
        "1000 kN/m: end M": (-5686.1, unit[0]["M"]),
        "1000 kN/m: slab N": (914.13, unit[0]["N"]),
        "1000 kN/m: end w, mm": (-7.2462, 1000 * unit[0]["w"]),
        "1000 kN/m: midspan w, mm": (-24.551, 1000 * middle["w"]),
        "EIe, MN·m²": (3271, values["elastic_modulus"] * slab["inertia"]),
        "ψ, grades": (70, values["mechanical_skew"]),
    }
    return [
        *_rows(1e-5, exact),
        Row("kv with fill", 7.910, values["soil_modulus"], 0.001, _MANUAL, absolute=True),
        Row(
            "kv without fill",
            8.862,
            _without_fill().values["soil_modulus"],
            0.001,
            _MANUAL,
            absolute=True,
        ),
        Row("spring per metre", 142376.4, 18_000 * values["soil_modulus"], 1e-4, _MANUAL),
        *_rows(0.001, loaded),
        Row("equivalent span", 7.2916, values["equivalent_span"], 0.002, _MANUAL, absolute=True),
    ]


def influence_lines() -> list[Row]:
    lines = as_printed().tables["influence_lines"]
    printed = {
        "M_left": (0.016697, -0.74515, -0.87514),
        "M_middle": (0.032861, 0.59344, 1.6080),
        "N_left": (1.0033, 0.76953, 0.5),
        "w_middle": (-0.77083, -2.5869, -3.7123),
    }
    return [
        Row(f"line of {name}, load at {where}", value, lines[index][name], 0.001, _MANUAL)
        for name, values in printed.items()
        for where, index, value in zip(("0", "L/4", "L/2"), (0, 5, 10), values, strict=True)
    ]


def _moment_row(name: str, printed: float, ours: float, tolerance: float) -> Row:
    """No closer than 0.5 kN·m."""
    small = tolerance * abs(printed) < 0.5
    return Row(name, printed, ours, 0.5 if small else tolerance, _MANUAL, absolute=small)


def fixed_actions() -> list[Row]:
    results, rows = as_printed(), []
    printed = [  # least and greatest at the wall's head, then at the raft's end
        ("self_weight", "provisional", 0.001, (-1023.5, None, 21.349, None)),
        ("earth_pressure", "provisional", 0.001, (-605.00, -302.50, -2467.7, -1233.9)),
        ("inner_fill", "provisional", 0.001, (-3.2178, None, 20.792, None)),
        ("cover_pressure", "provisional", 0.001, (-183.02, -74.873, -600.84, -245.80)),
        ("superimposed", "provisional", 0.001, (-1880.7, -1453.4, 81.491, 105.45)),
        ("superimposed", "final", 0.001, (-1840.4, -1461.7, None, None)),
        ("shrinkage", "provisional", 0.01, (136.50, None, -270.70, None)),
        ("permanent", "provisional", 0.003, (-3559.0, -2721.0, -3215.6, -1602.8)),
        ("permanent", "final", 0.003, (-3518.6, -2729.3, None, None)),
        ("thermal", "final", 0.001, (-475.05, 579.87, None, None)),
    ]
    for action, profile, tolerance, values in printed:
        ours = (
            *moments(results, action, _HEAD, profile),
            *moments(results, action, _RAFT, profile),
        )
        for end, value, found in zip(
            ("head min", "head max", "raft min", "raft max"), values, ours, strict=True
        ):
            rows += (
                [_moment_row(f"{action}, {profile}: {end}", value, found, tolerance)]
                if value
                else []
            )
    shear = at(results, "forces", _HEAD, action="permanent", profile="provisional")
    ends = {
        "ULS shear from G, head": (2826.0, 1.35 * shear["V_max"]),
        "its least": (1138.9, shear["V_min"]),
    }
    slab = [row for row in results.tables["deflections"] if row["profile"] == "final"]
    middle = min(slab, key=lambda row: row["w"])
    sags = {
        "end": (-10.1, slab[0]["w"]),
        "midspan": (-21.9, middle["w"]),
        "relative": (-11.8, middle["w_relative"]),
    }
    return [
        *rows,
        *_rows(0.003, ends),
        *(
            Row(f"deflection, {name}, mm", value, 1000 * ours, 0.15, _MANUAL, absolute=True)
            for name, (value, ours) in sags.items()
        ),
    ]


def traffic() -> list[Row]:
    results = as_printed()

    def group_1a(lm1: str, footways: float, place: Place, side: int) -> float:
        return (
            moments(results, lm1, place)[side]
            + 0.6 * footways * moments(results, "footway", place)[side]
        )

    def behind(place: Place, side: int) -> float:
        one = _with_group_1a()
        return (
            moments(one, "LM1", place)[side]
            + 0.6 * moments(one, "footway", place, "provisional")[side]
        )

    lorry = moments(results, "site lorry", _HEAD, "provisional")
    on_slab = {
        "midspan: gr1a": (1621.5, group_1a("LM1", 1, _MIDSPAN, 1)),
        "midspan: gr1a frequent": (1095.7, group_1a("LM1 (ψ1)", 0, _MIDSPAN, 1)),
        "midspan: gr1a combination": (1111.6, group_1a("LM1 (ψ0)", 0.4, _MIDSPAN, 1)),
        "midspan: LM2": (499.02, moments(results, "LM2", _MIDSPAN)[1]),
        "head: gr1a combination": (-762.06, group_1a("LM1 (ψ0)", 0.4, _HEAD, 0)),
        "head: LM2": (-316.18, moments(results, "LM2", _HEAD)[0]),
        "head: site lorry, over its δ": (-71.815, lorry[0] / 1.5),
    }
    printed = {"site lorry": (5.46598, 2.30048, 1.95910), "LM1": (247.653, 104.230, 54.1029)}
    pressures = {
        f"backfill, {action}: {column}": (value, first(results, "backfill", action=action)[column])
        for action, values in printed.items()
        for column, value in zip(("on_slab", "wall_head", "wall_foot"), values, strict=True)
    }
    thrusting = {
        "backfill, site lorry: head": (11.460, lorry[1]),
        "backfill, gr1a: head": (369.21, behind(_HEAD, 1)),
        "backfill, gr1a: midspan": (-31.759, behind(_MIDSPAN, 0)),
    }
    return [*_rows(0.005, on_slab), *_rows(1e-4, pressures), *_rows(0.002, thrusting)]


def combinations() -> list[Row]:
    results = as_printed()
    (low, high), (cold, hot) = (moments(results, name, _HEAD) for name in ("permanent", "thermal"))
    first_low, first_high = moments(results, "permanent", _HEAD, "provisional")
    sums = {
        "head, frequent min": (-4777.5, low + 0.5 * cold - 1021.4),
        "head, frequent max": (-2381.3, high + 0.6 * hot),
        "head, characteristic min": (-4946.9, low + 0.6 * cold - 1143.2),
        "head, characteristic max": (-2012.1, high + 0.6 * hot + 369.21),
        "head, provisional ULS min": (-5381.7, 1.35 * first_low - 577.13),
        "head, provisional ULS max": (-2482.0, first_high + 239.04),
    }
    return list(_rows(0.003, sums, "manual, with its printed traffic"))


def sharing() -> list[Row]:
    results, one = as_printed(), _with_group_1a()

    def across(action: str, y: float) -> dict[str, Any]:
        return first(results, "transverse_moments", action=action, profile="final", y=y)

    lm1, frequent, lorry = (
        first(results, "load_sharing", action=name) for name in ("LM1", "LM1 (ψ1)", "site lorry")
    )
    footways = [row for row in results.tables["transverse_moments"] if row["action"] == "footway"]
    rare, ultimate = (
        max(
            (row for row in one.tables["annex_12"] if row["combination"] == name),
            key=lambda row: row["M_bars"],
        )
        for name in ("sls_characteristic", "uls")
    )
    return [
        *_rows(
            0.02,
            {
                "K, LM1": (1.73170, lm1["K_service"]),
                "K, frequent": (1.75304, frequent["K_service"]),
                "K, ULS": (1.64668, lm1["K_ultimate"]),
            },
        ),
        *_rows(
            0.05,
            {
                "K, site lorry": (2.08988, lorry["K_service"]),
                "K, site lorry, ULS": (1.94932, lorry["K_ultimate"]),
            },
        ),
        Row(
            "My, self-weight, y = 2.25",
            7.4171,
            across("self_weight", -6.75)["my_service_max"],
            0.002,
            _MANUAL,
        ),
        Row(
            "My, self-weight, y = 9",
            9.4347,
            across("self_weight", 0)["my_service_max"],
            0.002,
            _MANUAL,
        ),
        Row(
            "My, footways, max",
            1.0627,
            0.6 * max(row["my_service_max"] for row in footways),
            0.02,
            _MANUAL,
        ),
        Row(
            "My, footways, min",
            -0.23693,
            0.6 * min(row["my_service_min"] for row in footways),
            0.02,
            _MANUAL,
        ),
        Row("My, LM1", 64.970, across("LM1", 0)["my_service_max"], 0.03, _MANUAL),
        Row("My, LM1, ULS", 53.843, 1.35 * across("LM1", 0)["my_ultimate_max"], 0.03, _MANUAL),
        Row("My, LM1, min", -7.1287, across("LM1", 0)["my_service_min"], 0.03, _MANUAL),
        Row(
            "My, LM1, min, ULS", -23.868, 1.35 * across("LM1", 0)["my_ultimate_min"], 0.03, _MANUAL
        ),
        *_rows(0.05, {"total My": (97.954, rare["My"]), "total My, ULS": (59.387, ultimate["My"])}),
        *_rows(
            0.015,
            {"Mx per metre": (343.91, rare["Mx"]), "Mx per metre, ULS": (433.28, ultimate["Mx"])},
        ),
        *_annex_12((rare["M_bars"] - rare["My"]) / rare["Mx"]),
    ]


def _annex_12(slope: float) -> Iterator[Row]:
    printed = {
        "characteristic": (383.90, 97.954, 343.91),
        "frequent": (342.89, 94.669, 298.53),
        "ULS": (419.65, 59.387, 433.28),
        "accidental": (221.28, 45.140, 211.85),
    }
    for name, (moment, my, mx) in printed.items():
        yield Row(
            f"annex 12, {name}",
            moment,
            my + slope * mx,
            0.02,
            "manual, from its Mx and My",
            absolute=True,
        )


def _from_printed_forces() -> float:
    study = {
        "kind": "section",
        "rules": {"code": "EC2-FR"},
        "concrete": {"fc": 35},
        "sections": {"slab": {"rectangle": {"width": 13, "height": 0.4}}},
        "reinforcement": {"cover": 0.015, "bar": 0.01},
        "moments": {"sls_characteristic": 3900},
        "axial_forces": {"sls_characteristic": 680},
    }
    return tablier.run(study).values["steel_bottom"]


def steel() -> list[Row]:
    results = _without_fill()
    middles = {
        member: at(results, "steel", (member, 0.5), face="inner")
        for member in ("slab", "left_wall", "raft", "left_transition")
    }
    cracking = {"slab": 59.9, "raft": 78.9, "left_transition": 56.9}
    in_tension = {
        "slab": (96.3, 80.29),
        "left_wall": (93.5, 77.93),
        "raft": (174.5, 145.39),
        "left_transition": (85.8, 71.46),
    }
    return [
        *(
            Row(f"crack minimum, {n}", v, middles[n]["crack_minimum"], 0.2, _MANUAL, absolute=True)
            for n, v in cracking.items()
        ),
        *(
            Row(
                f"tension minimum, {n}",
                v,
                middles[n]["tension_minimum"],
                0.1,
                _MANUAL,
                absolute=True,
            )
            for n, (v, _) in in_tension.items()
        ),
        Row(
            "the same without 1.2, slab",
            80.04,
            middles["slab"]["tension_minimum"] / 1.2,
            0.3,
            _MANUAL,
            absolute=True,
        ),
        Row(
            "bending, slab midspan",
            392.4,
            _from_printed_forces(),
            0.02,
            "manual, from its M and N",
            beside=middles["slab"]["bending"],
        ),
    ]


def shear() -> list[Row]:
    results, rows = _with_group_1a(), []
    printed = {  # VEd and its tolerance, VRd,c, VRd,max, the least links and those required
        ("slab", 0): (5799.3, 0.02, 3123.3, 32408.0, 170.4, 274.5),
        ("left_wall", 1): (4813.9, 0.01, 3203.9, 31825.8, 191.2, 260.4),
        ("raft", 0): (7358.2, 0.02, 4634.0, 56714.0, 170.4, 199.0),
    }
    for place, (force, tolerance, concrete, struts, least, required) in printed.items():
        ours, name = at(results, "shear", place), place[0]
        rows += [
            Row(f"{name}: VEd", force, ours["V"], tolerance, _MANUAL),
            *_rows(
                5e-4,
                {
                    f"{name}: VRd,c": (concrete, ours["V_concrete"]),
                    f"{name}: VRd,max": (struts, ours["V_struts"]),
                },
            ),
            Row(f"{name}: least links", least, ours["least_links"], 0.1, _MANUAL, absolute=True),
            Row(
                f"{name}: links",
                required,
                ours["truss_links"] * force / ours["V"],
                0.1,
                "manual, from its VEd",
                True,
                ours["links"],
            ),
        ]
    return [
        *rows,
        Row("slab midspan: VEd", 872.5, at(results, "shear", _MIDSPAN)["V"], 0.02, _MANUAL),
        Row("wall head: VEd", 3314.6, at(results, "shear", _HEAD)["V"], 0.01, _MANUAL),
    ]


def departures() -> list[Row]:
    """Our defaults, beside what was printed."""
    ours, printed = by_default(), as_printed()

    def with_creep(place: Place) -> float:
        return moments(ours, "self_weight", place)[0] + moments(ours, "creep", place)[0]

    creeping = "the program's own listing asks for creep on the long-term soil"
    swapped = "EN 1991-1-5 has ωN = 0.35 and ωM = 0.75; the print swaps them"
    shown = [
        ("self-weight and creep, head", -1023.5, with_creep(_HEAD), creeping),
        ("self-weight and creep, raft end", 21.349, with_creep(_RAFT), creeping),
        ("thermal, head min", -475.05, moments(ours, "thermal", _HEAD)[0], swapped),
        ("thermal, head max", 579.87, moments(ours, "thermal", _HEAD)[1], swapped),
        ("shrinkage, head", 136.50, moments(ours, "shrinkage", _HEAD)[0], "creep relaxes it"),
        (
            "site lorry, head",
            -71.815,
            moments(ours, "site lorry", _HEAD, "provisional")[0],
            "the print leaves out δ",
        ),
        (
            "characteristic, head",
            -4946.9,
            moments(printed, "sls_characteristic", _HEAD)[0],
            "the print leaves out K",
        ),
        (
            "ULS, head",
            moments(printed, "uls", _HEAD)[0],
            moments(ours, "uls", _HEAD)[0],
            "as printed with K; ours factors each action",
        ),
        (
            "My, LM1",
            64.970,
            first(ours, "transverse_moments", action="LM1", y=0)["my_service_max"],
            "the print widens the plate to W/sin φ",
        ),
        (
            "tension minimum, cm²/m",
            96.3 / 13,
            at(ours, "steel", _MIDSPAN, face="inner")["tension_minimum"] / 18,
            "the 1.2 was withdrawn, and d goes to the bars' centre",
        ),
        (
            "links, slab midspan",
            170.4,
            at(ours, "shear", _MIDSPAN)["links"],
            "a slab needs none where VEd ≤ VRd,c",
        ),
        (
            "backfill, footways, kN/m",
            3,
            0.6 * first(ours, "backfill", action="footway")["on_slab"],
            "the print counts one footway of two",
        ),
        (
            "backfill, LM2, head",
            109.84,
            moments(ours, "LM2", _HEAD)[1],
            "the print is near to one wheel; we put the axle there",
        ),
        (
            "frequent, head max",
            -2381.3,
            moments(printed, "sls_frequent", _HEAD)[1],
            "the print has no frequent traffic on the backfill",
        ),
    ]
    listing = {
        "thermal by the listing, min": (-424.06, shown[2][2]),
        "thermal by the listing, max": (538.56, shown[3][2]),
    }
    return [
        *(Row(name, *pair, None, why) for name, *pair, why in shown),
        *_rows(0.001, listing, "an independent frame"),
    ]


CASES = [
    geometry,
    influence_lines,
    fixed_actions,
    traffic,
    combinations,
    sharing,
    steel,
    shear,
    departures,
]
