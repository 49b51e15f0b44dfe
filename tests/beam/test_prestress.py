"""Losses and secondary effects against closed forms, statics and structuralcodes."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import simpson
from scipy.optimize import brentq
from structuralcodes.codes import ec2_2004 as ec2

import tablier
from tablier.models.concrete import LONG_TERM, Bpel83Concrete, Bpel91Concrete, EurocodeConcrete
from tablier.models.prestress.profile import Point, Profile
from tests.studies import forces, prestressed, row, rows, tendon

EP, SLIP = 195_000, 195_000 * 0.006
BPEL = {"code": "BPEL91"}


def along(results, column, name="T"):
    found = rows(results, "tendons", tendon=name)
    return np.array([r["x"] for r in found]), np.array([r[column] for r in found])


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        (Point(0, 1), Point(4, 3), [1, 0.5, 0, 0]),
        (Point(0, 1, 0), Point(4, 3), [1, 0, 0.125, 0]),
        (Point(0, 1), Point(4, 3, 0), [1, 1, -0.125, 0]),
        (Point(0, 1, 0), Point(4, 3, 0), [1, 0, 0.375, -0.0625]),
        (Point(0, 1, 9), Point(4, 3, 9, through=(2, 1.5)), [1, 0, 0.125, 0]),
    ],
)
def test_pieces_of_a_profile_and_their_mirror_image(start, end, expected):
    profile, x = Profile.joining([start, end]).with_mirror_image(), np.linspace(0, 4, 5)
    assert profile.z(x) == approx(np.polyval(expected[::-1], x))
    assert profile.z(8 - x) == approx(profile.z(x))


def test_friction_at_a_kink_and_the_elongation():
    bent = tendon(
        (0, 1.2), (10, 0.2), (20, 1.2), friction=0.2, wobble=0.003, draw_in=0, stressed_from="end"
    )
    results, leg = tablier.run(prestressed(bent)), math.hypot(10, 1)
    kink, along_leg = math.exp(-0.4 * math.atan(0.1)), math.exp(-0.003 * leg)
    assert along(results, "after_friction")[1][[0, -1]] == approx(
        [1400 * kink * along_leg**2, 1400]
    )
    stretch = 1400 * (1 - along_leg) / 0.003 * (1 + kink * along_leg) / EP
    jacking = results.tables["jacking"][0]
    assert (jacking["elongation_start"], jacking["elongation_end"]) == (None, approx(stretch))


def after_draw_in(x, length, k):
    """One end of a straight tendon: σ′ = c exp(kx), with Ep g between the two curves."""

    def area(reach, anchor):
        return (1400 * (1 - math.exp(-k * reach)) - anchor * (math.exp(k * reach) - 1)) / k

    reach = min(-math.log(1 - math.sqrt(SLIP * k / 1400)) / k, length)
    anchor = brentq(lambda c: area(reach, c) - SLIP, 0, 1400)
    return np.minimum(anchor * np.exp(k * x), 1400 * np.exp(-k * x))


@pytest.mark.parametrize("wobble", [0.012, 0.003, 0.001])  # it ends at 8.8 m, 17 m, or beyond 20 m
@pytest.mark.parametrize("ends", ["start", "end", "both"])
def test_draw_in(wobble, ends):
    straight = tendon((0, 0.8), (20, 0.8), wobble=wobble, stressed_from=ends)
    x, ours = along(tablier.run(prestressed(straight)), "after_draw_in")
    distance = {"start": x, "end": 20 - x, "both": np.minimum(x, 20 - x)}[ends]
    assert ours == approx(after_draw_in(distance, 10 if ends == "both" else 20, wobble), abs=0.01)


def test_zones_of_draw_in_that_meet_off_centre_each_take_up_one_draw_in():
    curved = tendon((0, 1.5), (4, 0.4, 0), (20, 0.4, 0), wobble=0.001)
    results = tablier.run(
        prestressed(curved, output={"stations": np.linspace(0, 20, 401).tolist()})
    )
    (x, before), (_, after), (_, slope) = (
        along(results, c) for c in ("after_friction", "after_draw_in", "slope")
    )
    still, lost = after.argmax(), (before - after) * np.hypot(1, slope)
    assert lost.min() > 0
    halves = [np.trapezoid(lost[part], x[part]) for part in (slice(still + 1), slice(still, None))]
    assert halves == approx([SLIP, SLIP], rel=5e-3)  # the still point is known to 25 mm


def test_a_tendon_without_friction_loses_its_draw_in_evenly():
    smooth = tendon((0, 0.8), (20, 0.8), friction=0, wobble=0)
    assert along(tablier.run(prestressed(smooth)), "after_draw_in")[1] == approx(
        1400 - 2 * SLIP / 20
    )


def centred(name="T", **changes):
    """On the centroid and without friction, so that σb = σ Ap / B everywhere."""
    return tendon((0, 1), (20, 1), name=name, friction=0, wobble=0, draw_in=0, count=4, **changes)


def test_bpel_losses_of_two_families():
    concrete = {"shrinkage": 2e-4, "mean_radius": 0.3, "fc_at": {10: 27}}
    results = tablier.run(
        prestressed(centred(day=10), centred("late"), rules=BPEL, concrete=concrete)
    )
    young, old, share = EP / 33_000, EP / (11_000 * 40 ** (1 / 3)), 0.006 / 2
    first, second = (1400 / (1 + ratio * share / 2) for ratio in (young, old))
    early, late = (row(results, "tendons", tendon=name, x=10) for name in ("T", "late"))
    assert (early["at_stressing"], late["initial"]) == approx((first, second), abs=0.01)
    initial = first - old * share * second
    assert early["initial"] == approx(initial, abs=0.01)
    losses = (
        EP * 2e-4 * 270 / 280,
        young * share * (early["final"] + late["final"] + first + second),
        0.05 * 2.5 * (initial / 1860 - 0.43) * initial,
    )
    assert (early["shrinkage"], early["creep"], early["relaxation"]) == approx(losses, abs=0.01)
    assert early["final"] == approx(initial - sum(losses), abs=0.02)


@pytest.mark.parametrize(("fck", "humidity", "size"), [(25, 50, 150), (45, 80, 600)])
@pytest.mark.parametrize("day", [60, LONG_TERM])
def test_eurocode_concrete_in_time(fck, humidity, size, day):
    fcm, age = fck + 8, min(day, 1e12)
    laws = {
        "final_modulus": ec2.Ecm(fcm),
        "known_strengths": {},
        "given_shrinkage": None,
        "given_creep": None,
    }
    ours = EurocodeConcrete(fc=fck, mean_radius=size / 2000, humidity=humidity, **laws)
    young = ec2.beta_cc(14, 0.25) * fcm
    assert ours.strength(14) == approx(young - 8)
    assert ours.modulus(14) == approx(ec2.Ecm_time(fcm, young, ec2.Ecm(fcm)))
    air = ec2.phi_RH(size, fcm, humidity, ec2.alpha_1(fcm), ec2.alpha_2(fcm))
    final = ec2.phi_0(air, ec2.beta_fcm(fcm), ec2.beta_t0(14))
    delay = ec2.beta_H(size, fcm, humidity, ec2.alpha_3(fcm))
    assert ours.creep(14, day) == approx(ec2.phi(final, ec2.beta_c(14, age, delay)))
    basic = ec2.eps_cd_0(ec2.alpha_ds1("N"), ec2.alpha_ds2("N"), fcm, ec2.beta_RH(humidity))
    drying = ec2.eps_cd(ec2.beta_ds(age, 0, size), ec2.k_h(size), basic)
    assert ours.shrinkage(day) == approx(drying + ec2.eps_ca(ec2.beta_as(age), ec2.eps_ca_inf(fck)))


@pytest.mark.parametrize(
    ("law", "fc", "share"),
    [(Bpel83Concrete, 30, 0.6186), (Bpel91Concrete, 30, 0.6623), (Bpel91Concrete, 50, 0.8696)],
)
def test_french_concrete_at_seven_days(law, fc, share):
    # 0.685 log 8; 7 / (4.76 + 0.83 × 7); 7 / (1.40 + 0.95 × 7).
    concrete = law(
        fc=fc,
        final_modulus=1,
        known_strengths={},
        mean_radius=1,
        given_shrinkage=0,
        given_creep=0,
        humidity=70,
    )
    assert concrete.strength(7) == approx(share * fc, rel=1e-3)


@pytest.mark.parametrize(("kind", "law"), [("low", (0.66 * 2.5, 9.1)), ("normal", (5.39 * 8, 6.7))])
def test_eurocode_losses_by_expression_5_46(kind, law):
    low = tendon((0, 0.5), (20, 0.5), friction=0, wobble=0, draw_in=0, count=4)
    study = prestressed(
        low,
        rules={"code": "EC2"},
        concrete={"creep": 2, "shrinkage": 0},
        strands={"S": {"relaxation_class": kind}},
    )
    ours = row(tablier.run(study), "tendons", x=10)
    ratio, per_stress, by_weight = EP / ec2.Ecm(48), 0.006 * (0.5 + 0.25 * 1.5), -2.5 * 0.5 * 1.5
    initial = (1400 - 3 / 8 * ratio * by_weight) / (1 + 3 / 8 * ratio * per_stress)
    share = initial / 1860
    relaxation = initial * law[0] * math.exp(law[1] * share) * 500 ** (0.75 * (1 - share)) * 1e-5
    loss = (0.8 * relaxation + 2 * ratio * (initial * per_stress + by_weight)) / (
        1 + ratio * per_stress * 2.6
    )
    assert (ours["initial"], ours["final"]) == approx((initial, initial - loss), abs=0.02)


def test_pretensioned_strands_grow_into_the_concrete():
    strands = tendon(
        (0, 1),
        (20, 1),
        pretensioned=True,
        count=4,
        debonded=[2, 0],
        bed_length=60,
        transfer_length=0.8,
        curing_loss=10,
    )
    results = tablier.run(prestressed(strands, rules=BPEL, output={"stations": [2.4]}))
    ratio = EP / (11_000 * 40 ** (1 / 3))
    released = (1400 - SLIP / 60 - 10) / (1 + ratio * 0.003)  # the transformed section
    assert row(results, "tendons", x=10)["at_stressing"] == approx(released, abs=0.01)
    force = {
        x: rows(results, "prestress", time="stressing", x=x)[0]["N_primary"]
        for x in (2, 2.4, 10, 20)
    }
    assert force == approx(
        {2: 0, 2.4: 3 * (1400 - SLIP / 60 - 10) / (1 + ratio * 0.0015), 10: 6 * released, 20: 0},
        rel=1e-3,
        abs=2,
    )


def test_secondary_moments_with_losses_obey_the_three_moment_equation():
    # Three unequal spans, kinks over the piers, friction, and a tendon over one pier only.
    full = tendon(
        (0, 1.1), (7, 0.3, 0), (16, 1.8), (28, 0.2, 0), (40, 1.8), (50, 0.4, 0), (58, 0.9), count=3
    )
    cap = tendon((11.5, 1.5), (16, 1.85, 0), (22, 1.4), name="cap", stressed_from="start", day=40)
    fine = np.linspace(0, 58, 465)
    study = prestressed(full, cap, deck={"spans": [16, 24, 18]}, output={"stations": fine.tolist()})
    results, supports, turns = tablier.run(study), [0, 16, 40, 58], np.zeros(2)
    for name in ("T", "cap"):
        (x, force), (_, z), (_, slope) = (along(results, c, name) for c in ("force", "z", "slope"))
        for pier in (0, 1):
            unit = np.interp(x, supports, np.eye(4)[pier + 1])
            turns[pier] += simpson(force / np.hypot(1, slope) * (z - 1) * unit, x=x)
    expected = np.linalg.solve([[40 / 3, 4], [4, 42 / 3]], -turns)
    ours = [forces(results, "prestress_secondary", x, "left")["M_max"] for x in (16, 40)]
    assert ours == approx(expected, rel=5e-3)  # the table gives one side of each kink
    reactions = [r["R_max"] for r in rows(results, "reactions", action="prestress_secondary")]
    assert (sum(reactions), np.dot(reactions, supports)) == approx((0, 0), abs=1e-3)


def test_a_tendon_acts_as_its_anchors_curves_and_kinks_would():
    # z = 1 − 0.16 x + 0.01 x² up to a kink at 16 m, then level: its loads, written out.
    profile = [{"x": 0, "z": 1, "slope": -0.16}, {"x": 16, "z": 1}, {"x": 36, "z": 1}]
    loads = [
        {"name": "curve", "line": -1000 * 0.02, "x": [0, 16]},
        {"name": "kink", "point": 1000 * 0.16, "x": 16},
    ]
    study = prestressed(
        {"name": "T", "force": 1000, "profile": profile}, deck={"spans": [20, 16]}, permanent=loads
    )
    results = tablier.run(study)
    for x in (8, 18, 28):
        total = sum(forces(results, load["name"], x)["M_max"] for load in loads)
        assert row(results, "prestress", time="long_term", x=x)["M_total"] == approx(
            total, abs=1e-3
        )


def test_camber_of_a_parabolic_tendon():
    draped = {
        "name": "T",
        "force": 4000,
        "profile": [{"x": 0, "z": 1}, {"x": 20, "z": 1, "through": [10, 0.2]}],
    }
    results = tablier.run(prestressed(draped, concrete={"E": 30_000, "creep": 2}))
    lift = 5 * (8 * 4000 * 0.8 / 400 - 50) * 20**4 / (384 * 2e7)
    middle = row(results, "camber", x=10)
    assert (middle["w_stressing"], middle["w_long_term"]) == approx((lift, 3 * lift), rel=1e-4)
    assert forces(results, "prestress_secondary", 10)["M_max"] == 0
