import pytest

from benchmarks.worked import SUITES
from benchmarks.worked.__main__ import main
from benchmarks.worked.box_girder import counts
from benchmarks.worked.end_block import bricks
from benchmarks.worked.row import Row


# The counts of tendons are slow, and are only shown.
@pytest.mark.parametrize(
    "case",
    [
        pytest.param(case, marks=[pytest.mark.slow] * (case is bricks))
        for suite in SUITES.values()
        for case in suite
        if case is not counts
    ],
)
def test_published_result(case):
    rows = case()
    assert rows
    assert [row for row in rows if not row.met] == []


@pytest.mark.parametrize(("ours", "status", "verdict"), [(1.005, 0, "ok"), (1.02, 1, "MISS")])
def test_a_miss_sets_the_exit_status(monkeypatch, capsys, ours, status, verdict):
    monkeypatch.setitem(SUITES, "plates", [lambda: [Row("w", 1.0, ours, 0.01, "a book")]])
    assert main(["plates"]) == status
    assert verdict in capsys.readouterr().out
