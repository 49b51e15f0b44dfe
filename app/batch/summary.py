"""One table of a batch's governing results, and its plots."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from tablier.batch.case import Case
from tablier.models.phrase import Phrase
from tablier.postprocess.figures import Chart, Curve

STATUSES = ("ok", "check failed", "refused", "failed")
_LEAST_STEEL = ("minimum_steel", "skin_steel")
_MOST_PLOTS, _MOST_CURVES = 12, 12
_OF_THE_MODEL = re.compile(
    "nodes|.*elements|stations|imbalance|smallest_angle|greatest_aspect_ratio|time_.*"
)

Row = dict[str, Any]


def _severity(check: Mapping[str, Any]) -> tuple[bool, bool, float]:
    """Designed steel always just meets the rules on the least steel, which then tell nothing."""
    return not check["passed"], check["name"] not in _LEAST_STEEL, check["ratio"] or 0


def row_of(case: Case, status: int, message: str, record: Mapping[str, Any] | None) -> Row:
    """`record` is its results.json."""
    row = {"case": case.name, **case.cells, "status": STATUSES[status], "message": message}
    if not record:
        return row
    checks = record["checks"]
    row |= {
        "title": record["title"],
        "passed": record["passed"],
        "warnings": len(record["warnings"]),
    }
    if record["passed"] is False and all(check["passed"] for check in checks):
        row["message"] = record["warnings"][0]  # a load that could not be applied
    if checks:
        worst = max(checks, key=_severity)
        row |= {"failed_checks": sum(not check["passed"] for check in checks)}
        row |= {"governing": worst["name"], "where": worst["where"], "ratio": worst["ratio"]}
    for check in (check for check in checks if check["ratio"] is not None):
        row[f"ratio_{check['name']}"] = max(
            check["ratio"], row.get(f"ratio_{check['name']}", -np.inf)
        )
    return {**row, **record["values"]}


def squared(rows: Sequence[Row]) -> list[Row]:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    return [{column: row.get(column) for column in columns} for row in rows]


def _abscissas(values: Sequence[Any]) -> tuple[list[float], str]:
    """Numbers where they all are, with one unit; otherwise the rank of each."""
    parts = [
        re.fullmatch(r"\s*([-+]?\d+\.?\d*(?:e[-+]?\d+)?)\s*(\D.*)?", str(value)) for value in values
    ]
    if all(parts) and len(units := {part[2] for part in parts if part}) == 1:
        return [float(part[1]) for part in parts if part], f" [{unit}]" if (
            unit := units.pop()
        ) else ""
    names = list(dict.fromkeys(map(str, values)))
    legend = ", ".join(f"{rank}: {name}" for rank, name in enumerate(names, 1))
    return [names.index(str(value)) + 1.0 for value in values], f" ({legend})"


def _changing(rows: Sequence[Row], keys: Sequence[str]) -> list[str]:
    def varies(column: str) -> bool:
        found = [row[column] for row in rows if type(row[column]) in (int, float)]
        return len(found) > 1 and bool(np.ptp(found) > 1e-6 * np.abs(found).max())

    columns = [
        c for c in rows[0] if c not in (*keys, "warnings") and not _OF_THE_MODEL.fullmatch(c)
    ]
    return sorted(filter(varies, columns), key=lambda column: column.startswith("ratio_"))[
        :_MOST_PLOTS
    ]


def plots(
    rows: Sequence[Row], keys: Sequence[str], units: Mapping[str, str], asked: Sequence[str]
) -> Iterator[tuple[str, Chart]]:
    """Against the first key, with a curve for each value of the others. Figures are plotted as they
    are.
    """
    places, label = _abscissas([row[keys[0]] for row in rows])
    families: dict[str, list[int]] = {}
    for index, row in enumerate(rows):
        families.setdefault(", ".join(f"{key} = {row[key]}" for key in keys[1:]), []).append(index)
    for column in [c for c in asked if c in rows[0]] or _changing(rows, keys):
        curves = []
        for colour, (name, members) in enumerate(list(families.items())[:_MOST_CURVES]):
            own = [
                (places[k], rows[k][column] if type(rows[k][column]) in (int, float) else np.nan)
                for k in members
            ]
            x, y = np.array(sorted(own)).T
            curves += [
                Curve(name, x, y, colour, dashed=colour >= 6),
                Curve("", x, y, colour, dots=True),
            ]
        symbol = f"{column} [{units[column]}]" if units.get(column) else column
        caption = Phrase("term.plain", text=column)
        yield (
            re.sub(r"\W", "_", column),
            Chart(
                caption=caption,
                x_label=keys[0] + label,
                symbol=symbol,
                unit="",
                curves=curves,
                from_zero=False,
            ),
        )
