"""Against the tables of the SETRA guide to BPEL 83, chapter 1, 4.3, added up."""

import numpy as np
import pytest
from pytest import approx

from tablier.checks.bpel.combinations import french_factors
from tablier.checks.factors import Actions

EFFECTS = {"G": (90, 110), "A": (-10, 40), "footway": (-2, 5), "gradient": (0, 20)}


def combined(road_class=1, **changes):
    effects = {name: np.array(ends, float)[:, None] for name, ends in (EFFECTS | changes).items()}
    loads = [name for name in effects if name not in ("G", "gradient")]
    actions = Actions(["G"], [], ["gradient"], load_models=loads)
    listed = french_factors(road_class).combinations(actions)
    return {name: c.envelope(effects)[:, 0].tolist() for name, c in listed.items()}


def test_ordinary_traffic():
    found = combined()
    assert found["sls_characteristic"] == approx([90 - 12 - 2, 110 + 48 + 5 + 10])
    assert found["sls_frequent"] == approx([90 - 7.2 - 1.2, 110 + 28.8 + 3])
    assert found["sls_quasi_permanent"] == approx([90, 110])
    assert found["uls"] == approx([90 - 1.6 * 12, 1.35 * 110 + 1.6 * 45])


@pytest.mark.parametrize(("road_class", "share"), [(2, 0.4), (3, 0.2)])
def test_the_frequent_share_follows_the_class(road_class, share):
    assert combined(road_class)["sls_frequent"][1] == approx(110 + share * 53)


def test_a_military_load_is_alone_and_never_frequent():
    found = combined(Mc120=(0, 70))
    assert found["sls_characteristic"][1] == approx(110 + 70 + 10)
    assert found["uls"][1] == approx(1.35 * 180)
    assert found["sls_frequent"] == combined()["sls_frequent"]


def test_a_leading_gradient():
    found = combined(gradient=(0, 200))
    assert (found["sls_characteristic"][1], found["sls_frequent"][1]) == approx((310, 210))
    assert found["uls"] == combined()["uls"]
