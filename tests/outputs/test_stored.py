"""Results that are opened again, or shown in a notebook."""

import json
import shutil
from pathlib import Path

import pytest
from pytest import approx

import tablier
from tests.studies import example

RELEASED = Path(__file__).with_name("format-1.json")  # of examples/section.toml


def test_stored_results_read_as_fresh_ones(bridge, tmp_path):
    bridge.write(tmp_path, pictures=False)
    stored = tablier.load_results(tmp_path)
    for name in (
        "kind",
        "passed",
        "values",
        "tables",
        "units",
        "checks",
        "warnings",
        "not_checked",
    ):
        assert getattr(stored, name) == getattr(bridge, name)
    assert stored.frame("checks").equals(bridge.frame("checks"))
    field = "uls: mx_max [kN.m/m]"
    assert stored.mesh("forces")[field] == approx(bridge.mesh("forces")[field])
    with pytest.raises(tablier.InputError, match="there are: forces, steel"):
        stored.mesh("shell")


def test_results_of_the_first_format_open_whole_and_can_be_replaced(tmp_path):
    shutil.copy(RELEASED, tmp_path / "results.json")
    old, record = tablier.load_results(tmp_path), json.loads(RELEASED.read_bytes())
    assert old.tables == record["tables"] and len(old.checks) == len(record["checks"]) > 0
    (new := tablier.run(example("section"))).write(tmp_path, pictures=False)
    assert old.values == approx({name: new.values[name] for name in old.values}, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "said"), [('{"format": 2}', "is of format 2"), ("[1", "damaged"), ("{}", "damaged")]
)
def test_what_cannot_be_opened_is_refused(tmp_path, text, said):
    (tmp_path / "results.json").write_text(text)
    with pytest.raises(tablier.InputError, match=said):
        tablier.load_results(tmp_path)


def test_a_notebook_shows_the_verdict_and_keeps_text_as_text():
    shown = tablier.run(example("section", title="<b>x", moments={"uls": 9e4}))._repr_html_()
    assert "&lt;b&gt;x" in shown and "NOT SATISFIED" in shown and "<td>bending</td>" in shown
