import numpy as np
import pytest
from pytest import approx

import tablier
from tablier.fem.matrices import Matrices
from tablier.fem.model import UZ, LoadCase
from tablier.fem.statics import solve
from tablier.girders.analysis import DeckAnalysis
from tablier.girders.problem import pose
from tablier.girders.schema import GirdersStudy
from tablier.input.schema import validated
from tablier.models.simplified.guyon_massonnet import without_torsion
from tests.studies import beam, failed, merged, row, rows, tendon, worst

CROSS = {"width": 0.3, "depth": 0.8, "count": 1}
ROAD = {"roadway": {"carriageway": [-3.5, 3.5]}, "traffic": {"rules": "F61", "loads": ["A", "Bt"]}}


def girders(**changes):
    """Four girders of 0.4 m² under 0.2 m of slab: 80 kN/m in all."""
    base = {
        "kind": "girders",
        "concrete": {"fc": 35},
        "sections": {"girder": {"rectangle": {"width": 0.4, "height": 1}}},
        "deck": {
            "spans": [16],
            "width": 8,
            "thickness": 0.2,
            "girders": {"count": 4, "spacing": 2},
        },
        "mesh": {"size": 0.5},
    }
    return merged(base, **changes)


def total(results, action, x, column, side=""):
    return sum(r[column] for r in rows(results, "forces", action=action, x=x, side=side))


def test_the_girders_add_up_to_statics():
    crane = {"name": "crane", "point": 100, "x": 6, "y": 2.5}
    results = tablier.run(girders(permanent=[crane], deck={"cross_beams": CROSS}))
    cross = 25 * 0.3 * 0.8 * 3 * 1.6
    assert total(results, "self_weight", 4.8, "M_max") == approx(40 * 4.8 * 11.2 + cross * 2.4)
    assert total(results, "self_weight", 0, "V_max") == approx(640 + cross / 2)
    assert total(results, "self_weight", 8, "V_max", "left") == approx(cross / 2)
    assert total(results, "crane", 11.2, "M_max") == approx(100 * 6 / 16 * 4.8)
    assert total(results, "crane", 11.2, "N_max") == approx(0, abs=1e-3)
    # The torque of the reactions to the left is that of the girders' own and of their shears.
    left = sum(r["R_max"] * r["y"] for r in rows(results, "reactions", action="crane", support=1))
    cut = zip(rows(results, "forces", action="crane", x=3.2), (-3, -1, 1, 3), strict=True)
    assert sum(r["T_max"] + y * r["V_max"] for r, y in cut) == approx(left)


def test_continuous_girders_that_are_loaded_alike_are_beams():
    deck = {"spans": [16, 20], "overhang": 0.5}
    results = tablier.run(girders(deck=deck, concrete={"poisson": 0}, thermal={"gradient": 10}))
    tee = {"tee": {"width": 2, "height": 1.2, "web": 0.4, "flange": 0.2}, "rectangle": None}
    alone = tablier.run(
        beam(
            concrete={"E": None, "fc": 35},
            sections={"deck": tee},
            deck=deck,
            thermal={"gradient": 10},
        )
    )
    for action in ("self_weight", "gradient"):
        expected = rows(alone, "forces", action=action, x=16)[0]["M_max"]
        assert total(results, action, 16, "M_max", "left") == approx(4 * expected, rel=0.005)


def test_stiff_cross_beams_without_torsion_give_courbon():
    # The hundredth of the torsional stiffness that is left still takes about 0.03 off the edges.
    deck = {"spans": [16], "thickness": 0.05, "girders": {"torsion": 0.01}}
    deck["cross_beams"] = {"width": 1, "depth": 1, "count": 5}
    kerb = {"name": "kerb", "line": 10, "y": 3}
    results = tablier.run(girders(deck=deck, permanent=[kerb], concrete={"poisson": 0}))
    shares = [r["M_max"] / 320 for r in rows(results, "forces", action="kerb", x=8, side="left")]
    assert shares == approx([0.25 + 3 * y / 20 for y in (-3, -1, 1, 3)], abs=0.05)


def test_the_simplified_shares():
    wheel = {
        "name": "P",
        "axles": [{"x": 0, "load": 100, "wheels": 0, "patch": [0.1, 0.1]}],
        "y": [2, 2],
    }
    results = tablier.run(girders(**merged(ROAD, traffic={"loads": ["P"]}), vehicles=[wheel]))
    found = rows(results, "load_sharing", action="P")
    assert [r["share_courbon"] for r in found] == approx(
        [0.25 + y / 10 for y in (-2.5, -1, 1, 3)], abs=1e-6
    )
    assert [r["share_equal"] for r in found] == approx([0.25] * 4)
    assert found[0]["M_deck"] == approx(400, rel=0.01)


