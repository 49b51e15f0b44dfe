"""Starts the worker, keeps it, and turns its death into an error."""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
import threading
from typing import Any

from tablier.fem.errors import AnalysisError

_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "LP_NUM_THREADS")


def python_command(module: str) -> list[str]:
    """The command that runs a module of ours, finding packages where this process does."""
    paths = [str(path) for path in sys.path if path]
    program = f"import sys; sys.path[:] = {paths!r}; from {module} import main; main()"
    return [sys.executable, "-P", "-c", program]


class Worker:
    """A process that runs the `main` of a module, on one thread."""

    def __init__(self, module: str = "tablier.fem.engine.server") -> None:
        self.owner = os.getpid()
        self.log = tempfile.TemporaryFile()  # noqa: SIM115 (lives as long as the worker)
        self.process = subprocess.Popen(
            python_command(module),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.log,
            env={**os.environ, **dict.fromkeys(_THREAD_COUNTS, "1")},
        )

    def ask(self, task: str, arguments: tuple[Any, ...]) -> tuple[bool, Any]:
        assert self.process.stdin and self.process.stdout
        self.log.seek(0)
        self.log.truncate()
        try:
            pickle.dump((task, arguments), self.process.stdin, pickle.HIGHEST_PROTOCOL)
            self.process.stdin.flush()
            succeeded, answer = pickle.load(self.process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(timeout=2)
            raise AnalysisError(
                f"The finite-element engine stopped during '{task}' (status "
                f"{self.process.returncode}). Look at the size of the mesh against the memory "
                f"available, and at the geometry.{self.last_words()}"
            ) from None
        return succeeded, answer

    def last_words(self) -> str:
        self.log.seek(0)
        lines = self.log.read().decode(errors="replace").strip().splitlines()
        return f" It last said: {' '.join(lines[-3:])[-400:]}" if lines else ""

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        for stream in (self.process.stdin, self.process.stdout, self.log):
            with contextlib.suppress(OSError):
                if stream:
                    stream.close()


_lock = threading.RLock()
_worker: Worker | None = None


def start() -> Worker:
    """The running worker. Calling this early lets it load while the caller does."""
    global _worker
    with _lock:
        if _worker and (_worker.owner != os.getpid() or _worker.process.poll() is not None):
            stop()
        if _worker is None:
            try:
                _worker = Worker()
            except OSError as error:
                raise AnalysisError(f"The finite-element engine cannot start: {error}") from error
        return _worker


@atexit.register
def stop() -> None:
    global _worker
    worker, _worker = _worker, None
    if worker and worker.owner == os.getpid():  # a forked child leaves its parent's alone
        worker.stop()


def call(task: str, *arguments: Any) -> Any:
    """Run one of the server's tasks."""
    with _lock:
        worker = start()
        try:
            succeeded, answer = worker.ask(task, arguments)
        except BaseException:  # Ctrl-C included: the worker may be deep in a solve
            stop()
            raise
        if not succeeded:
            raise AnalysisError(answer)
        return answer
