"""From a file or a dictionary to results, whatever the kind of study."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from tablier.fem.errors import AnalysisError
from tablier.input.reading import read
from tablier.input.schema import nearest
from tablier.models.errors import InputError
from tablier.postprocess.findings import Findings, Progress
from tablier.postprocess.results import Results

Source = str | os.PathLike[str] | Mapping[str, Any]

# Each kind is a package whose `prepare` checks the data and returns the analysis to run.
_KINDS = {name: f"tablier.{name}" for name in ("slab", "beam", "section", "anchorage")}


@contextmanager
def _naming(source: Source) -> Iterator[None]:
    """Puts the file's name before each line of a failure."""
    label = "input" if isinstance(source, Mapping) else os.fspath(source)
    try:
        yield
    except (InputError, AnalysisError) as error:
        raise type(error)(
            "\n".join(f"{label}: {line}" for line in str(error).splitlines())
        ) from None
    except MemoryError:
        raise AnalysisError(f"{label}: out of memory. Look at the size of the model.") from None


def prepare(source: Source) -> Callable[[Progress], Results]:
    """Refuse the input now, or return the study ready to run."""
    with _naming(source):
        data, digest, warnings = read(source)
        kind = data.get("kind")
        if not isinstance(kind, str) or kind not in _KINDS:
            given = "kind: missing" if kind is None else f"kind = {kind!r}: not available"
            raise InputError(f"{given}{nearest(str(kind), _KINDS)}")
        analyse: Callable[[Progress], Findings] = import_module(_KINDS[kind]).prepare(data)

    def execute(progress: Progress) -> Results:
        with _naming(source):
            findings = analyse(progress)
        findings.warnings += warnings
        return Results(findings, digest)

    return execute


def run(path_or_dict: Source) -> Results:
    """Run the study in a TOML file, or in a dictionary of the same shape.

    Raises InputError if it is refused, and AnalysisError if it cannot be solved.
    """
    return prepare(path_or_dict)(lambda stage, fraction: None)
