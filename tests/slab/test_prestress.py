import numpy as np
import pytest
from pytest import approx

import tablier
from tablier.checks.section import service, ultimate
from tablier.checks.slab.strip import Pressing, Strip
from tablier.models.section.slices import Slices
from tests.studies import failed, merged, prestressed, row, rows, strip, tendon, worst

POINTS = ((0, 0.3), (6, 0.12, 0), (13.5, 0.42), (15, 0.48, 0))
COMMON = {
    "concrete": {"fc": 40, "E": None, "poisson": 0},
    "rules": {"code": "BPEL91", "class": 2},
    "permanent": [{"name": "g", "pressure": 8}],
    "strands": {"S": {"area": "150 mm2", "fpk": 1860, "fp01": 1640}},
}


def draped(**changes):
    return tendon(*POINTS, **({"strands": 5, "count": 4, "mirror": True, "duct": 0.06} | changes))


def narrow(*tendons, **changes):
    deck = {"spans": [15, 15], "width": 2, "thickness": 0.6}
    base = strip(**COMMON, deck=deck, tendons=list(tendons), mesh={"divisions": [60, 4]})
    return merged(base, **changes)


@pytest.mark.parametrize("code", ["BPEL91", "EC2"])
def test_a_narrow_square_slab_is_a_beam(code):
    rules = {"code": code, "class": None}
    slab = tablier.run(narrow(draped(), rules=rules))
    shape = {"deck": {"rectangle": {"width": 2, "height": 0.6}}}
    beam = tablier.run(
        merged(
            prestressed(draped(), **COMMON, sections=shape, deck={"spans": [15, 15]}), rules=rules
        )
    )
    for action in ("prestress_secondary_initial", "prestress_secondary"):
        ours, theirs = (
            row(r, "reactions", action=action, support=2)["R_max"] for r in (slab, beam)
        )
        assert ours == approx(theirs, rel=0.02)
        moment = 2 * row(slab, "points", action=action, point="x = 7.5")["mx_max"]
        assert moment == approx(row(beam, "forces", action=action, x=7.5)["M_max"], rel=0.02)
    for x in (0, 6, 15):
        expected = row(beam, "tendons", x=x)["final"]
        assert row(slab, "tendons", number=1, x=x)["final"] == approx(expected, rel=0.005)
    ours, theirs = (
        worst(r, "concrete_stress", combination="sls_construction") for r in (slab, beam)
    )
    assert ours.demand == approx(theirs.demand, rel=0.02)


def straight(z, **changes):
    force = {"strand": None, "strands": None, "jacking": None, "force": 500}
    return tendon((0, z), (changes.pop("length", 15), z), **(force | changes))


def test_a_band_on_a_simple_span_by_statics():
    results = tablier.run(narrow(straight(0.2, count=4), deck={"spans": [15]}, rules=None))
    middle = row(results, "prestress", time="long_term", point="x = 7.5")
    assert (middle["nx"], middle["mx"]) == approx((1000, -100), rel=1e-6)
    assert middle["w"] == approx(
        0.1 * 15**2 / 8 / (results.values["elastic_modulus"] * 0.018), rel=1e-4
    )
    assert [r["R_max"] for r in rows(results, "reactions", action="prestress_secondary")] == approx(
        [0, 0], abs=1e-4
    )


def test_tendons_across_the_deck():
    across = straight(0.3, length=2, ends=[[0.25, -1], [0.25, 1]], count=30, repeat=[0.5, 0])
    results = tablier.run(narrow(across, deck={"spans": [15]}, rules=None))
    middle = row(results, "prestress", time="long_term", point="x = 7.5")
    assert (middle["nx"], middle["ny"]) == approx((0, 1000), abs=0.5)


def test_secondary_reactions_of_a_skew_curved_slab_balance():
    bearings = {"y": [-2, 0, 2], "stiffness": 1e6}
    deck = {"width": 6, "support_angle": "60 deg", "radius": 80, "bearings": bearings}
    study = narrow(draped(count=10), deck=deck, rules=None, mesh={"divisions": [24, 12]})
    found = rows(tablier.run(study), "reactions", action="prestress_secondary")
    force, y = (np.array([r[key] for r in found]) for key in ("R_max", "y"))
    angle = (15 * np.array([r["support"] for r in found]) + y / np.tan(np.pi / 3)) / 80
    assert np.abs(force).max() > 20
    assert force.sum() == approx(0, abs=1e-3)
    # The bearings at the ends are trimmed, and stand a little off their line.
    assert force @ ((80 - y) * np.exp(1j * angle)) == approx(0, abs=0.02 * np.abs(force).sum())