def test_guyons_k0():
    # A stiff section turns as a rigid body: K = 1 + 3 y e. Far from any edge, K = λ b.
    y = np.linspace(-1, 1, 5)
    assert without_torsion(0.02, y, y) == approx(1 + 3 * np.outer(y, y), abs=1e-4)
    assert without_torsion(5, y, y)[2, 2] == approx(np.pi * 5 / np.sqrt(2), rel=1e-6)


def test_a_curve_loads_the_outer_girder_and_keeps_the_balance():
    results = tablier.run(girders(deck={"radius": 60}))
    reactions = rows(results, "reactions", action="self_weight")
    assert sum(r["R_max"] for r in reactions) == approx(80 * 16, rel=1e-4)
    # About the chord: the weight's centroid lies outside it.
    half, radii = 8 / 60, np.array([60 - r["y"] for r in reactions])
    lever = sum(r["R_max"] * radius for r, radius in zip(reactions, radii, strict=True)) * np.cos(
        half
    )
    spread = (40 * 8**2 / 12 + 10 * 20) / 80
    assert lever == approx(80 * 16 * (60 + spread / 60) * np.sin(half) / half, rel=1e-4)
    outer, *_, inner = (r["M_max"] for r in rows(results, "forces", action="self_weight", x=8))
    assert outer > 1.2 * inner


def test_skew_decks_mirror():
    left, right = (
        tablier.run(girders(deck={"support_angle": f"{a} deg"}, **ROAD)) for a in (60, 120)
    )
    for action in ("self_weight", "Bt"):
        first, last = (
            row(r, "forces", action=action, girder=g, x=4.8) for r, g in ((left, 1), (right, 4))
        )
        assert first["M_max"] == approx(last["M_max"], rel=1e-5)


def test_surfaces_and_the_matrices_agree_with_opensees():
    deck = {"spans": [10, 12], "support_angle": "70 deg", "radius": -80, "cross_beams": CROSS}
    problem = pose(validated(GirdersStudy, girders(deck=deck, mesh={"size": 1})))
    analysis, random = DeckAnalysis(problem, problem.slab.plan), np.random.default_rng(1)
    model = analysis.model
    weights = random.random(model.sided.grid.size)
    loads = model.sided.loads(weights, model.grid.size)
    (direct,) = solve(model.shell, [LoadCase(name="any", forces=loads.sum(axis=0))])
    expected = model.cuts.solved(direct, loads).reshape(4, -1)
    found = np.tensordot(weights, analysis.surfaces(np.arange(expected.shape[1])), 1)[[0, 1, 2, 4]]
    assert found == approx(expected, abs=1e-8 * np.abs(expected).max())
    own = Matrices(model.shell).solve("any", loads.sum(axis=0)).displacements[:, UZ]
    assert own == approx(direct.displacements[:, UZ], abs=1e-8 * np.abs(own).max())


def prestressed(count=2, **changes):
    stages = [{"day": 21, "cast": [[0, 16]]}, {"day": 40, "topping": [[0, 16]]}]
    given = {
        "rules": {"code": "BPEL91", "class": 2},
        "strands": {"S": {"area": "150 mm2", "fpk": 1860, "fp01": 1640}},
        "tendons": [tendon((0, 0.5), (8, 0.15, 0), (16, 0.5), strands=8, count=count)],
        "permanent": [{"name": "surfacing", "pressure": 2}],
        "stages": stages,
        "creep": {"steps": 2},
    }
    return merged(girders(**given, **ROAD), **changes)


@pytest.fixture(scope="module")
def staged():
    return tablier.run(prestressed())


def test_each_girder_bears_its_wet_slab_alone_and_is_checked(staged, tmp_path):
    assert staged.passed
    for girder in range(1, 5):
        wet = row(staged, "stage_forces", girder=girder, stage=2, x=8)
        assert wet["M_self_weight"] == approx(20 * 16**2 / 8)
        assert any(
            c.name == "cover_tension" and f"girder {girder}," in c.where for c in staged.checks
        )
    assert total(staged, "surfacing", 8, "M_max") == approx(16 * 16**2 / 8)
    staged.write(tmp_path, lang="fr")
    assert {"deck.png", "deck-traffic.png", "slab.png"} <= {
        p.name for p in tmp_path.glob("pictures/*")
    }


def test_the_slab_alone_takes_the_local_loads_of_the_footways():
    road = {"carriageway": [-2, 2], "footways": [[2, 4]]}
    study = girders(rules={"code": "BAEL91"}, roadway=road, traffic={"rules": "F61"})
    problem = pose(validated(GirdersStudy, study))
    assert set(problem.slab.traffic.names) - set(problem.traffic.names) == {
        "footway_local",
        "footway_wheel",
    }


