"""A study's bytes as a dictionary."""

import codecs
import hashlib
import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from tablier.models.errors import InputError
from tablier.models.phrase import Phrase

LARGEST_FILE = 2_000_000
_BLOC = re.compile(r"^[ \t]{0,80}BLOC[\s_]", re.IGNORECASE | re.MULTILINE)
_KIND = re.compile(r"^[ \t]{0,80}kind[ \t]*=", re.MULTILINE)


class Contents(NamedTuple):
    data: dict[str, Any]
    digest: str = ""  # the file's SHA-256
    warnings: tuple[Phrase, ...] = ()
    origins: Mapping[str, str] = {}  # by key: its place, in a BLOC file


def _decode(raw: bytes) -> tuple[str, tuple[Phrase, ...]]:
    try:
        if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return raw.decode("utf-16"), ()
        try:
            return raw.decode("utf-8-sig"), ()
        except UnicodeDecodeError as error:
            guess = Phrase("warning.encoding", line=raw.count(b"\n", 0, error.start) + 1)
            return raw.decode("cp1252"), (guess,)
    except UnicodeDecodeError:
        raise InputError("not a text file in UTF-8, UTF-16 or Windows-1252") from None


def _toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"not valid TOML: {error}") from None
    except RecursionError:
        raise InputError("not valid TOML: nested too deeply") from None


def is_study(path: Path) -> bool:
    """Whether a file of a folder is meant as one: TOML other than of vehicles, or a BLOC file."""
    try:
        with path.open("rb") as file:
            text = file.read(LARGEST_FILE).replace(b"\0", b"").decode("latin-1").replace("\r", "\n")
    except OSError:
        return path.suffix.casefold() == ".toml"
    if path.suffix.casefold() == ".toml":
        return "kind" in text or "vehicles" not in text
    return (
        not path.name.startswith(".")
        and bool(_BLOC.search(text.lstrip("\xef\xbb\xbf\xff\xfe")))
        and path.suffix != ".md"
    )


def read(source: str | os.PathLike[str] | Mapping[str, Any]) -> Contents:
    if isinstance(source, Mapping):
        return Contents(dict(source))
    try:
        with Path(source).open("rb") as file:
            raw = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(raw) > LARGEST_FILE:
        raise InputError(f"larger than the limit of {LARGEST_FILE:,} bytes")
    (text, warnings), digest = _decode(raw), hashlib.sha256(raw).hexdigest()
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if _BLOC.search(text) and not _KIND.search(text):
        from tablier.bloc.translation import translate

        data, origins = translate(text)  # Windows-1252 is usual there, and needs no warning
        return Contents(data, digest, (), origins)
    return Contents(_toml(text), digest, warnings)
