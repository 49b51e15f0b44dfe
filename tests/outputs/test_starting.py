"""new, schema, check and doctor."""

import json
import re
import tomllib

import numpy as np
import pytest
from jsonschema import Draft7Validator
from PIL import Image
from typer.testing import CliRunner

import tablier
from tablier.cli import app
from tablier.fem.engine.client import Worker
from tablier.kinds import KINDS
from tablier.study import prepare
from tests.outputs.test_command import tablier as command
from tests.studies import EXAMPLES, ROOT, beam, example, small_bridge


@pytest.fixture
def invoke(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(app, list(map(str, arguments)))


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(CliRunner().invoke(app, ["schema"]).stdout)
    Draft7Validator.check_schema(schema)
    return Draft7Validator(schema)


def understood(study):
    accepted = prepare(study)
    data = accepted.kind.module("preview").previewed(accepted.problem).data
    return {datum.key: datum.value for datum in data}


@pytest.mark.parametrize("kind", KINDS)
def test_a_starting_file_passes_and_its_comments_are_its_defaults(
    invoke, tmp_path, kind, validator
):
    assert [invoke("new", kind.upper(), "--lang", "fr").exit_code for _ in range(2)] == [0, 2]
    text = (tmp_path / f"{kind}.toml").read_text(encoding="utf-8")
    study, whole = tomllib.loads(text), tomllib.loads(re.sub(r"(?m)^# (?=\w+ = )", "", text))
    assert study != whole and validator.is_valid(whole)
    assert understood(whole) == understood(study)
    assert tablier.run(study | ({"mesh": {"model": "plane"}} if kind == "anchorage" else {})).passed


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_each_example_meets_the_schema_and_is_drawn_without_opensees(
    invoke, tmp_path, monkeypatch, validator, path
):
    validator.validate(tomllib.loads(path.read_text(encoding="utf-8")))
    tasks, ask = [], Worker.ask
    monkeypatch.setattr(Worker, "ask", lambda *given: tasks.append(given[1]) or ask(*given))
    assert invoke("check", path, "--out", "o").exit_code == 0 and set(tasks) <= {
        "mesh",
        "triangulate",
    }
    pictures = list((tmp_path / "o" / "model").iterdir())
    assert (
        (tmp_path / "o" / "model.html").read_text(encoding="utf-8").count("<img")
        == len(pictures)
        > 0
    )
    assert all(np.asarray(Image.open(picture).convert("L")).std() > 10 for picture in pictures)


@pytest.mark.parametrize(
    "study",
    [
        small_bridge(deck={"widht": 3}),
        small_bridge(deck={"support_angle": 60}),
        small_bridge(concrete={"fc": 300}),
        small_bridge(rules={"code": "EC3"}),
        small_bridge(roadway={"carriageway": [1, 2, 3]}),
        beam(sections=None),
        beam(kind="arch"),
        example("buried-frame", soil={"modulus": True}),
    ],
)
def test_the_schema_refuses_what_tablier_does(validator, study):
    assert not validator.is_valid(study)
    with pytest.raises(tablier.InputError):
        prepare(study)


def test_the_reference_is_that_of_the_schema(invoke):
    page = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert page == invoke("schema", "--markdown").stdout and "` |  |  |" not in page


def test_a_check_leaves_the_results_beside_it_whole(invoke, tmp_path):
    tablier.run(EXAMPLES / "section.toml").write("section-results", pictures=False)
    assert invoke("check", EXAMPLES / "section.toml").exit_code == 0
    assert tablier.load_results("section-results").passed
    assert len(list(tmp_path.glob("section-results/*.html"))) == 2


def test_the_doctor_names_each_fix_and_goes_on(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "gmsh.py").write_text("raise OSError('no library')")
    (tmp_path / "site" / "pyvista.py").write_text("import os; os._exit(139)")
    done = command(tmp_path, "doctor", PYTHONPATH=str(tmp_path / "site"))
    verdicts = re.findall(r"(?m)^(ok|FAILS) +(\w+)", done.stdout)
    assert [name for verdict, name in verdicts if verdict == "ok"] == ["openseespy", "matplotlib"]
    assert done.returncode == 3 and "libglu1-mesa" in done.stdout and "libegl1" in done.stdout
