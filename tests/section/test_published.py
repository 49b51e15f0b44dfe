"""Sections of the SETRA guide to BPEL 83, chapters 3 and 4, from its printed forces."""

import pytest
from pytest import approx

import tablier
from tests.studies import example, failed, row, worst


def box(floor, count, z, force, secondary=0, **changes):
    """The box girder, with 12T13 tendons that hold `force` in all."""
    half = [[0, 0], [2.7, 0], [2.7, 1.95], [3.25, 2.12], [4.25, 2.22], [5.91, 2.22], [5.91, 2.4]]
    cell = [[0, floor], [1.7, floor], [2.3, floor + 0.2], [2.3, 1.95], [1.75, 2.12], [0.75, 2.22]]
    cable = {"name": "T", "strand": "S", "strands": 12, "count": count, "duct": "71 mm", "z": z}
    return {
        "kind": "section",
        "rules": {"code": "BPEL83", "class": 2, "prestress": "mean"},
        "concrete": {"fc": 35},
        "steel": {"fy": 400},
        "sections": {"box": {"half_outline": [*half, [0, 2.4]], "voids": [[*cell, [0, 2.22]]]}},
        "strands": {"S": {"area": "93 mm2", "fpk": 1860, "fp01": 1656, "E": 190000}},
        "tendons": [cable | {"stress": force / (1.116 * count)}],
        **changes,
        "moments": {"secondary": secondary, **changes["moments"]},
    }


def test_the_ribbed_deck_in_its_span():
    results = tablier.run(example("section"))
    rare, frequent = (
        row(results, "stresses", combination=f"sls_{name}")
        for name in ("characteristic", "frequent")
    )
    columns = ("neutral_axis_depth", "concrete_max", "bar_max")
    assert [rare[name] for name in columns] == approx([0.437, 5.68, 177.2], rel=5e-3)
    assert [frequent[name] for name in columns] == approx([0.677, 3.85, 56.8], rel=5e-3)
    # 10 093 about the centroid by the parabola, with Mu = 8075 from 11 923 and 1792.
    assert results.values["M_resistance_max"] == approx(10093 - 8075 + 11923 + 1792, rel=2e-3)
    assert results.passed


@pytest.mark.parametrize(
    ("moments", "failing"),
    [
        ({"sls_frequent": 7200}, "steel_stress"),
        ({"sls_characteristic": 9700}, "overstress"),
        ({"uls": 14000}, "bending"),
        ({"sls_quasi_permanent": 5400}, "cover_tension"),
    ],
)
def test_a_little_more_moment_fails(moments, failing):
    assert failed(tablier.run(example("section", moments=moments))) == {failing}


def test_a_missing_combination_is_told():
    results = tablier.run(example("section", moments={"uls": None}))
    assert not [check for check in results.checks if check.combination == "uls"]
    assert [text for text in results.not_checked if "moments.uls" in text]


def test_the_box_over_its_pier():
    # N = 39.02 and M = −30.97 MN·m about the net centroid, 0.847 m under the tendons.
    moment = -30970 - 39020 * 0.847
    forces = {"permanent": moment, "sls_characteristic": moment}
    results = tablier.run(box(0.3, 30, 2.234, 39020, moments=forces))
    (shape,), stress = results.tables["properties"], results.tables["stresses"][0]
    names = ("area", "v", "inertia", "area_net", "v_net", "inertia_net")
    assert [shape[n] for n in names] == approx([6.011, 0.996, 5.278, 5.892, 1.013, 5.188], rel=2e-3)
    assert (stress["uncracked_top"], stress["uncracked_bottom"]) == approx((0.58, 14.90), abs=0.03)


def test_the_ultimate_moment_of_the_box_at_midspan():
    bars = [{"area": "104.6 cm2", "z": 0.1}]
    results = tablier.run(box(0.2, 10, 0.133, 13260, bars=bars, moments={"permanent": 15000}))
    assert results.values["M_resistance_max"] == approx(
        43400, rel=0.01
    )  # recomputed; 42.22 printed


def test_the_webs_of_the_box_fail_in_service_and_need_their_links():
    # One duct in each web. The guide's P2 is 35.45 MN, and its net width 0.729 m.
    study = box(
        0.3,
        28,
        2.3,
        35450,
        moments={"sls_characteristic": -50000},
        shears={"sls_characteristic": 5240},
    )
    (cable,) = study["tendons"]
    study["tendons"].append(cable | {"name": "webs", "count": 2, "z": 1.4})
    for cable in study["tendons"]:
        cable["stress"] = 35450 / (30 * 1.116)
    check = worst(tablier.run(study), "service_shear")
    assert (check.demand, check.limit) == approx((3.59, 3.07), rel=0.01)
    assert not check.passed

    # At ULS the webs are 62 mm thicker, which raises the area by 4 % and leaves β at its floor.
    for point in study["sections"]["box"]["voids"][0][2:4]:
        point[0] -= 0.062
    study |= {"moments": {"secondary": 0, "uls": -60000}, "shears": {"uls": 7330}}
    results = tablier.run(study)
    struts = worst(results, "shear_struts")
    assert (struts.demand, struts.limit) == approx((4.29, 5.73), rel=0.015)
    assert results.values["links"] == approx(48, abs=1)
