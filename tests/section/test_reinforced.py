"""A rectangle of 0.4 by 1 m, against structuralcodes (N and mm) and the closed forms."""

import math

import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004 as ec2

import tablier
from tests.studies import failed, merged, row, worst

AREA, DEPTH = 6 * math.pi * 0.025**2 / 4, 0.94
_RATIO = 15 * AREA / (0.4 * DEPTH)
AXIS = DEPTH * (math.sqrt(_RATIO**2 + 2 * _RATIO) - _RATIO)


def rectangle(code="EC2", **changes):
    base = {
        "kind": "section",
        "rules": {"code": code},
        "concrete": {"fc": 35},
        "sections": {"beam": {"rectangle": {"width": 0.4, "height": 1}}},
        "bars": [{"area": AREA, "depth": DEPTH, "diameter": "25 mm"}],
    }
    return merged(base, **changes)


def bar_stress(moment):
    return moment / 1000 / (AREA * (DEPTH - AXIS / 3))


@pytest.mark.parametrize("code", ["EC2", "BAEL91"])
def test_cracked_stresses(code):
    ours = row(tablier.run(rectangle(code, moments={"sls_characteristic": 600})), "stresses")
    assert (ours["neutral_axis_depth"], ours["bar_max"]) == approx((AXIS, bar_stress(600)))
    assert ours["concrete_max"] == approx(2 * bar_stress(600) * AREA / (0.4 * AXIS))


def test_turning_the_section_over_turns_its_results_over():
    upright = tablier.run(rectangle(moments={"uls": 900}))
    over = tablier.run(rectangle(bars=[{"area": AREA, "z": DEPTH}], moments={"uls": -900}))
    assert over.values["M_resistance_min"] == approx(-upright.values["M_resistance_max"])
    assert worst(over, "bending").ratio == approx(worst(upright, "bending").ratio)


def test_a_moment_that_no_bars_resist_fails():
    results = tablier.run(rectangle(moments={"uls": -300, "sls_characteristic": -200}))
    assert {"bending", "minimum_steel"} <= failed(results)


def test_crack_width():
    results = tablier.run(rectangle(moments={"sls_quasi_permanent": 500}))
    ratio = 1e6 * AREA / (400 * ec2.hc_eff(1000, 940, 1000 * AXIS))
    strain = ec2.eps_sm_eps_cm(bar_stress(500), 2e5 / ec2.Ecm(43), ratio, 0.4, ec2.fctm(35), 2e5)
    expected = ec2.wk(ec2.sr_max_close(47.5, 25, ratio, 0.8, 0.5), strain)
    assert worst(results, "crack_width").demand == approx(expected)


@pytest.mark.parametrize("axial", [0, 1200])
def test_links_are_needed_past_the_resistance_of_the_concrete(axial):
    alone = ec2.VRdc(35, 940, 1e6 * AREA, 400, 1000 * axial, 4e5, 0.85 * 35 / 1.5) / 1000

    def links(shear):
        forces = {"moments": {"uls": 500}, "shears": {"uls": shear}, "axial_forces": {"uls": axial}}
        steep = {"parameters": {"cot_theta": 1}}  # so that the minimum does not govern both
        return tablier.run(rectangle(rules=steep, **forces)).values["links"]

    assert links(0.99 * alone) == approx(1e4 * 0.08 * 35**0.5 / 500 * 0.4, abs=0.1)
    assert links(1.01 * alone) == approx(10.1 * alone / (0.9 * DEPTH * 500 / 1.15), abs=0.1)


def test_struts_under_shear_with_torsion():
    # (6.29), with the wall of 6.3.2(1), A/u.
    forces = {"moments": {"uls": 500}, "shears": {"uls": 800}, "torques": {"uls": 60}}
    results, fcd, wall = tablier.run(rectangle(**forces)), 0.85 * 35 / 1.5, 0.4 / 2.8
    angle, core = math.atan(1 / 1.5), (0.4 - wall) * (1 - wall)
    shear = ec2.VRdmax(400, 0.9 * 940, 35, math.degrees(angle), 0, 4e5, fcd) / 1000
    torque = 1000 * 0.6 * (1 - 35 / 250) * fcd * core * wall * math.sin(2 * angle)
    assert worst(results, "shear_struts").ratio == approx(800 / shear + 60 / torque)
    needed = (0.8 / (0.9 * DEPTH) + 0.06 / core) / (500 / 1.15 * 1.5)
    assert results.values["links"] == approx(1e4 * needed, abs=0.1)


def test_fatigue_is_the_range_from_the_permanent_state():
    results = tablier.run(rectangle(moments={"sls_quasi_permanent": 300, "sls_frequent": 500}))
    assert worst(results, "fatigue_bars").demand == approx(bar_stress(200))
    assert "fatigue_bars" in failed(results)


def test_bael_links():
    results = tablier.run(rectangle("BAEL91", moments={"uls": 500}, shears={"uls": 800}))
    stress = 0.8 / (0.4 * DEPTH)
    assert results.values["links"] == approx(4e3 * (stress - 0.81) * 1.15 / 450, abs=0.1)
    assert worst(results, "shear_struts").ratio == approx(stress / 3.5)


@pytest.mark.parametrize(
    ("code", "moment", "level"), [("EC2", 500, 0.06), ("BAEL91", 500, 0.06), ("EC2", -500, 0.094)]
)
def test_a_tapered_rib_is_sheared_where_it_is_narrowest_between_its_chords(code, moment, level):
    # EN 1992-1-1, 6.2.3(1): at the bars under sagging, and at 0.1 d under hogging.
    def struts(shape):
        bars = [{"area": AREA, "z": z} for z in (0.06, DEPTH)]
        study = rectangle(code, bars=bars, moments={"uls": moment}, shears={"uls": 400})
        return worst(tablier.run(study | {"sections": {"beam": shape}}), "shear_struts").ratio

    rib = {"half_outline": [[0, 0], [0.1, 0], [0.5, 1], [0, 1]]}
    assert struts(rib) == approx(struts({"rectangle": {"width": 0.2 + 0.8 * level, "height": 1}}))


@pytest.mark.parametrize("moment", [0, 100, 2000])
def test_bael_minimum_steel_of_a_tie(moment):
    # A.4.2,1. With no moment, B ft / fe is shared by the two faces. Otherwise the usual
    # 0.23 b d (ft/fe) (e + 0.455 d) / (e + 0.185 d), with d = 0.9 h and e from the centroid.
    forces = {
        "moments": {"sls_characteristic": moment},
        "axial_forces": {"sls_characteristic": -500},
    }
    bars = [{"area": 4 * AREA, "z": z} for z in (0.06, DEPTH)]
    needed = worst(tablier.run(rectangle("BAEL91", bars=bars, **forces)), "minimum_steel").demand
    e, share = moment / 500, 1e4 * 0.4 * 2.7 / 500
    expected = 0.23 * 0.9 * (e + 0.455 * 0.9) / (e + 0.185 * 0.9) if moment else 0.5
    assert needed == approx(share * expected, rel=0.02)
