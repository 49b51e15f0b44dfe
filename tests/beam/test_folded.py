import pytest
from pytest import approx

import tablier
from tests.studies import beam, merged, prestressed, row, rows, tendon

BOX = {"box": {"width": 9, "height": 2, "soffit": 5, "web": 0.4, "slabs": [0.24, 0.2]}}


def folded(*tendons, **changes):
    study = prestressed(*tendons, deck={"spans": [40]}, mesh={"size": 0.7}) | {
        "sections": {"deck": BOX}
    }
    return merged(study, **changes)


def test_a_simple_span_obeys_statics():
    loads = [
        {"name": "kerb", "line": 9, "y": 4, "x": [3, 25]},
        {"name": "crane", "point": 200, "x": 13},
    ]
    results = tablier.run(folded(tendon((0, 1), (20, 0.3, 0), (40, 1)), permanent=loads))
    assert results.values["shell_difference"] < 1e-3
    assert row(results, "shell_forces", action="crane", x=20)["M_shell"] == approx(1300)


@pytest.fixture(scope="module")
def continuous():
    line = tendon((0, 1.2), (18, 0.3, 0), (41, 1.6), (45, 1.8, 0), mirror=True, count=6)
    traffic = {"rules": "F61", "loads": ["A", "Bt"]}
    study = folded(
        line, deck={"spans": [45, 45]}, roadway={"carriageway": [-4, 4]}, traffic=traffic
    )
    return tablier.run(study)


def test_a_slender_continuous_box_agrees_with_its_frame(continuous, tmp_path):
    assert {r["action"] for r in continuous.tables["shell_agreement"]} == {
        "self_weight",
        "prestress",
        "A",
        "Bt",
    }
    assert continuous.values["shell_difference"] < 2
    continuous.write(tmp_path, lang="fr")
    assert (tmp_path / "pictures/shell_traffic.png").exists() and (tmp_path / "shell.vtu").exists()


def test_an_even_load_bends_the_shell_as_it_does_a_slice(continuous):
    # The cantilever is 2.2 m long from the web's axis.
    root = row(continuous, "transverse_bending", action="permanent", where="slab, before web 1")
    assert root["slice_min"] == approx(-6 * 2.2**2 / 2, rel=0.04)
    for found in rows(continuous, "transverse_bending", action="permanent"):
        assert found["shell_min"] == approx(found["slice_min"], abs=0.03 * abs(root["slice_min"]))


def test_diaphragms_stop_the_distortion():
    def angle(diaphragms):
        traffic = {"rules": "F61", "loads": ["Br"]}
        study = folded(
            mesh={"diaphragms": diaphragms}, roadway={"carriageway": [-2.6, 2.6]}, traffic=traffic
        )
        return row(tablier.run(study), "distortion")["angle"]

    assert angle([20]) < 0.1 * angle([])


def test_shear_lag_against_the_parabola_of_reissner():
    # Under an even load, a flange b wide peaks (E/G) σ″ b²/3 above its mean, to the first order.
    shape = {
        "ribbed": {"width": 12, "height": 2, "web": 0.2, "flange": 0.2, "ribs": 2, "spacing": 6}
    }
    study = folded(concrete={"poisson": 0}, mesh={"size": 0.4}) | {"sections": {"deck": shape}}
    lag = row(tablier.run(study), "shear_lag")
    curvature = 8 * lag["beam"] / 40**2
    assert lag["shell"] * (1 - lag["effective_shell"]) == approx(2 * curvature * 3**2 / 3, rel=0.05)


@pytest.mark.parametrize(
    ("study", "said"),
    [
        (beam(mesh={}), "mesh: needs sections with two webs"),
        (folded(deck={"supports": "fixed"}), "mesh: covers decks on bearings"),
        (folded(mesh={"diaphragms": [50]}), "mesh.diaphragms"),
        (folded(mesh={"size": 0.03}), "past the limit"),
    ],
)
def test_refusals(study, said):
    with pytest.raises(tablier.InputError, match=said):
        tablier.run(study)
