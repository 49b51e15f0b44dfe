"""Beam theory in closed form, in kN and m. EI is 2e7 kN·m² unless a test changes the section."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import tablier
from tests.studies import beam, forces, row, rows

EI, WEIGHT = 2e7, 50


def reaction(results, action, support, column="R_max"):
    return row(results, "reactions", action=action, support=support)[column]


def test_two_unequal_spans_with_both_sides_of_the_jump():
    results = tablier.run(beam(deck={"spans": [20, 30]}))
    pier = -WEIGHT * (20**3 + 30**3) / (8 * 50)  # three-moment equation
    left, right = (forces(results, "self_weight", 20, side) for side in ("left", "right"))
    assert (left["M_max"], right["M_min"]) == approx((pier, pier))
    assert (left["V_min"], right["V_max"]) == approx((-500 + pier / 20, 750 - pier / 30))
    assert reaction(results, "self_weight", 2) == approx(right["V_max"] - left["V_max"])
    assert len(rows(results, "forces", action="self_weight")) == 22
    assert results.passed is None


def test_a_point_load_between_nodes_and_one_on_a_tip():
    loads = [{"name": "P", "point": 100, "x": 7.123}, {"name": "tip", "point": 100, "x": 23}]
    study = beam(deck={"overhang": [0, 3]}, permanent=loads, output={"stations": [7.123]})
    results = tablier.run(study)
    left, right = (forces(results, "P", 7.123, side) for side in ("left", "right"))
    assert left["M_max"] == approx(100 * 7.123 * 12.877 / 20)
    assert left["V_max"] - right["V_max"] == approx(100)
    assert forces(results, "tip", 20, "right")["M_min"] == approx(-300)
    sag = row(results, "deflections", action="tip", x=23)["w_min"]
    assert sag == approx(-100 * 3**2 * 23 / (3 * EI))


@pytest.mark.parametrize(
    ("supports", "end"),
    [
        ("fixed", -1 / 12),
        (["built_in", "simple"], -1 / 8),
        # A spring of 3EI/L takes half of what a clamp would.
        ([{"rotational_stiffness": 3 * EI / 20}, "simple"], -1 / 16),
    ],
)
def test_clamps(supports, end):
    results = tablier.run(beam(deck={"supports": supports}))
    assert forces(results, "self_weight", 0)["M_min"] == approx(end * WEIGHT * 400)


@pytest.mark.parametrize("stiffness", [None, 15_000])
def test_a_middle_support_that_gives_or_settles(stiffness):
    middle = {"stiffness": stiffness} if stiffness else "simple"
    deck = {"spans": [20, 20], "supports": ["simple", middle, "simple"]}
    settlements = [{"support": 2, "value": 0.01}, {"support": 2, "value": 0.01, "slow": True}]
    results = tablier.run(beam(deck=deck, settlements=settlements, concrete={"creep": 2}))
    beam_gives, spring_gives = 40**3 / (48 * EI), 1 / stiffness if stiffness else 0
    free = 5 * WEIGHT * 40**4 / (384 * EI)
    assert reaction(results, "self_weight", 2) == approx(free / (beam_gives + spring_gives))
    assert reaction(results, "settlement_1", 2) == approx(-0.01 / (beam_gives + spring_gives))
    slow = -0.01 / (3 * beam_gives + spring_gives)
    assert reaction(results, "settlement_2", 2) == approx(slow, rel=1e-4)


def test_a_gradient_and_a_free_change_of_length():
    results = tablier.run(
        beam(deck={"spans": [20, 20]}, thermal={"gradient": [-6, 12], "uniform": 30})
    )
    pier = forces(results, "gradient", 20, "left")
    assert (pier["M_min"], pier["M_max"]) == approx(1.5 * EI * 1e-5 * np.array([-6, 12]) / 2)
    assert forces(results, "temperature", 10)["N_max"] == 0
    assert row(results, "movements", action="temperature", support=3)["u_max"] == approx(0.012)


def test_a_haunched_beam_by_the_force_method():
    def depth(x):
        return 2 + max(x - 8, 0) ** 2 / 144

    def integral(function):
        return quad(lambda x: function(x) / depth(x) ** 3, 0, 20, points=[8])[0]

    changes = [(8, "deck", "linear"), (20, "pier", "parabolic"), (32, "deck", "parabolic")]
    placed = [{"x": x, "section": name, "change": change} for x, name, change in changes]
    results = tablier.run(
        beam(
            sections={"pier": {"rectangle": {"width": 1, "height": 3}}},
            deck={"spans": [20, 20], "section": None, "sections": placed},
            permanent=[{"name": "g", "line": 10}],
        )
    )
    pier = -integral(lambda x: 5 * x * (20 - x) * x / 20) / integral(lambda x: (x / 20) ** 2)
    assert forces(results, "g", 20, "left")["M_min"] == approx(pier, rel=1e-3)
    assert row(results, "equilibrium", action="self_weight")["reactions"] == approx(25 * 88)


def test_a_step_of_the_centroid_bends_a_beam_that_cannot_lengthen():
    # Both ends are pinned at the top level less their depths, so the thrust line is inclined.
    placed = [{"x": 10, "section": name} for name in ("deck", "deep")]
    results = tablier.run(
        beam(
            sections={"deep": {"rectangle": {"width": 1, "height": 3}}},
            deck={"section": None, "sections": placed, "supports": "pinned"},
            thermal={"uniform": 10},
        )
    )
    # Force method: a unit thrust lies e = 1 + x/20 below the first centroid, and 0.5 less then.
    first = quad(lambda x: (1 + x / 20) ** 2, 0, 10)[0] / EI + 10 / 6e7
    second = quad(lambda x: (0.5 + x / 20) ** 2, 10, 20)[0] / (3e7 * 27 / 12) + 10 / 9e7
    thrust = 1e-4 * 20 / (first + second)
    assert reaction(results, "temperature", 1, "H_max") == approx(thrust)
    assert forces(results, "temperature", 4)["M_max"] == approx(-1.2 * thrust)


def portal(**changes):
    leg = {"pier": {"height": 6, "section": "deck", "base": "pinned"}}
    return beam(deck={"supports": leg}, **changes)


def test_a_portal_under_weight_heat_shrinkage_and_braking():
    study = portal(
        concrete={"creep": 2, "shrinkage": 3e-4},
        thermal={"uniform": 10},
        roadway={"carriageway": [-2, 2]},
        traffic={"rules": "F61", "loads": ["Bc"]},
    )
    results = tablier.run(study)
    gives = (36 * 20 + 2 * 6**3 / 3) / EI + 20 / 6e7  # force method, under a unit thrust
    thrust = WEIGHT * 20**3 / 12 * 6 / EI / gives
    corner = forces(results, "self_weight", 0)
    assert (corner["N_max"], corner["M_max"]) == approx((thrust, -6 * thrust))
    assert reaction(results, "self_weight", 1) == approx(500 + 6 * WEIGHT)
    assert reaction(results, "temperature", 1, "H_max") == approx(1e-4 * 20 / gives)
    assert reaction(results, "shrinkage", 1, "H_max") == approx(-3e-4 * 20 / gives / 3, rel=1e-4)
    # By antisymmetry each leg takes half; the road is 7 m above the hinges.
    assert reaction(results, "braking_Bc", 1, "H_max") == approx(150)
    assert reaction(results, "braking_Bc", 1) == approx(300 * 7 / 20)
    assert forces(results, "braking_Bc", 0)["M_max"] == approx(150 * 6)


def test_bpel_eases_all_but_ten_degrees_by_creep():
    def thrust(**changes):
        study = portal(concrete={"fc": 30}, thermal={"uniform": [-40, 30]}, **changes)
        return row(tablier.run(study), "reactions", action="temperature", support=1)

    whole, eased = thrust(), thrust(rules={"code": "BAEL91"})
    assert eased["H_min"] / whole["H_min"] == approx((10 + 30 / 3) / 40)
    assert eased["H_max"] / whole["H_max"] == approx((10 + 20 / 3) / 30)


def test_an_eccentric_load_twists_each_span_on_its_own():
    load = {"name": "kerb", "line": 10, "y": 0.4, "x": [0, 10]}
    results = tablier.run(beam(deck={"spans": [20, 20]}, permanent=[load]))
    torques = [forces(results, "kerb", x)["T_max"] for x in (0, 14, 30)]
    assert torques == approx([30, -10, 0])  # as the shear of a simple span


def test_creep_and_shrinkage_move_a_simple_span():
    results = tablier.run(beam(concrete={"creep": 1.5, "shrinkage": 2e-4}))
    sag, turn = -5 * WEIGHT * 20**4 / (384 * EI), WEIGHT * 20**3 / (24 * EI)
    middle = row(results, "camber", x=10)
    assert (middle["w_instantaneous"], middle["w_long_term"]) == approx((sag, 2.5 * sag), rel=1e-4)
    # The soffit is 1 m below the centroid at both ends.
    end = row(results, "movements", action="permanent_long_term", support=2)
    assert (end["u_max"], end["rotation_max"]) == approx((5 * turn - 4e-3, 2500 * turn), rel=1e-4)
