"""Replaces the results in a folder as a whole, and touches nothing else there."""

import contextlib
import json
import os
import shutil
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from tablier.models.errors import InputError

_LIST = ".tablier-files"  # what the last run wrote, which the next may therefore remove
_WORK, _JOURNAL = ".tablier-work-", "moves.json"
_LONGEST_SWAP, _LONGEST_WRITING = 1, 86_400  # seconds


def _is_inside(folder: Path, name: str) -> bool:
    return not Path(name).is_absolute() and folder.resolve() in (folder / name).resolve().parents


def _unlisted(folder: Path, new: Iterable[str]) -> list[str]:
    """Results that were copied may have lost their hidden list. Their record names their tables."""
    try:
        record = json.loads((folder / "results.json").read_bytes())
        if {"format", "kind", "not_checked", "checks"} <= set(record.keys()):
            tables = [name for name in (*record.get("tables", ()), "checks") if name.isidentifier()]
            return [*new, *(f"tables/{name}.csv" for name in tables)]
    except (OSError, ValueError, AttributeError, TypeError, RecursionError):
        pass
    return []


def _ours(folder: Path, ledger: str, new: Iterable[str]) -> list[str]:
    """The files that may go. Refuses to write over any other."""
    try:
        names = (folder / ledger).read_text(encoding="utf-8", errors="replace").splitlines()
    except FileNotFoundError:
        names = _unlisted(folder, new) if ledger == _LIST else []
    ours = dict.fromkeys(name for name in (ledger, *names) if _is_inside(folder, name))
    for name in new:
        if (name not in ours and os.path.lexists(folder / name)) or (folder / name).is_dir():
            raise InputError(
                f"{folder / name}: was not written by Tablier, and would be lost; move it, or "
                "write to another folder"
            )
        if not _is_inside(folder, name):
            raise InputError(f"{folder / name}: leads out of the folder, by a link")
    return [name for name in ours if (folder / name).is_file()]


def _undo(folder: Path, work: Path) -> None:
    """It may be cut short and start again."""
    old, new = json.loads((work / _JOURNAL).read_text(encoding="utf-8"))
    moves = [(folder / name, work / "new" / name) for name in reversed(new)]
    moves += [(work / "old" / name, folder / name) for name in reversed(old)]
    if all(_is_inside(folder, name) for name in (*old, *new)):
        for rank, (source, target) in enumerate(moves):
            if rank == len(new):
                (work / "draft.json").write_text(json.dumps([old, []]), encoding="utf-8")
                (work / "draft.json").replace(work / _JOURNAL)
            if source.is_file() and not target.exists():
                source.replace(target)
    (work / _JOURNAL).unlink()


def restore(folder: Path) -> None:
    """Puts back the results of a run that was killed in the instant when it replaced them."""
    for work in folder.glob(f"{_WORK}*"):
        with contextlib.suppress(OSError, ValueError, TypeError):
            if (work / _JOURNAL).exists():
                time.sleep(_LONGEST_SWAP)  # it may be alive
                _undo(folder, work)
            elif time.time() - work.stat().st_mtime < _LONGEST_WRITING:
                continue
            shutil.rmtree(work)


def check_writable(folder: Path, names: Iterable[str] = ()) -> None:
    """So that a long analysis is not lost on a mistyped folder. `names` are to be written."""
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"{existing}: is a file, where a folder for the results is needed")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"{existing}: the results cannot be written there")
    restore(folder)
    _ours(folder, _LIST, list(names))


def _swap(work: Path, folder: Path, ledger: str) -> None:
    """results.json leaves first and arrives last, so it never stands beside another run's files."""
    draft = work / "new"
    new = sorted(path.relative_to(draft).as_posix() for path in draft.rglob("*") if path.is_file())
    old = sorted(_ours(folder, ledger, new), key=lambda name: name != "results.json")
    (draft / ledger).write_text("".join(f"{name}\n" for name in new), encoding="utf-8")
    new = sorted([ledger, *new], key=lambda name: name == "results.json")
    moves = [(folder / name, work / "old" / name) for name in old]
    moves += [(draft / name, folder / name) for name in new]
    for _, target in moves:
        target.parent.mkdir(parents=True, exist_ok=True)
    try:
        (work / _JOURNAL).write_text(json.dumps([old, new]), encoding="utf-8")
    except BaseException:
        (work / _JOURNAL).unlink(missing_ok=True)
        raise
    try:
        for source, target in moves:
            source.replace(target)
    except BaseException:
        _undo(folder, work)
        raise
    (work / _JOURNAL).unlink()
    for parent in {(folder / name).parent for name in old} - {folder}:
        with contextlib.suppress(OSError):  # it still holds something
            parent.rmdir()


@contextlib.contextmanager
def replacing(folder: Path, ledger: str = _LIST) -> Iterator[Path]:
    """Gives an empty folder to write in, whose files take their places if all goes well.

    Each `ledger` lists its own set of files.
    """
    check_writable(folder)
    fresh = not folder.exists()
    folder.parent.mkdir(parents=True, exist_ok=True)
    work = Path(tempfile.mkdtemp(prefix=_WORK, dir=folder.parent if fresh else folder))
    try:
        (work / "new").mkdir()
        yield work / "new"
        _swap(work, work / "whole" if fresh else folder, ledger)
        if fresh:
            (work / "whole").replace(folder)
    finally:
        if fresh or not (work / _JOURNAL).exists():  # or it holds the old results
            shutil.rmtree(work, ignore_errors=True)


def create(path: Path, write: Callable[[Path], object], force: bool = False) -> None:
    """A file appears whole, with any others that its format needs, and replaces none unasked."""
    check_writable(path.parent)
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=_WORK, dir=path.parent) as name:
        write(Path(name, path.name))
        moves = {draft: path.parent / draft.name for draft in Path(name).iterdir()}
        for target in moves.values():
            if target.is_dir() or (os.path.lexists(target) and not force):
                raise InputError(f"{target}: already exists, and is left as it is.")
        for draft, target in moves.items():
            draft.replace(target)
