"""From a file or a dictionary to results, whatever the kind of study."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType
from typing import Any

from tablier.fem.errors import AnalysisError
from tablier.input.reading import Contents, read
from tablier.input.schema import nearest, require, validated
from tablier.models.errors import InputError
from tablier.postprocess.findings import Progress
from tablier.postprocess.results import Results

Source = str | os.PathLike[str] | Mapping[str, Any]

# Each kind is a package whose `prepare` checks the data and returns the analysis to run.
KINDS = ("slab", "beam", "girders", "section", "anchorage", "frame")


def _located(line: str, origins: Mapping[str, str]) -> str:
    """Led by the place in a BLOC file of the key that it starts with, or of that key's table."""
    key = re.split("[ :]", line, maxsplit=1)[0]
    while key and key not in origins:
        key = key[: max(key.rfind("."), key.rfind("["), 0)]
    return f"{origins[key]}: {line}" if key else line


def label_of(source: Source) -> str:
    return "input" if isinstance(source, Mapping) else os.fspath(source)


@contextmanager
def naming(label: str, origins: Mapping[str, str] | None = None) -> Iterator[None]:
    """Puts the file's name before each line of a failure."""
    try:
        yield
    except (InputError, AnalysisError) as error:
        lines = (_located(line, origins or {}) for line in str(error).splitlines())
        raise type(error)("\n".join(f"{label}: {line}" for line in lines)) from None
    except MemoryError:
        raise AnalysisError(f"{label}: out of memory. Look at the size of the model.") from None


def _further_vehicles(source: Source) -> list[Any]:
    from tablier.frame.schema import VehicleFile

    with naming(label_of(source)):
        data = read(source).data
        for number, vehicle in enumerate(validated(VehicleFile, data).vehicles, 1):
            vehicle.built(f"vehicles[{number}]")
        return list(data["vehicles"])


def contents_of(source: Source, vehicles: Source | None = None) -> Contents:
    with naming(label_of(source)):
        contents = read(source)
    further = [] if vehicles is None else _further_vehicles(vehicles)
    if further and isinstance(own := contents.data.get("vehicles", []), list):
        contents.data["vehicles"] = [*own, *further]
    return contents


def kind_of(data: Mapping[str, Any]) -> ModuleType:
    kind = data.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        given = "kind: missing" if kind is None else f"kind = {kind!r}: not available"
        raise InputError(f"{given}{nearest(str(kind), KINDS)}")
    return import_module(f"tablier.{kind}")


def prepared(label: str, contents: Contents, shell: bool = False) -> Callable[[Progress], Results]:
    """Refuse the input now, or return the study ready to run."""
    data: dict[str, Any] = {"mesh": {}} | contents.data if shell else contents.data
    with naming(label, contents.origins):
        kind = kind_of(data)
        require(
            data["kind"] in ("frame", "beam") or not shell,
            f'kind = "{data["kind"]}": only a frame or a beam can be given a shell this way',
        )
        analyse = kind.prepare(data)

    def execute(progress: Progress) -> Results:
        with naming(label, contents.origins):
            findings = analyse(progress)
        findings.warnings += contents.warnings
        return Results(findings, contents.digest)

    return execute


def prepare(
    source: Source, vehicles: Source | None = None, shell: bool = False
) -> Callable[[Progress], Results]:
    return prepared(label_of(source), contents_of(source, vehicles), shell)


def as_toml(source: Source, vehicles: Source | None = None) -> str:
    """The same study, once it is known to be valid."""
    import tomli_w

    contents = contents_of(source, vehicles)
    prepared(label_of(source), contents)
    return tomli_w.dumps(contents.data)


def run(path_or_dict: Source, *, vehicles: Source | None = None, shell: bool = False) -> Results:
    """Run the study in a TOML or BLOC file, or in a dictionary of the same shape as the TOML.

    `vehicles` holds further [[vehicles]], and `shell` adds the shell model to a frame or a beam.
    Raises InputError if the study is refused, and AnalysisError if it cannot be solved.
    """
    return prepare(path_or_dict, vehicles, shell)(lambda stage, fraction: None)
