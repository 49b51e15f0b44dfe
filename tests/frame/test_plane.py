import math

import numpy as np
import pytest
from pytest import approx

import tablier
from tablier.models.frame.soil import Soil, marston
from tests.studies import box, example, merged, row, rows

EI = 22_000e3 * 3.8**0.3 * 10 / 12  # kN·m², times the cube of a thickness


def force(results, action, member, x, column="M_max"):
    return row(results, "forces", action=action, member=member, x=x, profile="final")[column]


def column(results, table, name, **cells):
    return np.array([found[name] for found in rows(results, table, **cells)])


@pytest.fixture(scope="module")
def loaded():
    return tablier.run(
        box(
            rules={"code": "EC2-FR"},
            frame={"support_angle": "80 grad"},
            thermal={"gradient": [-6, 10], "uniform": [-20, 30]},
            inner_fill={"headroom": 4},
            traffic={"loads": ["LM1", "LM2"]},
        )
    )


def test_a_box_on_very_soft_soil_has_an_even_reaction():
    # Slope-deflection for a closed frame with q on the slab and q under the raft, alike in
    # stiffness: M = -q L²/12 / (1 + k), with k = (I_slab/I_wall) H/L.
    results, k = (
        tablier.run(box(soil={"modulus": 0.1}, concrete={"E": 300_000})),
        (5 / 4) ** 3 * 5 / 8,
    )
    corner = -200 * 8**2 / 12 / (1 + k)
    assert force(results, "superimposed", "slab", 0) == approx(corner, rel=1e-3)
    assert force(results, "superimposed", "raft", 4) == approx(1600 + corner, rel=1e-3)


def test_a_portal_on_narrow_footings_is_hinged():
    # Kleinlogel's two-hinged frame: M = -q L² / (4 (2k + 3)).
    study = box(frame={"footings": {"heel": 0.1, "toe": 0.1}}, soil={"modulus": 1})
    results, k = tablier.run(study), (5 / 4) ** 3 * 5 / 8
    corner = force(results, "superimposed", "slab", 0)
    assert corner == approx(-200 * 64 / (4 * (2 * k + 3)), rel=1e-3)
    assert force(results, "superimposed", "slab", 0, "N_max") == approx(-corner / 5, rel=1e-3)


def test_the_gradient_on_a_hinged_portal():
    # Force method: the thrust that closes the gap κ L H, with the slab's shortening.
    study = box(
        frame={"footings": {"heel": 0.1, "toe": 0.1}},
        soil={"modulus": 1},
        thermal={"gradient": 10},
    )
    flexibility = 2 * 5**3 / 3 / (EI * 0.4**3) + 25 * 8 / (EI * 0.5**3) + 8 / (12 * EI * 0.5)
    moment = 5 * (1e-4 / 0.5 * 8 * 5) / flexibility
    assert force(tablier.run(study), "gradient", "slab", 4) == approx(moment, rel=2e-3)


def test_the_soil_carries_the_permanent_loads():
    # Statics: the members on their axes, and the cover.
    results = tablier.run(
        box(
            rules={"code": "EC2", "parameters": {"permanent_factors": "whole"}},
            backfill={"ka": [0.4, 0.4]},
        )
    )
    x, pressure = (column(results, "soil_pressure", n, action="permanent") for n in ("x", "p_max"))
    weight = 25 * (2 * 8 * 0.5 + 2 * 5 * 0.4) + 20 * 8
    assert np.trapezoid(pressure, x) == approx(weight, rel=5e-3)


@pytest.mark.parametrize("member", ["slab", "left_wall", "right_wall", "raft"])
@pytest.mark.parametrize("action", ["self_weight", "creep", "superimposed", "inner_fill"])
def test_shear_is_the_slope_of_the_moment(loaded, member, action):
    x, moment, shear = (
        column(loaded, "forces", n, action=action, member=member) for n in ("x", "M_max", "V_max")
    )
    assert np.diff(moment) / np.diff(x) == approx(
        (shear[1:] + shear[:-1]) / 2, abs=0.015 * np.abs(shear).max() + 1e-3
    )


@pytest.mark.parametrize("action", ["LM1", "LM2", "earth_pressure", "uls"])
def test_the_two_walls_mirror_and_meet_the_slab(loaded, action):
    left, right, slab = (
        column(loaded, "forces", "M_min", action=action, member=m)
        for m in ("left_wall", "right_wall", "slab")
    )
    assert left == approx(right, rel=1e-5)
    assert slab == approx(slab[::-1], rel=1e-5, abs=1e-3)
    assert left[0] == approx(slab[0], rel=1e-6)


def test_either_hand_of_skew_gives_the_same():
    def steel(angle):
        study = box(rules={"code": "EC2"}, frame={"support_angle": angle}, traffic={"loads": "LM2"})
        return tablier.run(study).values

    assert steel("125 grad") == approx(steel("75 grad"), rel=1e-6)


def test_the_influence_lines_add_up_to_the_uniform_load(loaded):
    x, line = (column(loaded, "influence_lines", name) for name in ("x", "M_left"))
    assert 1000 * np.trapezoid(line, x) == approx(loaded.tables["unit_load"][0]["M"], rel=5e-3)


