"""From a file or a dictionary to results, whatever the kind of study."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from tablier.fem.errors import AnalysisError
from tablier.input.reading import Contents, read
from tablier.input.schema import nearest, require, validated
from tablier.models.errors import InputError
from tablier.postprocess.findings import Findings, Progress
from tablier.postprocess.results import Results

Source = str | os.PathLike[str] | Mapping[str, Any]

# Each kind is a package whose `prepare` checks the data and returns the analysis to run.
_KINDS = {
    name: f"tablier.{name}" for name in ("slab", "beam", "girders", "section", "anchorage", "frame")
}


def _located(line: str, origins: Mapping[str, str]) -> str:
    """Led by the place in a BLOC file of the key that it starts with, or of that key's table."""
    key = re.split("[ :]", line, maxsplit=1)[0]
    while key and key not in origins:
        key = key[: max(key.rfind("."), key.rfind("["), 0)]
    return f"{origins[key]}: {line}" if key else line


@contextmanager
def _naming(source: Source, origins: Mapping[str, str] | None = None) -> Iterator[None]:
    """Puts the file's name before each line of a failure."""
    label = "input" if isinstance(source, Mapping) else os.fspath(source)
    try:
        yield
    except (InputError, AnalysisError) as error:
        lines = (_located(line, origins or {}) for line in str(error).splitlines())
        raise type(error)("\n".join(f"{label}: {line}" for line in lines)) from None
    except MemoryError:
        raise AnalysisError(f"{label}: out of memory. Look at the size of the model.") from None


def _further_vehicles(source: Source) -> list[Any]:
    from tablier.frame.schema import VehicleFile

    with _naming(source):
        data = read(source).data
        for number, vehicle in enumerate(validated(VehicleFile, data).vehicles, 1):
            vehicle.built(f"vehicles[{number}]")
        return list(data["vehicles"])


def _posed(
    source: Source, vehicles: Source | None, shell: bool
) -> tuple[Contents, Callable[[Progress], Findings]]:
    with _naming(source):
        contents = read(source)
    data, further = contents.data, [] if vehicles is None else _further_vehicles(vehicles)
    with _naming(source, contents.origins):
        kind = data.get("kind")
        if not isinstance(kind, str) or kind not in _KINDS:
            given = "kind: missing" if kind is None else f"kind = {kind!r}: not available"
            raise InputError(f"{given}{nearest(str(kind), _KINDS)}")
        require(
            kind in ("frame", "beam") or not shell,
            f'kind = "{kind}": only a frame or a beam can be given a shell this way',
        )
        if shell:
            data.setdefault("mesh", {})
        if further and isinstance(own := data.get("vehicles", []), list):
            data["vehicles"] = [*own, *further]
        return contents, import_module(_KINDS[kind]).prepare(data)


def prepare(
    source: Source, vehicles: Source | None = None, shell: bool = False
) -> Callable[[Progress], Results]:
    """Refuse the input now, or return the study ready to run."""
    contents, analyse = _posed(source, vehicles, shell)

    def execute(progress: Progress) -> Results:
        with _naming(source, contents.origins):
            findings = analyse(progress)
        findings.warnings += contents.warnings
        return Results(findings, contents.digest)

    return execute


def as_toml(source: Source, vehicles: Source | None = None) -> str:
    """The same study, once it is known to be valid."""
    import tomli_w

    return tomli_w.dumps(_posed(source, vehicles, False)[0].data)


def run(path_or_dict: Source, *, vehicles: Source | None = None, shell: bool = False) -> Results:
    """Run the study in a TOML or BLOC file, or in a dictionary of the same shape as the TOML.

    `vehicles` holds further [[vehicles]], and `shell` adds the shell model to a frame or a beam.
    Raises InputError if the study is refused, and AnalysisError if it cannot be solved.
    """
    return prepare(path_or_dict, vehicles, shell)(lambda stage, fraction: None)
