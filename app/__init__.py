"""Tablier: finite-element analysis and code checks of concrete road bridges."""

from typing import TYPE_CHECKING

from tablier.fem.lazy import offered

__all__ = [
    "AnalysisError",
    "InputError",
    "Results",
    "Runs",
    "load_results",
    "run",
    "run_many",
    "sweep",
]


def __dir__() -> list[str]:
    return list(__all__)


if TYPE_CHECKING:
    from tablier.batch.runs import Runs, run_many, sweep
    from tablier.fem.errors import AnalysisError
    from tablier.models.errors import InputError
    from tablier.postprocess.results import Results
    from tablier.postprocess.stored import load_results
    from tablier.study import run
else:
    _HOMES = {
        "AnalysisError": "fem.errors",
        "InputError": "models.errors",
        "Results": "postprocess.results",
        "load_results": "postprocess.stored",
        "run": "study",
        **dict.fromkeys(("Runs", "run_many", "sweep"), "batch.runs"),
    }
    __getattr__ = offered(__name__, _HOMES)
