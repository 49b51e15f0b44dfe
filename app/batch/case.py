"""One study of a batch. It runs in a process of its own, so that a crash takes nothing else."""

import atexit
import functools
import hashlib
import json
import tempfile
import threading
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

from tablier.fem.engine.client import Worker
from tablier.fem.engine.serving import serve
from tablier.fem.errors import AnalysisError
from tablier.input.reading import Contents
from tablier.models.errors import InputError
from tablier.status import FAILED, REFUSED, of_verdict


@functools.cache
def _source_digest() -> str:
    """A corrected result need not come with a new version number."""
    layers = ("", ".fem", ".models", ".checks", ".postprocess")
    folders = (Path(import_module(f"tablier{layer}").__path__[0]) for layer in layers)
    texts = {path.read_text("utf-8") for folder in folders for path in folder.rglob("*.py")}
    return hashlib.sha256("".join(sorted(texts)).encode()).hexdigest()


@dataclass(frozen=True)
class Options:
    pictures: bool
    lang: str
    shell: bool = False


@dataclass(frozen=True, eq=False)
class Case:
    """It holds all that it needs, so another machine can run it."""

    name: str  # of its folder
    label: str  # for messages
    contents: Contents | str  # or why it could not be read
    options: Options
    cells: dict[str, Any] = field(default_factory=dict)  # that lead its row
    source: str = field(default_factory=_source_digest)

    @property
    def key(self) -> str:
        """The same for as long as its results would be."""
        given = self.contents if isinstance(self.contents, str) else self.contents[:2]
        text = json.dumps([self.source, given, vars(self.options)], default=str)
        return hashlib.sha256(text.encode()).hexdigest()


@dataclass(frozen=True)
class Outcome:
    status: int
    message: str = ""
    files: dict[str, bytes] = field(default_factory=dict)


def _run(case: Case) -> Outcome:
    from tablier.study import Accepted

    assert isinstance(case.contents, Contents)
    try:
        results = Accepted.of(case.label, case.contents, case.options.shell).run()
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            results.write(folder, pictures=case.options.pictures, lang=case.options.lang)
            files = {
                p.relative_to(folder).as_posix(): p.read_bytes()
                for p in folder.rglob("[!.]*")
                if p.is_file()
            }
    except InputError as error:
        return Outcome(REFUSED, str(error))
    except AnalysisError as error:
        return Outcome(FAILED, str(error))
    except Exception as error:
        return Outcome(FAILED, f"{case.label}: {error!r}")
    return Outcome(of_verdict(results.passed), "", files)


def main() -> None:
    serve({"study": _run})


class Processes:
    """Those that are idle are kept, since loading the engines takes as long as a small study."""

    def __init__(self) -> None:
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._lock = threading.Lock()

    def run(self, case: Case) -> Outcome:
        if isinstance(case.contents, str):
            return Outcome(REFUSED, case.contents)
        with self._lock:
            alive = self._idle and self._idle[-1].process.poll() is None
            worker = self._idle.pop() if alive else Worker(__name__)
            self._busy.add(worker)
        try:
            succeeded, answer = worker.ask("study", (case,))
        except AnalysisError as error:
            worker.stop()
            return Outcome(FAILED, f"{case.label}: {error}")
        finally:
            self._busy.discard(worker)
        self._idle.append(worker)
        return answer if succeeded else Outcome(FAILED, f"{case.label}: {answer}")

    def stop(self) -> None:
        with self._lock:
            for worker in self._busy.copy():
                worker.process.kill()  # its own thread then closes it
            while self._idle:
                self._idle.pop().stop()


_ON_THIS_MACHINE = Processes()
atexit.register(_ON_THIS_MACHINE.stop)


def run_here(case: Case) -> Outcome:
    """What a worker of Dask is asked."""
    if case.source != _source_digest():
        return Outcome(FAILED, f"{case.label}: a worker has another version of Tablier")
    return _ON_THIS_MACHINE.run(case)
