"""The steel of the CHAMOA-PICF examples, and where our defaults depart from the print."""

import tablier
from benchmarks.worked.picf_studies import (
    HEAD,
    MANUAL,
    MIDSPAN,
    RAFT,
    Place,
    as_printed,
    at,
    by_default,
    moments,
    rows_of,
    with_group_1a,
    without_fill,
)
from benchmarks.worked.reading import first
from benchmarks.worked.row import Row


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
    results = without_fill()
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
            Row(f"crack minimum, {n}", v, middles[n]["crack_minimum"], 0.2, MANUAL, absolute=True)
            for n, v in cracking.items()
        ),
        *(
            Row(
                f"tension minimum, {n}",
                v,
                middles[n]["tension_minimum"],
                0.1,
                MANUAL,
                absolute=True,
            )
            for n, (v, _) in in_tension.items()
        ),
        Row(
            "the same without 1.2, slab",
            80.04,
            middles["slab"]["tension_minimum"] / 1.2,
            0.3,
            MANUAL,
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
    results, rows = with_group_1a(), []
    printed = {  # VEd and its tolerance, VRd,c, VRd,max, the least links and those required
        ("slab", 0): (5799.3, 0.02, 3123.3, 32408.0, 170.4, 274.5),
        ("left_wall", 1): (4813.9, 0.01, 3203.9, 31825.8, 191.2, 260.4),
        ("raft", 0): (7358.2, 0.02, 4634.0, 56714.0, 170.4, 199.0),
    }
    for place, (force, tolerance, concrete, struts, least, required) in printed.items():
        ours, name = at(results, "shear", place), place[0]
        rows += [
            Row(f"{name}: VEd", force, ours["V"], tolerance, MANUAL),
            *rows_of(
                5e-4,
                {
                    f"{name}: VRd,c": (concrete, ours["V_concrete"]),
                    f"{name}: VRd,max": (struts, ours["V_struts"]),
                },
            ),
            Row(f"{name}: least links", least, ours["least_links"], 0.1, MANUAL, absolute=True),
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
        Row("slab midspan: VEd", 872.5, at(results, "shear", MIDSPAN)["V"], 0.02, MANUAL),
        Row("wall head: VEd", 3314.6, at(results, "shear", HEAD)["V"], 0.01, MANUAL),
    ]


def departures() -> list[Row]:
    """Our defaults, beside what was printed."""
    ours, printed = by_default(), as_printed()

    def with_creep(place: Place) -> float:
        return moments(ours, "self_weight", place)[0] + moments(ours, "creep", place)[0]

    creeping = "the program's own listing asks for creep on the long-term soil"
    swapped = "EN 1991-1-5 has ωN = 0.35 and ωM = 0.75; the print swaps them"
    shown = [
        ("self-weight and creep, head", -1023.5, with_creep(HEAD), creeping),
        ("self-weight and creep, raft end", 21.349, with_creep(RAFT), creeping),
        ("thermal, head min", -475.05, moments(ours, "thermal", HEAD)[0], swapped),
        ("thermal, head max", 579.87, moments(ours, "thermal", HEAD)[1], swapped),
        ("shrinkage, head", 136.50, moments(ours, "shrinkage", HEAD)[0], "creep relaxes it"),
        (
            "site lorry, head",
            -71.815,
            moments(ours, "site lorry", HEAD, "provisional")[0],
            "the print leaves out δ",
        ),
        (
            "characteristic, head",
            -4946.9,
            moments(printed, "sls_characteristic", HEAD)[0],
            "the print leaves out K",
        ),
        (
            "ULS, head",
            moments(printed, "uls", HEAD)[0],
            moments(ours, "uls", HEAD)[0],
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
            at(ours, "steel", MIDSPAN, face="inner")["tension_minimum"] / 18,
            "the 1.2 was withdrawn, and d goes to the bars' centre",
        ),
        (
            "links, slab midspan",
            170.4,
            at(ours, "shear", MIDSPAN)["links"],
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
            moments(ours, "LM2", HEAD)[1],
            "the print is near to one wheel; we put the axle there",
        ),
        (
            "frequent, head max",
            -2381.3,
            moments(printed, "sls_frequent", HEAD)[1],
            "the print has no frequent traffic on the backfill",
        ),
    ]
    listing = {
        "thermal by the listing, min": (-424.06, shown[2][2]),
        "thermal by the listing, max": (538.56, shown[3][2]),
    }
    return [
        *(Row(name, *pair, None, why) for name, *pair, why in shown),
        *rows_of(0.001, listing, "an independent frame"),
    ]


CASES = [steel, shear, departures]
