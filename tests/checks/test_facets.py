import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

from tablier.checks.slab.facets import FACETS, capra_maury, efficiency, facet_weights, wood_armer


@pytest.mark.parametrize("secondary", [0, 0.2])
def test_capra_maury_is_the_optimum_that_scipy_finds(secondary):
    random = np.random.default_rng(0)
    count = 120
    first = np.radians(random.choice([0, 20, -33], count))
    shares = efficiency(
        np.array([first, first + np.radians(random.choice([30, 54, 90, 135], count))])
    )
    needed = np.maximum((facet_weights(FACETS) @ random.normal(size=(3, 3, count))).max(axis=0), 0)
    floors = random.choice([0, 0.3], (2, count))
    areas = capra_maury(needed, shares, floors, secondary)
    for point in range(count):
        matrix = np.vstack([shares[:, :, point].T, np.eye(2), [[1, -secondary], [-secondary, 1]]])
        least = np.r_[needed[:, point], floors[:, point], 0, 0]
        assert (matrix @ areas[:, point] >= least - 1e-7).all()
        assert areas[:, point].sum() == approx(
            linprog([1, 1], -matrix, -least).fun, rel=1e-6, abs=1e-7
        )


@pytest.mark.parametrize(
    ("moments", "expected"),
    [((10, 4, 3), (13, 7)), ((10, -8, 4), (12, 0)), ((-8, 10, -4), (0, 12)), ((-5, -5, 1), (0, 0))],
)
def test_wood_armer_for_square_bars(moments, expected):
    # Wood (1968): m + |mxy|, or m + mxy²/|m′| where the other direction needs no steel.
    assert wood_armer(np.array(moments), 0, np.pi / 2) == approx(expected)


@pytest.mark.parametrize("angles", [(0, 90), (0, 54), (0, 126), (20, 80), (60, -30), (0, 30)])
def test_the_facets_agree_with_wood_armer(angles):
    angles = np.radians(angles)
    moments = np.random.default_rng(2).normal(size=(3, 200))
    shares = efficiency(np.repeat(angles[:, None], 200, axis=1))
    totals = capra_maury(facet_weights(FACETS) @ moments, shares, np.zeros((2, 200))).sum(axis=0)
    closed = np.array([sum(wood_armer(m, *angles)) for m in moments.T])
    assert (totals <= closed + 1e-6).all()
    # What lies between two facets 5° apart is missed.
    assert totals == approx(closed, rel=0.03, abs=0.03 / np.sin(np.diff(angles)[0]) ** 2)
    assert np.median(totals[closed > 0] / closed[closed > 0]) > 0.99
