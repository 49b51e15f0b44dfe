"""Finds all the mistakes of a file, where its reading stops at the first."""

import copy
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from tablier.models.errors import InputError

T = TypeVar("T")
_MOST_TRIES = 12
# The parts of a study that the rest can do without: entries of these lists, and these tables.
_ENTRY = re.compile(
    r"(permanent|settlements|output\.points|bars|links|tendons|vehicles|traffic|forces|ages"
    r"|anchorages)\[(\d+)\]"
)
_TABLE = re.compile(r"(title|output|thermal|traffic|roadway|mesh|plastic|design|shears|torques)\b")
_NEEDED_BY = {"roadway": ("traffic", "vehicles"), "traffic": ("vehicles",)}


class Gathering:
    """Of steps that do not depend on one another."""

    def __init__(self) -> None:
        self._lines: list[str] = []

    @contextmanager
    def under(self, lead: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._lines += [lead + line for line in str(error).splitlines()]

    def close(self) -> None:
        if self._lines:
            raise InputError("\n".join(self._lines))


class _Remainder:
    """A study less the parts that were found wrong."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = copy.deepcopy(data)
        self._numbers: dict[str, list[int]] = {}  # in the file, of the entries left in each list
        self._gone: set[str] = set()  # patterns of a message that misses them

    def renumbered(self, line: str) -> str:
        def original(entry: re.Match[str]) -> str:
            left, rank = self._numbers.get(entry[1], []), int(entry[2])
            return f"{entry[1]}[{left[rank - 1]}]" if rank <= len(left) else entry[0]

        return _ENTRY.sub(original, line)

    def is_own(self, line: str) -> bool:
        """Whether the file has this mistake, which may rather come from what was taken out."""
        said = _ENTRY.sub("", line).casefold()
        return not any(re.search(rf"(?<!\w){word}(?!\w)", said) for word in self._gone)

    def _take_entry(self, key: str, rank: int) -> None:
        *tables, name = key.split(".")
        entries = (self.data[tables[0]] if tables else self.data)[name]
        self._numbers.setdefault(key, list(range(1, len(entries) + 1))).pop(rank - 1)
        entry = entries.pop(rank - 1)
        self._gone |= {name} if not entries or name in ("tendons", "vehicles") else set()
        if isinstance(entry, dict) and "name" in entry:
            self._gone.add("(?<=['\".])" + re.escape(str(entry["name"]).strip().casefold()))

    def take_out(self, lines: list[str]) -> bool:
        """False if one of these mistakes lies in a part that the others depend on."""
        entries, tables = set(), set()
        for line in lines:
            if entry := _ENTRY.match(line):
                entries.add((entry[1], int(entry[2])))
            elif table := _TABLE.match(line):
                tables |= {table[1], *_NEEDED_BY.get(table[1], ())}
            else:
                return False
        try:
            for key, rank in sorted(entries, reverse=True):
                self._take_entry(key, rank)
        except (LookupError, TypeError, AttributeError):  # a lone table may stand for a list
            return False
        self._gone |= (present := tables & set(self.data))
        self.data = {key: value for key, value in self.data.items() if key not in tables}
        return bool(entries or present)


def accepted(accept: Callable[[dict[str, Any]], T], data: dict[str, Any]) -> T:
    """Each part that is refused is taken out, and the rest is tried again."""
    try:
        return accept(data)
    except InputError as error:
        lines = str(error).splitlines()
    told, rest = list(lines), _Remainder(data)
    for _ in range(_MOST_TRIES):
        if not rest.take_out(lines):
            break
        try:
            accept(rest.data)
            break
        except InputError as error:
            lines = str(error).splitlines()
        told += [rest.renumbered(line) for line in lines if rest.is_own(line)]
    raise InputError("\n".join(dict.fromkeys(told)))
