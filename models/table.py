"""A table of results, in m, MN and MPa, with the units to report it in."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Table:
    columns: Mapping[str, str | None]  # the unit to report each in; None for words and counts
    rows: list[dict[str, Any]] = field(default_factory=list)

    def add(self, *cells: Any) -> None:
        self.rows.append(dict(zip(self.columns, cells, strict=True)))
