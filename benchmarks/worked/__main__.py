"""Prints each reference beside our value, and exits with 1 on a miss."""

import argparse
import sys

from benchmarks.worked import SUITES
from benchmarks.worked.row import Row


def _cells(row: Row) -> tuple[str, ...]:
    difference, tolerance = ("+.2g", "g") if row.absolute else ("+.2%", ".1%")
    return (
        row.quantity,
        f"{row.reference:.5g}",
        f"{row.ours:.5g}",
        format(row.difference, difference),
        "none" if row.tolerance is None else format(row.tolerance, tolerance),
        "shown" if row.tolerance is None else "ok" if row.met else "MISS",
        "" if row.beside is None else f"{row.beside:.5g}",
        row.source,
    )


def report(rows: list[Row]) -> int:
    """Prints them, and gives the exit status."""
    head = (
        "quantity",
        "reference",
        "ours",
        "difference",
        "tolerance",
        "verdict",
        "raw input",
        "source",
    )
    columns = zip(head, *map(_cells, rows), strict=True)
    lines = list(zip(*(column for column in columns if any(column[1:])), strict=True))
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, tuple("-" * width for width in widths))
    for line in lines:
        print("|", " | ".join(map(str.ljust, line, widths)), "|")
    return 0 if all(row.met for row in rows) else 1


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.worked", description=__doc__)
    parser.add_argument("name", nargs="?", choices=SUITES, help="one suite; all by default")
    name, status = parser.parse_args(arguments).name, 0
    for suite in [name] if name else SUITES:
        print("" if name else f"\n## {suite}\n\n", end="", flush=True)
        status |= report([row for case in SUITES[suite] for row in case()])
    return status


if __name__ == "__main__":
    sys.exit(main())
