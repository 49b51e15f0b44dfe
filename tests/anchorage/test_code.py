"""The code's method, against statics and its formulas written out. In kN, m and MPa."""

import itertools

import numpy as np
import pytest
from pytest import approx

import tablier
from tablier.anchorage.problem import pose
from tablier.anchorage.schema import AnchorageStudy
from tablier.input.schema import validated
from tablier.models.anchorage.diffusion import by_statics
from tablier.models.anchorage.order import Order
from tablier.models.anchorage.panels import Panels
from tablier.models.anchorage.prisms import symmetric_prisms
from tests import studies
from tests.studies import anchor, failed, merged, row, worst

BOX = {"box": {"width": 4, "height": 2, "soffit": 4, "web": 0.4, "slabs": [0.4, 0.4]}}


def end_block(*anchors, **changes):
    """On a coarse mesh, which the code's method does not use."""
    return merged(studies.end_block(*anchors, mesh={"size": 0.1}), **changes)


def block(*anchors, **changes):
    return pose(validated(AnchorageStudy, end_block(*anchors, **changes))).block


def test_an_inclined_eccentric_anchor_on_a_rectangle():
    # Below the plate there is only beam theory: a trapezoid of stress, and a parabola of shear.
    results = tablier.run(end_block(anchor(z=1.2, slope=-0.2), output={"cuts_z": [0.8]}))
    along, cut = 1000 / np.hypot(1, 0.2), row(results, "cuts", panel="web 1", at=0.8)
    assert cut["Vx"] == approx(-along * (0.5 - 1.5 * 0.4 / 1.6))
    assert cut["Nt"] == approx(0.2 * along / 2, rel=2e-3)
    assert cut["tau_beam"] == approx(-1.5 * 0.2 * along / 1000 / 0.8)


def test_a_turned_block_swaps_its_planes():
    tall = block(anchor(z=1.2, slope=-0.2))
    shape = {"sections": {"end": {"rectangle": {"width": 1.6, "height": 0.5}}}}
    wide = block(anchor(y=0.4, z=0.25, plan_slope=-0.2), **shape)
    found = []
    for turned, axis, at in ((tall, 1, 1.075), (wide, 0, 0.275)):
        panels = Panels(turned, [[], []])
        own = (panels.cuts.axis == axis) & (panels.cuts.at == at)
        found.append(
            np.ravel([v[own] for v in list(vars(by_statics(turned, panels)).values())[:3]])
        )
    assert found[0] == approx(found[1], rel=1e-3)


def test_a_closed_cell_shares_a_force_between_both_its_sides():
    # A mid-height anchor in one web: each slab carries half of what the far side takes.
    boxed = block(anchor(y=1.8, z=1), sections={"end": {"rectangle": None, **BOX}})
    panels = Panels(boxed, [[0], []])
    at_axis = (panels.cuts.axis == 0) & (panels.cuts.at == 0)
    area, inertia = 8 - 3.2 * 1.2, (2 * 4**3 - 1.2 * 3.2**3) / 12
    taken = 0.5 - 1.8 * (2 * 2 - 1.2 * 1.6**2 / 2) / inertia
    assert boxed.section.polygon.area == approx(area)
    assert by_statics(boxed, panels).shear[at_axis, 0] == approx([-taken / 2] * 2, rel=1e-3)


def test_prisms_stop_at_edges_and_midway_to_neighbours():
    anchors = anchor(z=0.2), anchor(z=0.7, y=0.05), anchor(z=1.05, plate=[0.3, 0.4])
    assert symmetric_prisms(block(*anchors)).tolist() == [[0.5, 0.4], [0.4, 0.3], [0.5, 0.4]]


def test_a_middle_level_takes_two_thirds_of_its_bursting_steel():
    results = tablier.run(end_block(*(anchor(z=z) for z in (0.25, 0.8, 1.35))))
    middle = row(results, "rows", anchors="2")
    assert middle["bursting"] == approx(1e4 * 0.25 * (1 - 0.25 / 0.55) * 1.2 / 1.5 / (1000 / 3))


@pytest.mark.parametrize("seed", range(5))
def test_the_worst_order_is_that_of_trying_them_all(seed):
    random = np.random.default_rng(seed)
    order, effects = (
        Order(random.integers(1, 3, 5), random.uniform(0.7, 1, 5)),
        random.normal(size=5),
    )
    reached = [0.0]
    for turn in itertools.permutations(range(5)):
        if (np.diff(order.stages[list(turn)]) >= 0).all():
            done = np.cumsum((effects * order.locked)[list(turn)])
            reached += [*done, *(done + (effects * (1 - order.locked))[list(turn)])]
    assert order.greatest(effects) == approx(max(reached))


def test_a_part_of_the_anchors_can_be_worse_than_all_and_stages_rule_it_out():
    def steel(*stages):
        levels = zip((0.16, 0.48, 0.8, 1.12, 1.44), stages, strict=True)
        values = tablier.run(end_block(*(anchor(z=z, stage=n) for z, n in levels))).values
        return values["equilibrium_steel"], values["worst_order_steel"]

    together, free = steel(1, 1, 1, 1, 1)
    assert together == 0 < steel(3, 1, 4, 2, 5)[1] < 0.7 * free