def test_the_uls_is_the_sum_of_its_actions_with_k(loaded):
    # EN 1990, 6.10, at midspan, where LM1 stands on the slab.
    x = loaded.values["span"] / 2
    here = {
        r["action"]: r["M_max"]
        for r in loaded.tables["forces"]
        if r["member"] == "slab" and r["x"] == approx(x)
    }
    weights = ("self_weight", "earth_pressure", "cover_pressure", "inner_fill", "superimposed")
    total = sum(max(1.35 * here[name], here[name]) for name in weights)
    total += 1.35 * max(here["creep"], 0) + 1.2 * max(here["shrinkage"], 0)
    factor = row(loaded, "load_sharing", action="LM1")["K_ultimate"]
    assert factor > 1.02
    assert here["uls"] == approx(total + 1.35 * factor * here["LM1"], rel=1e-6)


def test_creep_takes_the_staged_frame_towards_the_one_cast_whole():
    # The manual's frame cast in one go has -455 kN·m at the end of its raft, against +21 staged.
    results = tablier.run(
        example(
            "buried-frame", rules=None, traffic=None, vehicles=None, frame={"may_thicken": None}
        )
    )
    staged, creep = (force(results, name, "raft", 0) for name in ("self_weight", "creep"))
    assert staged + creep == approx(-245, rel=0.1)  # an independent step-by-step analysis


def test_a_transition_slab_is_simply_supported_and_loads_its_corbel():
    slabs = {
        "sides": "left",
        "length": 5,
        "corbel": 0.4,
        "surfacing": 0,
        "blinding": 0,
        "slab": {"thickness": 0.4, "factors": [1, 1]},
    }
    results = tablier.run(box(transition_slabs=slabs))
    line = 10 * (0.4 * 25 + 20)
    assert force(results, "transition_slabs", "left_transition", 2) == approx(line * 4**2 / 8)
    above, below = (
        row(results, "forces", action="transition_slabs", member="left_wall", side=s)
        for s in ("left", "right")
    )
    assert below["N_max"] - above["N_max"] == approx(line * 2)
    assert abs(below["M_max"] - above["M_max"]) == approx(line * 2 * 0.4)


def test_marston_is_continuous_at_the_plane_of_equal_settlement():
    # The manual's example has that plane at 13.7 m; above it the extra load stops growing as e^x.
    def factor(cover):
        return marston(cover, 0.7, 9.2, 6.9)

    def sheared(cover):
        x = 2 * 0.19245 * cover / 9.2
        return math.expm1(x) / x

    assert factor(13.6) == approx(sheared(13.6), rel=1e-5)
    assert factor(13.8) == approx(sheared(13.8), rel=1e-4)
    assert factor(13.8) < factor(30) < 0.9 * sheared(30)


def test_menard():
    # Fascicule 62 titre V, annex F2, for a square: s = q (α λc B + 2 B0 (λd B/B0)^α) / (9 E).
    settlement = (0.5 * 1.1 * 3 + 1.2 * (1.12 * 3 / 0.6) ** 0.5) / (9 * 12)
    assert Soil(None, (12, 0.5), None, 2).modulus((3, 3)) == approx(1 / settlement)


def test_far_from_the_edges_the_road_may_lie_anywhere():
    def shared(berms):
        profile = {"carriageway": 3.5, "berms": berms, "cover": 0}
        frame = {"opening": 3, "height": 2.5, "slab": 0.3}
        study = box(rules={"code": "EC2"}, frame=frame, traffic={"loads": "LM1"})
        results = tablier.run(merged(study, profiles={"final": profile}))
        assert any("much wider than the road" in warning for warning in results.warnings)
        across = column(results, "annex_12", "My", combination="uls")
        return row(results, "load_sharing", action="LM1")["K_service"], max(across)

    # Centred, the road has one of the manual's nine fibres under it. Offset, it lies between two.
    assert shared([16, 12]) == approx(shared([14, 14]), rel=0.01)


def test_traffic_thrusts_beside_a_narrow_transition_slab():
    def on_wall(**slab):
        study = box(traffic={"loads": "LM1"}, transition_slabs={"length": 4, "corbel": 0.3} | slab)
        return max(column(tablier.run(study), "forces", "M_max", action="LM1", member="left_wall"))

    bare = tablier.run(box(traffic={"loads": "LM1"}))
    thrust = max(column(bare, "forces", "M_max", action="LM1", member="left_wall"))
    assert on_wall(overhangs=[-3, -3]) >= 0.999 * thrust > on_wall()


def test_a_transition_slab_does_not_gain_by_the_frames_thickness():
    def midspan(slab):
        study = box(frame={"slab": slab}, transition_slabs={"length": 5, "corbel": 0.3})
        return force(
            tablier.run(study | {"traffic": {"loads": "LM2"}}), "LM2", "left_transition", 2
        )

    assert midspan(1.2) == approx(midspan(0.6), rel=1e-3)


def test_a_slab_that_does_not_sag_is_told():
    frame = {"opening": 2, "height": 1, "slab": 1, "walls": 0.5, "base": 0.4}
    study = box(frame=frame | {"footings": {"heel": 5, "toe": 0.1}}, soil={"modulus": 0.1})
    with pytest.raises(tablier.AnalysisError, match="does not sag"):
        tablier.run(study)
