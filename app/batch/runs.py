"""Runs a batch, keeping each case as it ends, so that it can be taken up again."""

import contextlib
import json
import os
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tablier.batch import cases as listing
from tablier.batch import places, summary
from tablier.batch.case import Case, Options, Outcome
from tablier.fem.moving.search import cores
from tablier.input.schema import nearest, require
from tablier.postprocess import files, notebook
from tablier.postprocess.folder import check_writable, replacing
from tablier.postprocess.pictures import draw_all
from tablier.postprocess.words import Words
from tablier.status import REFUSED, of_verdict
from tablier.study import Source

if TYPE_CHECKING:
    import pandas

Folder = str | os.PathLike[str]
Told = Callable[[int, int, summary.Row], None]  # how many are done, of how many, and the last
_STAMP = "case.txt"


@dataclass(frozen=True)
class Runs:
    """What `tablier.run_many` and `tablier.sweep` return: a row for each case, in order."""

    rows: list[dict[str, Any]]

    @property
    def status(self) -> int:
        """The greatest that `tablier run` would have exited with."""
        return max(summary.STATUSES.index(row["status"]) for row in self.rows)

    def frame(self) -> "pandas.DataFrame":
        return notebook.frame(self.rows)


def _stored(case: Case, folder: Path) -> dict[str, Any] | None:
    try:
        if (folder / _STAMP).read_text(encoding="utf-8").strip() == case.key:
            return dict(json.loads((folder / "results.json").read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        pass
    return None


def _keep(case: Case, outcome: Outcome, folder: Path) -> None:
    """A case that gave nothing leaves earlier results alone."""
    if outcome.status >= REFUSED:
        return
    with replacing(folder) as draft:
        for name, contents in (outcome.files | {_STAMP: f"{case.key}\n".encode()}).items():
            require(
                draft.resolve() in (draft / name).resolve().parents,
                f"{name}: lies outside the results",
            )
            (draft / name).parent.mkdir(exist_ok=True)
            (draft / name).write_bytes(contents)


def _run(
    cases: Sequence[Case],
    out: Folder | None,
    jobs: int | None,
    scheduler: str | None,
    told: Told | None,
    asked: Sequence[str] = (),
) -> Runs:
    require(jobs is None or jobs > 0, f"jobs = {jobs}: must be 1 or more")
    words, rows, units = Words(cases[0].options.lang), dict[str, summary.Row](), dict[str, str]()
    with contextlib.ExitStack() as stack:
        folder = Path(out or stack.enter_context(tempfile.TemporaryDirectory()))
        check_writable(folder, ("summary.csv", "units.csv"))

        def note(case: Case, outcome: Outcome | None) -> None:
            record = _stored(case, folder / "cases" / case.name)
            if outcome is None and record:
                outcome = Outcome(of_verdict(record["passed"]))
            if outcome:
                units.update(record["units"]["values"] if record else {})
                rows[case.name] = summary.row_of(case, outcome.status, outcome.message, record)
                (told or (lambda *_: None))(len(rows), len(cases), rows[case.name])

        for case in cases:
            note(case, None)
        left = [case for case in cases if case.name not in rows]
        finished = (
            places.on_dask(left, scheduler)
            if scheduler and left
            else places.locally(left, jobs or cores())
        )
        for case, outcome in stack.enter_context(contextlib.closing(finished)):
            _keep(case, outcome, folder / "cases" / case.name)
            note(case, outcome)
        table = summary.squared([rows[case.name] for case in cases])
        with replacing(folder) as draft:
            files.write_csv(draft / "summary.csv", table)
            files.write_csv(
                draft / "units.csv", [{"column": c, "unit": u} for c, u in units.items() if u]
            )
            if out and (keys := list(cases[0].cells)):
                draw_all(dict(summary.plots(table, keys, units, asked)), words, draft / "plots")
    for name in asked if units else ():
        require(
            name in table[0],
            f"plot: the table, which is written, has no column '{name}'{nearest(name, table[0])}",
        )
    return Runs(table)


def run_many(
    paths: Iterable[Folder],
    out: Folder | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    pictures: bool = False,
    lang: str = "en",
    vehicles: Source | None = None,
    shell: bool = False,
    progress: Told | None = None,
) -> Runs:
    """Run files, and the studies in folders. With `out`, each is stored, and is not run again."""
    listed = [paths] if isinstance(paths, str | os.PathLike) else paths
    return _run(
        listing.of_files(listed, vehicles, Options(pictures, lang, shell)),
        out,
        jobs,
        scheduler,
        progress,
    )


def sweep(
    path_or_dict: Source,
    vary: Mapping[str, Iterable[Any]],
    out: Folder | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    plot: Sequence[str] = (),
    pictures: bool = False,
    lang: str = "en",
    vehicles: Source | None = None,
    progress: Told | None = None,
) -> Runs:
    """Run a study for every combination of the values of some keys, such as "deck.thickness"."""
    cases = listing.of_sweep(path_or_dict, vary, vehicles, Options(pictures, lang))
    return _run(cases, out, jobs, scheduler, progress, plot)
