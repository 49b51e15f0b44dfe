"""The cases of a stock of files, and of a sweep."""

import hashlib
import itertools
import math
import os
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from tablier.batch.case import Case, Options
from tablier.input.reading import Contents, is_study
from tablier.input.schema import require
from tablier.models.errors import InputError
from tablier.study import Source, as_written, contents_of, label_of, with_links

MOST_CASES = 10_000
_NUMBER = r"\s*([-+]?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?)\s*"
_RANGE = re.compile(f"{_NUMBER}:{_NUMBER}:{_NUMBER}(.*)")
_KEY = re.compile(r"[^.\[\]]+(\[\d+\])*(\.[^.\[\]]+(\[\d+\])*)*")


def _folder_names(texts: Sequence[str], identities: Sequence[str]) -> list[str]:
    """Safe on any system. Those that would be alike end with a hash of what they stand for."""
    plain = [re.sub(r"[^\w.+-]+", "_", text).strip("._")[:80] or "case" for text in texts]
    folded = [name.casefold() for name in plain]
    return [
        name
        if folded.count(name.casefold()) == 1
        else f"{name}-{hashlib.sha256(own.encode()).hexdigest()[:8]}"
        for name, own in zip(plain, identities, strict=True)
    ]


def _files(paths: Iterable[str | os.PathLike[str]]) -> Iterator[Path]:
    for path in map(Path, paths):
        found = sorted(filter(is_study, path.iterdir())) if path.is_dir() else [path]
        require(found, f"{path}: holds no study")
        yield from found


def of_files(
    paths: Iterable[str | os.PathLike[str]], vehicles: Source | None, options: Options
) -> list[Case]:
    files = list({path.resolve(): path for path in _files(paths)}.values())
    require(0 < len(files) <= MOST_CASES, f"{len(files):,} files; give from 1 to {MOST_CASES:,}")
    names, cases = _folder_names([p.stem for p in files], [str(p) for p in files]), []
    for name, path in zip(names, files, strict=True):
        try:
            cases.append(Case(name, str(path), contents_of(path, vehicles), options))
        except InputError as error:
            cases.append(Case(name, str(path), str(error), options))
    return cases


def _value(text: str) -> Any:
    """As TOML reads it, or else as text."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text.strip()


def varied(argument: str) -> tuple[str, list[Any]]:
    """From KEY=A,B,C, or from KEY=FIRST:LAST:STEP with any unit after it."""
    key, _, text = (part.strip() for part in argument.partition("="))
    require(key and text, f"--vary {argument}: expected KEY=A,B,C or KEY=FIRST:LAST:STEP")
    if not (span := _RANGE.fullmatch(text)):
        require(
            not re.search(r"(^|[,:])0,\d.*[,:]0,\d|\d:\d", text),
            f"--vary {argument}: write decimals with a point, and a range as FIRST:LAST:STEP",
        )
        listed = _value(f"[{text}]")
        return key, listed if isinstance(listed, list) else [
            _value(item) for item in text.split(",")
        ]
    first, last, step = map(_value, span.groups()[:3])
    numbers = all(isinstance(number, int | float) for number in (first, last, step))
    require(
        numbers and step and 0 <= (last - first) / step < MOST_CASES,
        f"--vary {argument}: the step does not lead to the last value, or is too small",
    )
    values = [
        round(first + rank * step, 10) for rank in range(int((last - first) / step + 1e-9) + 1)
    ]
    return key, [f"{value:g} {span[4].strip()}" for value in values] if span[4].strip() else values


def has_one_unit(values: Sequence[Any]) -> bool:
    """Whether, as in 12,20 MN.m, the last alone has a unit that may be meant for all."""
    *others, last = values or [""]
    bare = others and all(isinstance(value, int | float) for value in others)
    return bool(bare and isinstance(last, str) and re.match(_NUMBER, last))


def _with(data: Any, steps: Sequence[int | str], value: Any, key: str) -> Any:
    """A copy that holds the value. Tables are made as needed, but items must be in the file."""
    if not steps:
        return value
    step, *others = steps
    if isinstance(step, str) and isinstance(data, dict):
        return data | {step: _with(data.get(step, {}), others, value, key)}
    if isinstance(step, int) and isinstance(data, list) and 0 <= step < len(data):
        return [*data[:step], _with(data[step], others, value, key), *data[step + 1 :]]
    raise InputError(f"{key}: the file has no such table or item")


def _put(data: dict[str, Any], cells: Mapping[str, Any]) -> dict[str, Any]:
    """Items count from 1."""
    for key, value in cells.items():
        require(
            _KEY.fullmatch(key), f"{key}: expected a key such as deck.thickness or tendons[1].count"
        )
        steps = [
            int(index) - 1 if index else name
            for index, name in re.findall(r"\[(\d+)\]|([^.\[\]]+)", key)
        ]
        data = _with(data, steps, value, key)
    return data


def _changed(
    data: dict[str, Any], cells: Mapping[str, Any]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """As if the file held those values. With those of keys that lie within a file that it names."""
    later = {}
    for key, value in cells.items():
        try:
            data = _put(data, {key: value})
        except InputError:
            later[key] = value
    return data, later


def of_sweep(
    source: Source, vary: Mapping[str, Iterable[Any]], vehicles: Source | None, options: Options
) -> list[Case]:
    for key, values in vary.items():
        listing = isinstance(values, Iterable) and not isinstance(values, str)
        require(listing, f"vary: {key} needs a list of values")
    listed = {
        key: [getattr(v, "tolist", lambda v=v: v)() for v in values] for key, values in vary.items()
    }
    count = math.prod(map(len, listed.values()))
    require(
        listed and 0 < count <= MOST_CASES,
        f"vary: gives {count * bool(listed):,} cases; give from 1 to {MOST_CASES:,}",
    )
    base, cases = as_written(source, vehicles), []
    whole = with_links(source, base)
    grid = list({repr(values): values for values in itertools.product(*listed.values())}.values())
    names = _folder_names(["_".join(map(str, values)) for values in grid], list(map(repr, grid)))
    for name, values in zip(names, grid, strict=True):
        cells = dict(zip(listed, values, strict=True))
        told = ", ".join(f"{key} = {value}" for key, value in cells.items())
        data, later = _changed(base.data, cells)
        if later:
            _put(whole.data, cells)  # a mistyped key stops the whole sweep
        try:
            found = with_links(source, base._replace(data=data))
            found = found._replace(data=_put(found.data, later))
            contents: Contents | str = found.with_trace(told) if found.digest else found
        except InputError as error:
            contents = str(error)
        label = f"{label_of(source)} ({told})"
        cases.append(Case(name, label, contents, options, cells))
    return cases
