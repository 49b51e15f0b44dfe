"""A study's file as a dictionary."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from tablier.input.decoding import bytes_of, decoded
from tablier.input.toml_text import DEEPEST, parsed
from tablier.models.errors import InputError
from tablier.models.phrase import Phrase

_BLOC = re.compile(r"^[ \t]{0,80}BLOC[\s_]", re.IGNORECASE | re.MULTILINE)
_KIND = re.compile(r"^[ \t]{0,80}kind[ \t]*=", re.MULTILINE)


class Contents(NamedTuple):
    data: dict[str, Any]
    digest: str = ""  # the SHA-256 of the file, then of each that it names
    warnings: tuple[Phrase, ...] = ()
    origins: Mapping[str, str] = {}  # by key: its place, in a BLOC or a CSV file

    def with_trace(self, *others: str) -> "Contents":
        """The digest also tells what else went into the data."""
        return self._replace(digest="; ".join(filter(None, (self.digest, *others))))


def is_study(path: Path) -> bool:
    """Whether a file of a folder is meant as one: TOML other than of vehicles, or a BLOC file."""
    if path.name.startswith(".") or path.suffix == ".md" or not path.is_file():
        return False
    toml = path.suffix.casefold() == ".toml"
    try:
        text = decoded(bytes_of(path)).text
    except InputError:
        return toml
    return "kind" in text or "vehicles" not in text if toml else bool(_BLOC.search(text))


def _require_shallow(data: Mapping[str, Any]) -> None:
    level: list[Any] = [data]
    for _ in range(2 * DEEPEST):
        inner = (
            item for own in level for item in (own.values() if isinstance(own, Mapping) else own)
        )
        level = list({id(i): i for i in inner if isinstance(i, Mapping | list | tuple)}.values())
    if level:
        raise InputError(f"nested too deeply; the limit is {DEEPEST} levels")


def read(source: str | os.PathLike[str] | Mapping[str, Any]) -> Contents:
    if isinstance(source, Mapping):
        _require_shallow(source)
        return Contents(dict(source))
    text, digest, foreign_line = decoded(bytes_of(Path(source)))
    if _BLOC.search(text) and not _KIND.search(text):
        from tablier.bloc.translation import translate

        data, origins = translate(text)  # Windows-1252 is usual there, and needs no warning
        return Contents(data, digest, (), origins)
    data, warnings = parsed(text)
    _require_shallow(data)
    guess = [Phrase("warning.encoding", line=foreign_line)] if foreign_line else []
    return Contents(data, digest, (*guess, *warnings))
