"""Studies and results, as the worked examples handle them."""

import tomllib
from pathlib import Path
from typing import Any

import tablier


def example(name: str) -> dict[str, Any]:
    path = Path(__file__).parents[2] / "examples" / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


def first(results: tablier.Results, table: str, **cells: Any) -> dict[str, Any]:
    """The first row with these cells."""
    return next(
        row for row in results.tables[table] if all(row[key] == v for key, v in cells.items())
    )
