"""TOML, with the usual slips of typing told by their line."""

import re
import tomllib
from collections.abc import Iterator
from typing import Any

from tablier.models.errors import InputError
from tablier.models.phrase import Phrase

DEEPEST = 20
_MOST_TOLD = 30
# An unclosed string runs to the end, so that no text is scanned twice.
_INERT = re.compile(
    r'"""(?:\\.|[^\\])*?(?:"{3,5}|\\?\Z)|\'\'\'.*?(?:\'{3,5}|\Z)'
    r'|"(?:\\[^\n]|[^"\\\n])*"?|\'[^\'\n]*\'?|#[^\n]*',
    re.DOTALL,
)
_PLAIN_LIST = re.compile(r"\[([-+\d\s,]*)\]")
_PAIRS = re.compile(
    r"\b(spans|overhang|gradient|uniform)[ \t]*=[ \t]*\[[ \t]*(\d+,\d\d?(?:,\d+,\d\d?)*)[ \t]*\]"
)
_DOTTED = re.compile(rf"(?:\.[\w\"\- \t]*+){{{DEEPEST}}}")
_SLIPS = {
    r"[“”«»‘’]": 'a word processor\'s quotes; use plain ones, "like this"',
    r"[^\S \t\n]": "a non-breaking space; use a plain one",
    r"=\s*[-+]?\d+,\d|(?<![\d.])\d+,0\d": "a decimal comma; write a point, or put the number in "
    'quotes with its unit, as "0,8 m"',
    ";": "a semicolon; separate values by commas, and write decimals with a point",
    r"[=\[,]\s*[-+]?\d[\d.]*+\s*+(?![eE][-+]?\d|[xob_]\w)[a-zA-Z°%]": "a unit outside quotes; "
    'write it as "6 mm"',
    r"[=\[,]\s*[-+]?\.\d|\d\.(?![\w\"])": "a point needs a digit on each side, as in 0.5",
    r"[−–]": "a dash where a plain minus sign is needed",
    r"=\s*(?!true|false|inf|nan)[^\W\d]": "text needs quotes, and true and false are in small "
    "letters",
}


def _syntax(text: str) -> str:
    """Each string is left as its quotes alone, and comments go. The lines stay."""
    return _INERT.sub(lambda found: '""' * (found[0][0] != "#") + "\n" * found[0].count("\n"), text)


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _require_shallow(syntax: str) -> None:
    """The parser's time grows as the square of the depth of a key."""
    depth, deep = 0, _DOTTED.search(syntax)
    for bracket in re.finditer(r"[\[\]{}]", syntax):
        depth += 1 if bracket[0] in "[{" else -1
        if depth > DEEPEST:
            deep = bracket
            break
    if deep:
        raise InputError(
            f"line {_line(syntax, deep.start())}: nested too deeply; the limit is {DEEPEST} levels"
        )


def _slips(syntax: str) -> Iterator[str]:
    for number, line in enumerate(syntax.split("\n"), 1):
        causes = (cause for slip, cause in _SLIPS.items() if re.search(slip, line[:2000]))
        if cause := next(causes, None):
            yield f"line {number}: {cause}"


def _two_readings(syntax: str) -> Iterator[str]:
    """Of whole numbers parted by commas, some with a space after them and some without."""
    for found in _PLAIN_LIST.finditer(syntax):
        items = re.split(r",\s+", found[1].strip().rstrip(","))
        decimal = all(re.fullmatch(r"[-+]?\d+(,\d+)?", item) for item in items)
        if decimal and len(items) > 1 and any("," in item for item in items):
            pointed = ", ".join(item.replace(",", ".") for item in items)
            spaced = ", ".join(item.replace(",", ", ") for item in items)
            yield (
                f"line {_line(syntax, found.start())}: in [{', '.join(items)[:60]}], a comma may "
                f"be decimal or may part two values; write [{pointed[:60]}] or [{spaced[:60]}]"
            )


def _perhaps_decimals(syntax: str) -> Iterator[Phrase]:
    """Lists such as [12,5], for keys that would also take one number in place of each pair."""
    for found in _PAIRS.finditer(syntax):
        key, written, line = found[1], found[2], _line(syntax, found.start())
        items = written.split(",")
        pairs = list(zip(items[::2], items[1::2], strict=True))
        short = all(len(second) == 1 for _, second in pairs)
        # No bridge has a span beside one that is so much longer.
        unlike = any(float(second) > 2.5 * float(first) for first, second in pairs)
        if key == "spans" and len(pairs) == 1 and (short or unlike):
            yield Phrase("warning.two_spans", line=line, first=items[0], second=items[1])
        elif short or (key == "spans" and unlike):
            yield Phrase("warning.two_values", line=line, key=key, written=written[:60])


def _first(messages: Iterator[str]) -> list[str]:
    return [message for _, message in zip(range(_MOST_TOLD), messages, strict=False)]


def parsed(text: str) -> tuple[dict[str, Any], tuple[Phrase, ...]]:
    """With any warning about the way that it is written."""
    syntax = _syntax(text)
    _require_shallow(syntax)
    doubts = _first(_two_readings(syntax))
    try:
        data = tomllib.loads(text)
    except ValueError as error:
        told = [f"not valid TOML: {error}", *_first(_slips(syntax)), *doubts]
        if "in a string" in str(error) or "hex value" in str(error):
            told.insert(1, "in a path, write / for each backslash")
        raise InputError("\n".join(told)) from None
    if doubts:
        raise InputError("\n".join(doubts))
    return data, tuple(_perhaps_decimals(syntax))
