import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tablier.models.slab.mesh import quality
from tablier.models.slab.model import SlabModel
from tablier.models.slab.perimeters import control_perimeter, sharing_groups
from tablier.models.traffic.en1991 import notional_lanes
from tests.studies import problem, small_bridge, strip


@pytest.mark.parametrize(
    ("width", "lanes"),
    [
        (3, (1, 3)),
        (5.39, (1, 3)),
        (5.4, (2, 2.7)),
        (6, (2, 3)),
        (4.1 + 4.9, (3, 3)),
        (11.9, (3, 3)),
    ],
)
def test_notional_lanes_of_table_4_1(width, lanes):
    assert notional_lanes(width) == approx(lanes)


@pytest.mark.parametrize("angle", [30, 54, 90, 150])
def test_the_mesh_follows_the_deck_and_is_no_sharper_than_its_corners(angle):
    thickness = [[-4, 0.3], [-3.3, 0.6], [3.45, 0.6], [3.45, 0.3], [4, 0.3]]
    deck = {"support_angle": f"{angle} deg", "thickness": thickness}
    posed = problem(small_bridge(deck=deck, mesh={"divisions": None, "size": 0.4}))
    grid = SlabModel(posed.deck, posed.material, posed.plan).grid
    sharpest, longest = quality(grid)
    assert np.degrees(sharpest) == approx(min(angle, 180 - angle))
    assert longest < 4
    assert {-3.3, 3.45, -3, 0, 3} <= set(grid.y)
    for station in (0, 8, 18):
        assert (
            np.abs(grid.x - station - grid.y / np.tan(np.radians(angle))).max(axis=1).min() < 1e-8
        )
    sides = np.diff(grid.nodes[grid.quads][:, :3], axis=1)
    assert np.linalg.norm(sides, axis=2).max() < 0.4 + 1e-8


def test_divisions_are_kept():
    assert problem(strip(mesh={"divisions": [60, 36]})).plan.node_count == 2257


@given(st.floats(-0.6, 18.6), st.floats(-4, 4))
def test_station_inverts_x(station, y):
    deck = problem(small_bridge(deck={"support_angle": ["50 deg", "90 deg", "120 deg"]})).deck
    assert deck.station(deck.x([station], [y]), np.array([y])) == approx([station], abs=1e-9)


@pytest.mark.parametrize("overhang", [0, 0.3, 2])
def test_a_spread_bearing_stays_centred_and_on_the_deck(overhang):
    deck = problem(small_bridge(deck={"overhang": overhang, "bearings": {"y": [-3.7, 1]}})).deck
    for bearing in deck.bearings:
        area = deck.spread(bearing.x, bearing.y, bearing.size)
        assert area.centroid.distance(shapely.Point(bearing.x, bearing.y)) < 1e-6
        assert deck.outline.buffer(1e-5).contains(area)


def perimeters(y, thickness=0.6):
    bearings = {"y": y, "size": [0.4, 0.6]}
    deck = {
        "spans": [20, 20],
        "width": 20,
        "overhang": 0.2,
        "bearings": bearings,
        "thickness": thickness,
    }
    deck = problem(strip(deck=deck)).deck
    return [control_perimeter(deck, [bearing], 1.0) for bearing in deck.bearings]


def test_control_perimeters_of_figures_6_13_and_6_15():
    corner, end, side, inside, *_ = perimeters([-9.7, 0])
    assert (inside.length, inside.edges) == approx((2 * (0.4 + 0.6) + 2 * np.pi, 0), rel=1e-3)
    assert (end.length, end.edges) == approx((2 * 0.4 + 0.6 + np.pi, 1), rel=1e-3)
    assert (side.length, side.edges) == approx((0.4 + 2 * 0.6 + np.pi, 1), rel=1e-3)
    assert (corner.length, corner.edges) == approx((0.4 + 0.6 + np.pi / 2, 2), rel=1e-3)


def test_close_bearings_share_a_perimeter():
    bearings = {"y": [-1, 0, 1, 6], "size": [0.4, 0.6]}
    deck = problem(strip(deck={"spans": [20, 20], "width": 20, "bearings": bearings})).deck
    first, middle, last, apart = deck.bearings[4:8]
    assert sharing_groups(deck, first, 1.0) == [[first, middle], [first, middle, last]]
    assert sharing_groups(deck, apart, 1.0) == []
    assert control_perimeter(deck, [first, middle, last], 1.0).length == approx(
        2 * (0.4 + 2.6) + 2 * np.pi, rel=1e-3
    )


def test_a_cantilever_counts_as_an_edge():
    side = perimeters([-6.7, 0], [[-10, 0.2], [-7, 0.2], [-7, 0.6], [10, 0.6]])[2]
    assert (side.length, side.edges) == approx((0.4 + 2 * 0.6 + np.pi, 1), rel=1e-3)
