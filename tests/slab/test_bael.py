"""A slab that bends as a beam, against BAEL 91's closed forms. In kN, m and MPa."""

from pytest import approx
from scipy.optimize import brentq

import tablier
from tests.studies import failed, small_bridge, strip, worst

MOMENT, DEPTH = 30 * 8**2 / 8 / 1000, 0.35


def slab(cracking, **changes):
    return strip(
        rules={"code": "BAEL91", "parameters": {"cracking": cracking}},
        concrete={"fc": 30},
        deck={"spans": [8]},
        permanent=[{"name": "G", "pressure": 20}],
        **changes,
    )


def test_harmless_cracking_leaves_the_ultimate_state_to_govern():
    reduced = 1.35 * MOMENT / (DEPTH**2 * 17)
    area = DEPTH * 17 * (1 - (1 - 2 * reduced) ** 0.5) * 1.15 / 500
    values = tablier.run(slab("harmless")).values
    assert values["steel_bottom_1"] == approx(1e4 * area, rel=0.01)
    assert values["steel_bottom_2"] == approx(1e4 * area / 3, rel=0.02)


def test_harmful_cracking_holds_the_bars_to_250_mpa():
    def stress(area):
        ratio = 15 * area / DEPTH
        return MOMENT / (area * DEPTH * (1 - ((ratio**2 + 2 * ratio) ** 0.5 - ratio) / 3))

    results = tablier.run(slab("harmful"))
    area = brentq(lambda area: stress(area) - 250, 1e-4, 1e-2)
    assert results.values["steel_bottom_1"] == approx(1e4 * area, rel=0.01)
    assert worst(results, "shear").limit == approx(1000 * 0.07 * 20 * DEPTH, rel=0.01)


def test_too_few_bars_fail():
    bars = [{"face": "bottom", "direction": k, "spacing": 0.2} for k in (1, 2)]
    assert {"bending", "steel_stress"} <= failed(tablier.run(slab("harmful", bars=bars)))


def test_a_skew_bridge_under_fascicule_61():
    traffic = {"rules": "F61", "loads": ["A", "Bt", "Mc120", "footway"]}
    results = tablier.run(small_bridge(rules={"code": "BAEL91"}, traffic=traffic))
    assert {c.clause.split(",")[0] for c in results.checks} == {"BAEL 91", "BPEL"}
    assert failed(results) <= {"uplift"}
    # On the perimeter at h/2 from a bearing: 0.045 fcj / γb.
    assert min(c.limit for c in results.checks if c.name == "punching") == approx(0.045 * 35 / 1.5)
