import numpy as np
import pytest
from pytest import approx

import tablier
from tablier.checks.slab.code import Pressed
from tablier.checks.slab.layers import bending_checks
from tablier.slab.design import SlabDesign
from tablier.slab.field import SlabField
from tests.studies import analysis, failed, row, rows, small_bridge, strip


def worst(results, name):
    return max(
        (c for c in results.checks if c.name == name), key=lambda c: (not c.passed, c.ratio or 0)
    )


def one_way(**changes):
    """m = 375 kN·m/m in service and 506.25 at ULS, with d = 0.55 m."""
    base = {
        "rules": {"code": "EC2", "parameters": {"alpha_cc": 1}},
        "concrete": {"fc": 30},
        "deck": {"spans": [10], "thickness": 0.6},
        "permanent": [{"name": "fill", "pressure": 15}],
        "mesh": {"divisions": [20, 2]},
    }
    return tablier.run(strip(**(base | changes)))


def bottom(spacing, **more):
    return [
        {"face": "bottom", "direction": 1, "spacing": spacing} | more,
        {"face": "bottom", "direction": 2, "spacing": 0.3},
    ]


def test_designed_steel_is_that_of_the_textbook():
    # The rectangular block, within 1 % of the parabola: μ = m/(d² fcd), z = d (1 + √(1 − 2μ))/2.
    lever = 0.55 * (1 + np.sqrt(1 - 2 * 0.50625 / 0.55**2 / 20)) / 2
    results = one_way(reinforcement={"crack_width": "0.5 mm"})
    assert results.values["steel_bottom_1"] == approx(1e4 * 0.50625 / lever / 434.8, rel=0.01)
    assert results.values["steel_bottom_2"] / results.values["steel_bottom_1"] == approx(
        0.21, abs=0.01
    )
    assert results.values["steel_top_1"] == 0


def test_a_tighter_crack_width_takes_over():
    results = one_way(reinforcement={"crack_width": "0.2 mm"})
    assert worst(results, "crack_width").demand == approx(0.2, rel=0.02)
    assert worst(results, "bending").ratio < 0.8


def test_given_bars_are_checked():
    # 20 mm bars at 100 mm: 1366 kN/m, x = 84.4 mm at ULS; x = 185.4 mm in service with n = 15.
    results = one_way(bars=bottom(0.1))
    bending = worst(results, "bending")
    assert (bending.demand, bending.limit) == approx(
        (506.25, 1365.9 * (0.55 - 0.416 * 0.0844)), rel=1e-3
    )
    assert worst(results, "steel_stress").demand == approx(
        0.375 / 31.42e-4 / (0.55 - 0.1854 / 3), rel=1e-3
    )
    # 1.35 × 30 × (5 − 0.54) at d from the support; 0.12 × 1.603 × (0.571 × 30)^⅓ × 0.55.
    shear = worst(results, "shear")
    assert (shear.demand, shear.limit) == approx((180.6, 272.7), rel=5e-3)
    assert failed(results) == {"deflection"}


def test_too_few_bars_fail():
    assert failed(one_way(bars=bottom(0.3))) >= {
        "bending",
        "steel_stress",
        "crack_width",
        "bar_spacing",
    }
    assert "minimum_steel" in failed(one_way(bars=bottom(0.25, diameter="10 mm")))
    assert {"maximum_steel", "bars_fit"} <= failed(one_way(bars=bottom(0.03, diameter="32 mm")))


def test_a_missing_layer_fails_without_a_ratio():
    results = one_way(bars=bottom(0.1), deck={"spans": [10, 10], "thickness": 0.6})
    (pier,) = (
        c for c in results.checks if c.name == "bending" and c.where.startswith("support 2, top")
    )
    assert (pier.limit, pier.ratio, pier.passed) == (0, None, False)
    assert pier.demand == approx(506.25, rel=0.01)


def test_bars_count_only_from_d_inside_their_zone():
    # 15.7 cm²/m resists 364 kN·m/m, which the ULS moment passes at x = 2.35 m.
    def extra_from(start):
        extra = {"face": "bottom", "direction": 1, "spacing": 0.2, "along": [start, 10 - start]}
        return failed(one_way(bars=[*bottom(0.2), extra]))

    assert "bending" not in extra_from(1.7)
    assert "bending" in extra_from(2.2)


