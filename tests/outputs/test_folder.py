import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest

from tablier import InputError
from tablier.postprocess.files import write_csv
from tablier.postprocess.folder import replacing, restore
from tests.studies import ROOT


def write(folder, **files):
    with replacing(folder) as draft:
        (draft / "tables").mkdir()
        for name, text in files.items():
            (draft / "tables" / name).write_text(text)


def contents(folder):
    return {path.name: path.read_text() for path in folder.rglob("[!.]*") if path.is_file()}


def test_old_results_go_and_a_users_files_stay(tmp_path):
    write(tmp_path / "out", a="1", b="1")
    (tmp_path / "out" / "tables" / "mine").write_text("kept")
    write(tmp_path / "out", a="2", c="2")
    assert contents(tmp_path) == {"a": "2", "c": "2", "mine": "kept"}


@pytest.mark.parametrize("failing_move", range(1, 7))
def test_a_failure_at_any_step_leaves_the_old_results_whole(tmp_path, monkeypatch, failing_move):
    write(tmp_path, a="1", b="1")
    moves, move = iter(range(1, 100)), Path.replace

    def flaky(source, target):
        if next(moves) == failing_move:
            raise OSError("No space left on device")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", flaky)
    with pytest.raises(OSError, match="No space"):
        write(tmp_path, a="2", c="2")
    assert contents(tmp_path) == {"a": "1", "b": "1"}


def test_an_unfinished_first_run_leaves_nothing(tmp_path):
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "out") as draft:
        (draft / "note.html").write_text("half")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == []


def test_the_list_of_old_files_cannot_reach_outside(tmp_path):
    write(tmp_path / "out", a="1")
    (tmp_path / "mine").write_text("kept")
    (tmp_path / "out" / ".tablier-files").write_text(f"tables/a\n../mine\n{tmp_path / 'mine'}\n")
    write(tmp_path / "out", a="2")
    assert contents(tmp_path) == {"a": "2", "mine": "kept"}


def test_a_users_file_of_the_same_name_is_not_written_over(tmp_path):
    write(tmp_path, a="1")
    (tmp_path / "tables" / "b").write_text("mine")
    with pytest.raises(InputError, match="b: was not written by Tablier"):
        write(tmp_path, a="2", b="2")
    assert contents(tmp_path) == {"a": "1", "b": "mine"}


def test_results_that_lost_their_list_lose_their_old_tables_alone(tmp_path):
    write(tmp_path, **{"old.csv": "1", "mine.csv": "kept"})
    (tmp_path / ".tablier-files").unlink()
    record = dict.fromkeys(("format", "kind", "not_checked", "checks")) | {"tables": {"old": []}}
    (tmp_path / "results.json").write_text(json.dumps(record))
    write(tmp_path, new="2")
    assert {path.name for path in (tmp_path / "tables").iterdir()} == {"mine.csv", "new"}


def test_a_link_does_not_lead_the_results_out(tmp_path):
    for name in ("out", "elsewhere"):
        (tmp_path / name).mkdir()
    (tmp_path / "out" / "tables").symlink_to(tmp_path / "elsewhere")
    with pytest.raises(InputError, match="leads out"):
        write(tmp_path / "out", a="1")
    assert contents(tmp_path) == {}


KILLED = """
import os, pathlib, sys
from tests.outputs.test_folder import write
moves, move = iter(range(1, 100)), pathlib.Path.replace
pathlib.Path.replace = lambda *ends: os._exit(9) if next(moves) == int(sys.argv[2]) else move(*ends)
write(pathlib.Path(sys.argv[1]), a="2", c="2")
"""


@pytest.mark.parametrize("last_move", [1, 3, 6])
def test_the_old_results_come_back_after_a_kill(tmp_path, monkeypatch, last_move):
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    write(tmp_path, a="1", b="1")
    line = [sys.executable, "-c", KILLED, tmp_path, str(last_move)]
    assert subprocess.run(line, cwd=ROOT).returncode == 9
    restore(tmp_path)
    assert contents(tmp_path) == {"a": "1", "b": "1"}


@pytest.mark.parametrize("text", ["=1+1", " @A1", "\t-2+3", "a;=1+1", 'a;"+1'])
def test_no_cell_starts_a_formula_in_either_spreadsheet(tmp_path, text):
    write_csv(tmp_path / "a.csv", [{"name": text, "M": -1.5}])
    for delimiter in ",;":
        with (tmp_path / "a.csv").open(newline="") as file:
            cells = [
                cell.strip(' "\t') for row in csv.reader(file, delimiter=delimiter) for cell in row
            ]
        assert [cell for cell in cells if cell[:1] in "=+-@"] in ([], ["-1.5"])