def test_a_curved_strip_is_a_curved_beam():
    # Between forks, M = q R² (1 / cos(φ/2) − 1).
    deck = {"spans": [20], "width": 2, "radius": 20}
    results = tablier.run(
        strip(
            deck=deck,
            mesh={"divisions": [60, 8]},
            output={
                "points": [
                    {"name": f"{k}", "x": 10, "y": y} for k, y in enumerate(np.linspace(-1, 1, 9))
                ]
            },
        )
    )
    moments = [
        row(results, "points", action="self_weight", point=f"{k}")["mx_max"] for k in range(9)
    ]
    assert np.trapezoid(moments, dx=0.25) == approx(20 * 400 * (1 / np.cos(0.5) - 1), rel=0.005)


def test_the_class_can_fail_and_cracked_facets_get_steel():
    weak, strong = (tablier.run(narrow(draped(strands=n))) for n in (2, 6))
    assert "cover_tension" in failed(weak) and strong.passed
    assert weak.values["steel_bottom_1"] > 2 * strong.values["steel_bottom_1"]


def test_pressed_strips_against_the_general_solver():
    random, count = np.random.default_rng(3), 50
    ones = np.ones(count)
    area, force, moment = random.uniform([5e-4, -0.1, 0.5], [4e-3, 2, 0.9], (count, 3)).T
    by = Pressing(force, 2e-3 * ones, 0.45 * ones, 195e3 * ones, 300 * ones, 1860 * ones, ones > 0)
    strips, shape = Strip(area, 0.55 * ones, 0.6 * ones, ones, ones, by), Slices.strip(0.6 * ones)
    plane = service.cracked(
        shape, 15 * area[:, None], 0.05 * ones[:, None], force, moment + 0.3 * force
    )
    bars, concrete, _ = strips.cracked(moment, 15)
    assert bars == approx(-15 * plane.at(np.array([0.05]))[:, 0], rel=1e-4)
    assert concrete == approx(plane.at(np.array([0.6]))[:, 0], rel=1e-4)
    laws = ultimate.UltimateLaws(23.3, 2, 2e-3, 3.5e-3, 435, 2e5)
    layers = ([area, by.area], [0.05, 0.15], [2e5, 195e3], [435, 300], [0, 0])
    steel = ultimate.Steel(*(np.column_stack([v * ones for v in pair]) for pair in layers))
    expected = ultimate.resistance(laws, shape, steel, force).moment - 0.3 * force
    assert strips.resistance(laws)[0] == approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("given", "changes", "said"),
    [
        ({"y": [3], "count": 1}, {}, r"tendons\[1\]: 'T' runs off the deck"),
        ({"band": [-3, 0]}, {}, r"tendons\[1\].band: off the deck"),
        ({"count": 60}, {}, "do not fit"),
        ({"y": [0], "band": [0, 1]}, {}, "only one of"),
        ({}, {"deck": {"thickness": 0.45}}, "outside the concrete"),
        ({}, {"deck": {"thickness": [[-1, 0.6], [1, 0.7]]}}, "deck.thickness: must be uniform"),
        ({}, {"rules": {"code": "BAEL91"}}, "does not cover tendons"),
        ({}, {"deck": {"radius": 3}}, "deck.radius = 3: too tight"),
    ],
)
def test_refusals(given, changes, said):
    with pytest.raises(tablier.InputError, match=said):
        tablier.run(narrow(draped(**given), **changes))


def test_the_zone_round_the_tendons_ends_where_they_do():
    # Half the width has no tendon. Nothing is stretched at the level of those of the other half.
    study = narrow(straight(0.2, count=8, band=[-1, 0]), deck={"spans": [15]})
    cover = worst(tablier.run(study), "cover_tension", combination="sls_construction")
    assert cover.passed and "(7.50, 0.00)" in cover.where


def test_an_idle_tendon_anchored_over_the_pier_hides_nothing():
    idle = {
        "name": "idle",
        "force": 1,
        "count": 4,
        "profile": tendon((5, 0.3), (15, 0.3))["profile"],
    }

    def tension(*more):
        results = tablier.run(narrow(draped(), *more, permanent=[{"name": "g", "pressure": 20}]))
        return worst(results, "cover_tension").demand

    assert tension(idle) == approx(tension(), rel=0.01)