def test_links_are_designed_where_the_concrete_is_not_enough():
    heavy = {
        "permanent": [{"name": "fill", "pressure": 200}],
        "deck": {"spans": [4], "thickness": 0.6},
    }
    shear = 1.35 * 215 * (2 - 0.54)
    results = one_way(**heavy)
    links = row(results, "steel", zone="support 1")["links"]
    assert links == approx(10 * shear / (0.9 * 0.55 * 434.8 * 1.5), rel=0.01)  # (6.8)
    assert "shear" in failed(one_way(**heavy, bars=bottom(0.08)))
    assert "shear" not in failed(
        one_way(**heavy, bars=bottom(0.08), reinforcement={"links": "14 cm2/m2"})
    )


def test_a_slab_too_thin_for_any_steel_fails():
    results = one_way(deck={"spans": [16], "thickness": 0.3})
    assert results.passed is False
    assert {"bending", "deflection", "creep_stress"} <= failed(results)


def test_small_bearings_punch_and_a_short_end_span_lifts():
    bearings = {"y": [-3, 3], "size": [0.1, 0.1]}
    results = tablier.run(small_bridge(deck={"spans": [4, 14], "bearings": bearings}))
    assert {"punching_struts", "uplift"} <= failed(results)
    lifted = [c for c in results.checks if c.name == "uplift" and not c.passed]
    assert all(c.where.startswith("support 1") and c.ratio is None for c in lifted)


def test_the_acute_corners_lift():
    deck = {"spans": [16], "support_angle": "35 deg", "bearings": {"y": [-2, 2]}}
    results = tablier.run(small_bridge(deck=deck, permanent=None, output=None))
    lifted = [c.where for c in results.checks if c.name == "uplift" and not c.passed]
    assert lifted and set(lifted) <= {"support 1, y = -2.00", "support 2, y = 2.00"}


def test_the_parts_of_a_line_support_add_up_and_are_checked_for_uplift():
    results = tablier.run(small_bridge(deck={"bearings": "line"}))
    parts = [r["R_max"] for r in rows(results, "line_reactions", action="self_weight", support=1)]
    assert sum(parts) == approx(row(results, "reactions", action="self_weight", support=1)["R_max"])
    assert parts[0] < parts[-1]  # from the acute corner to the obtuse one
    assert len([c for c in results.checks if c.name == "uplift"]) == 3 * len(parts)


@pytest.mark.parametrize(
    "directions", [["axis", "supports"], ["square_to_supports", "supports"], ["10 deg", "square"]]
)
def test_designed_steel_passes_everywhere_and_is_not_wasted(directions):
    slab = analysis(small_bridge(reinforcement={"directions": directions}))
    rules = slab.problem.rules
    field = SlabField(slab, lambda done: None)
    layers = SlabDesign(field, rules).layers
    moments = {name: field.moments(name) for name in slab.combinations}

    def failing():
        checks = bending_checks(Pressed({}, rules.code.criteria()), field.zones, layers, moments)
        return [check for check in checks if not check.passed]

    assert not failing()
    layers.area[:] *= 0.97
    assert len(failing()) >= len(field.zones.names)


def test_each_governing_case_adds_up_to_its_check(bridge):
    for case in bridge.tables["cases"]:
        *shares, total = rows(bridge, "case_actions", case=case["case"])
        (effect,) = (name for name in "mvR" if total[name] is not None)
        assert sum(share["factor"] * share[effect] for share in shares) == approx(total[effect])
    check = worst(bridge, "bending")
    totals = [abs(r["m"]) for r in rows(bridge, "case_actions", action="uls") if r["m"]]
    assert min(totals, key=lambda m: abs(m - check.demand)) == approx(check.demand, rel=1e-5)
    assert [r["ratio"] for r in bridge.tables["wood_armer"]] == approx(
        [1] * len(bridge.tables["wood_armer"]), abs=0.01
    )


def test_combinations_reach_the_tables(bridge):
    def greatest(action):
        return row(bridge, "points", action=action, point="P")["mx_max"]

    permanent, traffic = (
        greatest("self_weight") + greatest("kerb"),
        greatest("LM1") + 0.6 * greatest("footway"),
    )
    assert greatest("uls") == approx(1.35 * (permanent + traffic))
    assert greatest("sls_characteristic") == approx(
        permanent + traffic + 0.6 * greatest("gradient")
    )
    assert greatest("sls_quasi_permanent") == approx(permanent + 0.5 * greatest("gradient"))


@pytest.mark.parametrize(
    ("load", "warned"),
    [
        ({"point": 500, "x": 0.3, "y": 0}, True),
        ({"line": 50, "x": 0.3}, True),
        ({"point": 500, "x": 2, "y": 0}, False),
        ({"line": 50, "y": 1}, False),
    ],
)
def test_a_load_that_escapes_the_sections_in_shear_is_named(load, warned):
    warnings = one_way(permanent=[{"name": "mast", **load}]).warnings
    assert any("'mast' stands within" in warning for warning in warnings) == warned