@pytest.fixture(scope="module")
def cantilevered():
    """A heavy edge beam at the tip of each cantilever, and a kerb too narrow for a wheel."""
    study = girders(
        rules={"code": "BAEL91"},
        deck={"spans": [10], "overhang": 1, "girders": {"count": 2, "spacing": 4}},
        permanent=[{"name": "edge", "line": 30, "y": 3.9}],
        roadway={"carriageway": [-1.5, 1.5], "footways": [[-4, -2], [1.5, 1.7]]},
        traffic={"rules": "F61", "loads": ["footway_wheel"]},
    )
    return tablier.run(study)


def test_the_slab_is_studied_at_its_ends_and_at_d_from_each_web(cantilevered):
    assert [line["x"] for line in cantilevered.tables["slab_steel"]] == [-1, 0, 5, 10, 11]
    depth = 0.2 - 0.03 - 0.016
    places = {round(point["y"], 6) for point in rows(cantilevered, "slab", x=5)}
    assert {round(2.2 + depth, 6), round(1.8 - depth, 6)} <= places
    assert any("shear of the slab" in r["quantity"] for r in cantilevered.tables["mesh_error"])


def test_a_narrow_kerb_leaves_the_wheel_on_the_footway(cantilevered):
    # On a long cantilever a wheel at the tip gives the root at least P/π, on top of the weight's
    # 1.35 × 5 × 2²/2.
    root = rows(cantilevered, "slab", x=5, y=-2)
    assert min(point["my_min"] for point in root) < -13.5 - 0.3 * 1.6 * 60
    assert not any("NOT applied" in warning for warning in cantilevered.warnings)


def test_a_curved_deck_reports_its_centrifugal_force():
    # EN 1991-2, table 4.3: 0.2 of the tandems of two lanes.
    traffic = {"rules": "EN1991-2", "loads": ["LM1"]}
    study = girders(deck={"radius": 150}, roadway=ROAD["roadway"], traffic=traffic)
    listed = tablier.run(study).tables["horizontal_forces"]
    assert any(approx(0.2 * (600 + 400)) in force.values() for force in listed)


def test_a_share_of_wet_slab_off_its_girder_is_told():
    def warned(**deck):
        warnings = pose(validated(GirdersStudy, prestressed(deck=deck))).warnings
        return "warning.wet_slab_offset" in [warning.key for warning in warnings]

    assert warned(width=10) and not warned(width=8)


def test_a_trough_is_refused():
    trough = [[0, 0], [0.6, 0], [0.6, 1], [0.4, 1], [0.4, 0.2], [0, 0.2]]
    with pytest.raises(tablier.InputError, match=r"sections\.girder: its top is in several pieces"):
        tablier.run(girders(sections={"girder": {"rectangle": None, "half_outline": trough}}))


def test_punching_under_a_wheel(staged):
    # A wheel of Bt, 80 kN on 0.25 by 0.60, and the two that can stand side by side with it.
    check = worst(staged, "punching")
    length = 6  # between the outer girders
    weight = (40 + 16) * length
    delta = 1 + 0.4 / (1 + 0.2 * length) + 0.6 / (1 + 4 * weight / 640)
    alone = 1.6 * delta * 0.08 / (2 * 0.85 + 0.2 * np.pi) / 0.2
    assert check.demand == approx(alone, rel=0.01)


def test_too_few_tendons_or_too_thin_a_slab_fail():
    study = prestressed(1, deck={"thickness": 0.1}, slab={"cover": 0.02, "bar": 0.012})
    results = tablier.run(study)
    assert "cover_tension" in failed(results)
    assert any(not check.passed and check.where.startswith("slab") for check in results.checks)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"deck": {"girders": {"spacing": 0.3}}}, "deck.girders: girders 1 and 2 overlap"),
        ({"deck": {"girders": {"spacing": 2.6}}}, "deck.girders: girder 1, .*outside the slab"),
        ({"deck": {"radius": 12}}, "deck.radius = 12: too tight"),
        ({"deck": {"girders": {"y": [0, 1]}}}, "not both"),
        ({"deck": {"cross_beams": {"width": 0.3, "depth": 2}}}, "cross_beams.depth"),
        (
            {"permanent": [{"name": "g", "pressure": 1, "day": 30}]},
            r"permanent\[1\].day: .*after the slab",
        ),
        ({"stages": [{"day": 14, "cast": [[0, 16]]}]}, "no topping"),
        ({"mesh": {"size": 0.02}}, "mesh.size = 0.02: gives"),
    ],
)
def test_refusals(changes, said):
    with pytest.raises(tablier.InputError, match=said):
        tablier.run(prestressed(**changes))
