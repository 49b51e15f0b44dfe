"""Shapes and forces at the edge of the usual, against statics and the closed forms."""

import math

import pytest
from pytest import approx

import tablier
from tests.section.test_reinforced import AREA, DEPTH, bar_stress, rectangle
from tests.studies import failed, worst


def shaped(shape, code="EC2", **changes):
    return tablier.run(rectangle(code, **changes) | {"sections": {"beam": shape}})


def test_each_pair_of_an_envelope_is_checked_at_both_faces():
    # The same forces alone, in either order, must find the same resistance.
    def ratio(axial):
        study = rectangle(moments={"uls": 1000}, axial_forces={"uls": axial})
        return worst(tablier.run(study), "bending").ratio

    assert ratio([-600, 0]) == approx(ratio(-600))
    assert ratio(-600) > 1.1 * ratio(0)


@pytest.mark.parametrize("code", ["EC2", "BAEL91"])
@pytest.mark.parametrize("degrees", [30, 45])
def test_a_sloping_web_is_sheared_on_its_true_thickness(code, degrees):
    # A web that slopes is longer by 1/cos, and so is the force in it: the stress is unchanged.
    def struts(angle):
        run, level = math.tan(angle), 0.3 / math.cos(angle)
        outline = [[0, 0], [2, 0], [2 + 2 * run, 2], [0, 2]]
        void = [[0, 0.3], [2 + 0.3 * run - level, 0.3], [2 + 1.7 * run - level, 1.7], [0, 1.7]]
        forces = {"moments": {"uls": 500}, "shears": {"uls": 3000}}
        bars = [{"area": AREA, "z": 0.06}]
        results = shaped({"half_outline": outline, "voids": [void]}, code, bars=bars, **forces)
        return worst(results, "shear_struts").demand

    lever = 1.94 * (0.9 if code == "EC2" else 1)
    assert [struts(0), struts(math.radians(degrees))] == approx([3 / (0.6 * lever)] * 2)


@pytest.mark.parametrize("code", ["EC2", "BAEL91"])
def test_the_thinnest_wall_of_a_box_bears_the_whole_flow(code):
    # Bredt, on the middle lines of the walls.
    shape = {"box": {"width": 5, "height": 3, "soffit": 5, "web": 0.5, "slabs": [0.25, 0.18]}}
    results = shaped(shape, code, moments={"uls": 500}, torques={"uls": 40000})
    expected = 40 / (2 * 4.5 * (3 - 0.215) * 0.18)
    assert worst(results, "wall_struts").demand == approx(expected, rel=0.02)
    assert "wall_struts" in failed(results)


def test_fatigue_needs_no_permanent_moment():
    results = tablier.run(rectangle(moments={"sls_frequent": [100, 500]}))
    assert worst(results, "fatigue_bars").demand == approx(bar_stress(400))


def test_bars_just_past_mid_depth_give_no_deeper_section():
    def struts(z):
        study = rectangle(bars=[{"area": AREA, "z": z}], moments={"uls": 400}, shears={"uls": 500})
        return worst(tablier.run(study), "shear_struts").demand

    assert [struts(0.499), struts(0.501)] == approx([0.5 / (0.4 * 0.9 * 0.5)] * 2, rel=0.005)


def test_a_section_with_no_width_at_its_chords_fails_in_shear():
    diamond = {"half_outline": [[0, 1], [0.5, 0.5], [0, 0]]}
    results = shaped(diamond, moments={"uls": 100}, shears={"uls": 5000})
    assert "shear_struts" in failed(results)


def test_bpel_finds_the_peak_of_shear_within_a_taper():
    # Jourawski on a triangle: 3V/2A at half its height, against 4V/3A at its centroid.
    triangle = {"half_outline": [[0, 0], [0.5, 0], [0, 1]]}
    tendons = [{"name": "T", "force": 1000, "z": 1 / 3}]
    forces = {
        "moments": {"secondary": 0, "sls_characteristic": 0},
        "shears": {"sls_characteristic": 300},
    }
    results = shaped(triangle, "BPEL91", bars=None, tendons=tendons, **forces)
    assert worst(results, "web_roots").demand == approx(1.5 * 0.3 / 0.5, rel=0.005)


def test_the_duct_of_a_tendon_that_is_not_bonded_is_empty():
    # EN 1992-1-1, 6.2.3(6): 1.2 diameters.
    tendons = [{"name": "T", "force": 1000, "z": 0.5, "duct": "120 mm"}]
    forces = {"moments": {"secondary": 0, "uls": 500}, "shears": {"uls": 800}}
    results = tablier.run(rectangle(tendons=tendons, **forces))
    assert worst(results, "shear_struts").demand == approx(0.8 / (0.9 * DEPTH * (0.4 - 1.2 * 0.12)))
