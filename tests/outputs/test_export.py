"""Each script is run where Tablier cannot be imported, and must give the study's own results."""

import json
import subprocess
import sys

import meshio
import numpy as np
import pytest
import tomli_w
from pytest import approx
from typer.testing import CliRunner

import tablier
from tablier.cli import app
from tests.studies import anchor, beam, box, end_block, example, row, small_bridge, strip

RUNNER = """
import json, runpy, sys
sys.modules["tablier"] = sys.modules["numpy"] = None
found = runpy.run_path("a-model.py")
moved = list(found["displacements"].values())
print(json.dumps([moved, [sum(column) for column in zip(*found["held"])]]))
"""


@pytest.fixture
def export(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(study, *arguments):
        (tmp_path / "a.toml").write_text(tomli_w.dumps(study), encoding="utf-8")
        return CliRunner().invoke(app, ["export", "a.toml", *arguments])

    return command


@pytest.fixture
def solved(export):
    """The nodes, their displacements, and the sums of the reactions."""

    def solve(study, case):
        assert export(study, "--case", case).exit_code == 0
        done = subprocess.run([sys.executable, "-c", RUNNER], capture_output=True, check=True)
        line = next(line for line in done.stdout.splitlines() if line.startswith(b"[["))
        return meshio.read("a-model.vtu").points, *map(np.array, json.loads(line))

    return solve


@pytest.mark.parametrize(("case", "end"), [("kerb", None), ("gradient", "max"), ("sunk", "min")])
def test_a_slab_on_bearings(solved, case, end):
    sunk = [{"name": "sunk", "support": 2, "value": 0.01}]
    load = [{"name": "kerb", "line": 8, "y": 3.5}]
    study = small_bridge(
        rules=None, traffic=None, permanent=load, settlements=sunk, thermal={"gradient": 12}
    )
    _, moved, held = solved(study, case)
    mesh = tablier.run(study).mesh("forces")
    fields = [mesh[f"{case}: w_{side} [m]"] for side in ("min", "max")]
    assert np.abs(moved[:, 2]).max() == approx(np.abs(fields).max(), rel=1e-5)
    assert end or held[2] == approx(8e-3 * 19.2)


def test_a_rigid_line_that_settles(solved):
    study = strip(deck={"spans": [10, 10]}, settlements=[{"support": 2, "value": 0.01}])
    points, moved, _ = solved(study, "settlement_1")
    # As under a force at the middle of one span: 11/16 of it at the quarter.
    assert moved[np.isclose(points[:, 0], 5), 2] == approx(-0.01 * 11 / 16, rel=2e-3)


def test_a_beam(solved):
    _, moved, held = solved(beam(title='a"""\nimport tablier'), "self_weight")
    assert moved[:, 1].min() == approx(-5 * 0.05 * 20**4 / (384 * 30000 * 2 / 3), rel=1e-6)
    assert held[1] == approx(1)


def test_folded_plates(solved):
    shape = {"width": 6, "height": 2, "soffit": 4, "web": 0.4, "slabs": [0.25, 0.25]}
    study = beam(sections={"deck": {"rectangle": None, "box": shape}}, deck={"spans": [40]})
    _, moved, _ = solved(study | {"mesh": {"size": 1.0}}, "self_weight")
    values = tablier.run(study).values
    by_bending = 5 * 0.025 * values["area"] * 40**4 / (384 * 30000 * values["inertia"])
    assert -moved[:, 2].min() == approx(by_bending, rel=0.06)  # the webs deform in shear too


def test_girders(solved):
    study = {key: example("ten-girders")[key] for key in ("kind", "concrete", "sections", "deck")}
    study["mesh"] = {"size": 2.0}
    _, moved, _ = solved(study, "self_weight")
    assert moved[:, 2].min() == approx(
        tablier.run(study).mesh()["permanent: w [m]"].min(), rel=1e-5
    )


@pytest.mark.parametrize("shell", [False, True])
def test_a_frame(solved, shell):
    study = box(concrete={"E": 30000, "poisson": 0})
    points, moved, _ = solved(study | ({"mesh": {"size": 0.4}} if shell else {}), "cover_pressure")
    x, _, z = points.T
    middle = np.isclose(z, z.max()) & (np.abs(x - 4) < 2)
    curvature = 2 * np.polyfit(x[middle] - 4, moved[middle, 2 if shell else 1], 4)[-3]
    # M = E I w'', with a third of the modulus in the long term.
    expected = row(tablier.run(study), "forces", action="cover_pressure", member="slab", x=4)
    assert 1e7 * 10 * 0.5**3 / 12 * curvature == approx(
        (expected["M_min"] + expected["M_max"]) / 2, rel=0.03 if shell else 1e-4
    )


@pytest.mark.parametrize("mesh", [{"model": "plane"}, {"model": "solid", "size": 0.4}])
def test_an_anchorage(solved, mesh):
    points, moved, held = solved(end_block(anchor(), mesh=mesh, concrete={"E": 30000}), "jacking")
    far = points[:, 0] > 2
    # Far from the plate, the strain is F / (E A).
    assert np.median(-moved[far, 0] / (points[far, 0] - points[:, 0].max() + 1e-9)) == approx(
        5e-5, rel=0.03
    )
    assert held[0] == approx(-1.2)


@pytest.mark.parametrize("suffix", ["vtk", "msh", "inp"])
def test_a_mesh_in_other_formats(export, suffix):
    assert export(strip(), "--out", f"a.{suffix}").exit_code == 0
    mesh = meshio.read(f"a.{suffix}")
    assert len(mesh.cells_dict["quad"]) == 240 and np.ptp(mesh.points, axis=0) == approx([20, 3, 0])


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--out", "a.stl"], "cannot hold this mesh"),
        (["--out", "a.doc"], "a format of meshio"),
        (["--out", "mine.py"], "already exists"),
        (["--case", "self-weight"], "did you mean 'self_weight'"),
    ],
)
def test_a_refusal_writes_nothing(export, tmp_path, arguments, said):
    (tmp_path / "mine.py").write_text("kept")
    done = export(strip(), *arguments)
    assert done.exit_code == 2 and said in done.output
    assert {p.name for p in tmp_path.iterdir()} == {"a.toml", "mine.py"}
    assert (tmp_path / "mine.py").read_text() == "kept"