@pytest.mark.parametrize(
    ("changes", "failing"),
    [
        ({"block": {"day": 3}}, {"bursting_stress"}),
        ({"ages": [{"day": 90, "shear": 2500}]}, {"diffusion_shear"}),
        (
            {"rules": {"parameters": {"k_prism_stress": 0.4}}, "block": {"day": 14}},
            {"prism_stress"},
        ),
    ],
)
def test_each_check_can_fail(changes, failing):
    heavy = anchor(z=0.2, jacking_force=2600, plate=[0.3, 0.25])
    assert failed(tablier.run(end_block(heavy))) == set()
    assert failing <= failed(tablier.run(end_block(heavy, **changes)))


def test_annex_j_and_the_bearing_pressure():
    results = tablier.run(end_block(anchor(duct="80 mm"), rules={"code": "EC2-FR"}))
    # The prism is 0.5 by 1.6 m, and the rectangle may be 1.25² times longer than it is wide.
    assert worst(results, "prism_stress").demand == approx(1.2 / (0.5 * 0.5 * 1.25**2))
    bearing = worst(results, "bearing_pressure")
    assert (bearing.demand, bearing.limit) == approx(
        (1.44 / (0.0625 - np.pi * 0.04**2), 2 * 35 / 1.5)
    )
    areas = [results.values[f"{name}_steel"] for name in ("surface", "bursting")]
    assert areas == approx(1e4 * 1.44 * 1.15 / 500 * np.array([0.03, 0.15]))


def rectangle(width, height):
    return {"end": {"rectangle": {"width": width, "height": height}}}


def test_neighbours_share_the_concrete_that_holds_them_back():
    # Four windows of 0.75 m, 0.30 m apart, cover 1.05 m of a section 0.60 m wide.
    four = (anchor(y=[-0.15, 0.15], z=z, jacking_force=1500, force=1500) for z in (0.65, 0.95))
    study = end_block(
        *four, sections=rectangle(0.6, 1.6), block={"in_span": True, "compression": 2}
    )
    for own in tablier.run(study).tables["tie_back"]:
        assert own["tie_area"] == approx(0.63 / 4)
        assert own["tie_steel"] == approx(10 * (750 - 2000 * 0.63 / 4) / (2 / 3 * 500))
    told = tablier.run(merged(study, block={"tie_area": 0.5})).warnings
    assert any("take 2.00 m² of a section of 0.96 m²" in warning for warning in told)


@pytest.mark.parametrize("stagger", [0, 0.12, 0.13, 0.4])
def test_a_cut_through_two_prisms_takes_the_steel_of_both(stagger):
    pair = (anchor(y=0.3 * side, z=0.8 + side * stagger / 2) for side in (-1, 1))
    steel = row(tablier.run(end_block(*pair, sections=rectangle(1.2, 1.6))), "steel", panel="web 1")
    assert steel["surface"] == approx(10 * 0.04 * 2400 / (2 / 3 * 500))
    assert steel["bursting"] == approx(
        10 * 0.25 * (1 - 0.25 / (1.6 - stagger)) * 2400 / (2 / 3 * 500)
    )


@pytest.mark.parametrize("z", [0.32, 0.8, 1.28])
def test_across_a_sloping_web_each_anchor_has_its_own_level(z):
    # A centred plate of side a in a web of thickness e leaves (1 − a/e) F/2 at its edge.
    sloping = {"end": {"rectangle": None, "outline": [[0, 0], [0.5, 0], [1.1, 1.6], [0.6, 1.6]]}}
    results = tablier.run(end_block(anchor(y=0.25 + 0.375 * z, z=z), sections=sloping))
    cuts = [r["Vx"] for r in results.tables["cuts"] if r["panel"] == "across web 1"]
    assert (min(cuts), max(cuts)) == approx((-250, 250), rel=1e-4)
    assert row(results, "rows", plane="horizontal plane")["panel"] == "across web 1"


def test_the_worst_order_for_stitching_is_the_worst_of_all_states():
    both = [
        anchor(z=1.4, jacking_force=1800, force=1800, slope=0.06),
        anchor(z=0.5, jacking_force=1200, force=1200, slope=-0.24),
    ]
    steel = [
        row(tablier.run(end_block(*some, sections=rectangle(0.5, 2))), "steel", panel="web 1")
        for some in (both, both[:1], both[1:])
    ]
    assert steel[0]["worst_order"] == approx(max(own["equilibrium"] for own in steel), rel=2e-3)


def test_a_cut_asked_for_on_the_other_half_is_told_by_its_image():
    results = tablier.run(end_block(anchor(), output={"cuts_y": [-0.07]}))
    assert row(results, "cuts", panel="across web 1", at=0.07)["marked"]


def test_a_concrete_past_the_range_of_bpel_gains_nothing_in_tension():
    results = tablier.run(end_block(anchor(), rules={"code": "EC2"}, concrete={"fc": 90}))
    assert worst(results, "diffusion_shear").limit == approx(1.5 * (0.6 + 0.06 * 60))
    assert any("only up to fcj = 60" in warning for warning in results.warnings)
