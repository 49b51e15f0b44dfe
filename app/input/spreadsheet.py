"""A table in CSV, as a French or an English spreadsheet saves it."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from tablier.input.decoding import folded
from tablier.models.errors import InputError
from tablier.models.phrase import Phrase

MOST_ROWS = 5000
_HEAD = 50  # the rows in which the header is looked for
_UNIT = re.compile(r"(.*?)\s*[(\[](.*)[)\]]", re.DOTALL)
_UNIT_CELL = re.compile(r"-?|[(\[]?(-|%|[a-zA-Z]{1,3}[.·* ]?m?)[)\]]?")
_UNIT_NAME = re.compile(r"[(\[]?((?:[kM]|da)?N|t)?[.·* ]?([cm]?m)?[)\]]?|-|%")
_OTHER_UNIT = re.compile(
    r"(?<![^\s(\[,:])(?:(?:MN|daN)(?:[.·]?m)?|(?:N|t)[.·]?mm?|tonnes?|[cm]m)\b"
)
_FAULT = re.compile(r"#(#+|N/A|[\w/]+[!?])")  # a spreadsheet's, such as #REF!
# By decimal mark. Thousands are parted by the other mark, once the spaces are out.
_NUMBERS = {
    mark: re.compile(
        rf"[-+]?(?:\d+|[1-9]\d{{0,2}}(?:[{other}]\d{{3}})+|(?=[{mark}]\d))(?:[{mark}]\d*)?"
        r"(?:[eE][-+]?\d+)?"
    )
    for mark, other in (".,", ",.")
}


class Column(NamedTuple):
    names: Sequence[str]  # that it may be headed with; the first is the usual one
    required: bool = False
    numeric: bool = True


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def is_comment(self) -> bool:
        first, *others = self.cells
        return first.startswith("#") and not (any(others) and _FAULT.fullmatch(first))


class Sheet(NamedTuple):
    rows: dict[int, dict[str, float | str]]  # by line; an empty cell is absent
    units: dict[str, str]  # those that the header gives
    unread: list[str]  # the headings of the other columns
    doubts: list[Phrase]  # each lacks the name of the file


def _rows(text: str, delimiter: str) -> list[Row]:
    reader, found = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), []
    try:
        for cells in reader:
            cleaned = [cell.strip() for cell in cells]
            if any(cleaned):
                found.append(Row(reader.line_num, cleaned))
            if len(found) > MOST_ROWS + _HEAD:
                raise InputError(f"has more rows than the limit of {MOST_ROWS:,}")
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: not CSV: {error}") from None
    return found


def _heading(cell: str) -> tuple[str, str]:
    """Its name and its unit."""
    both = _UNIT.fullmatch(cell[:200])
    name, unit = both.groups() if both else (cell, "")
    words = re.findall(r"[^\W_]+|[°#]", folded(name))  # N° is a number, and not N
    return " ".join(words), unit.strip().strip("-")


def renamed(columns: Mapping[str, Column], headings: Mapping[str, str]) -> dict[str, Column]:
    """A heading that is given to one column is taken from the others."""
    taken = {_heading(name)[0] for name in headings.values()}
    return {
        key: own._replace(names=[headings[key]], required=True)
        if key in headings
        else own._replace(names=[name for name in own.names if _heading(name)[0] not in taken])
        for key, own in columns.items()
    }


def _places(header: Row, columns: Mapping[str, Column]) -> dict[str, list[int]]:
    names = [_heading(cell)[0] for cell in header.cells]
    wanted = {key: {_heading(name)[0] for name in own.names} for key, own in columns.items()}
    return {
        key: [at for at, name in enumerate(names) if name in own] for key, own in wanted.items()
    }


def _bare(cell: str) -> str:
    return re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", cell).replace("−", "-")


def _marks(cell: str) -> list[str]:
    """The decimal marks with which it is a number."""
    return [mark for mark, pattern in _NUMBERS.items() if pattern.fullmatch(_bare(cell))]


def _is_number(cell: str) -> bool:
    return bool(_marks(cell))


def _headed(
    text: str, choices: Sequence[Mapping[str, Column]], bare: Sequence[str]
) -> tuple[str, Mapping[str, Column], Row, list[Row]]:
    """The delimiter, the columns, the header and all the rows."""
    split = {delimiter: _rows(text, delimiter) for delimiter in ";\t,"}
    for columns in choices:
        for delimiter, rows in split.items():
            for row in [row for row in rows if row.cells[0] == "#" or not row.is_comment][:_HEAD]:
                places = _places(row, columns)
                if all(places[key] for key, column in columns.items() if column.required):
                    return delimiter, columns, row, rows
    for delimiter, rows in split.items() if bare else ():
        body = [row for row in rows if not row.is_comment]
        titled = body and not (any(body[0].cells[1:]) or _is_number(body[0].cells[0]))
        filled = [Row(line, list(filter(None, cells))) for line, cells in rows]
        start = body[0].line if titled else 0
        points = [row.cells for row in filled if row.line > start and not row.is_comment]
        if points and all(len(own) == len(bare) and all(map(_is_number, own)) for own in points):
            return delimiter, choices[0], Row(start, list(bare)), filled
    needed = [(own.names or [key])[0] for key, own in choices[0].items() if own.required]
    raise InputError(
        f"no header names {' and '.join(needed)}, among cells parted by semicolons, tabs or "
        "commas; `columns` gives other names"
    )


def _decimal_mark(cells: Sequence[tuple[int, str]], delimiter: str) -> tuple[str, list[Phrase]]:
    """The one that the cells show. A cell such as 1,234 shows neither."""
    shown, doubtful = dict[str, str](), dict[str, str]()
    for line, cell in cells:
        marks = _marks(cell)
        for mark in marks if len(marks) == 1 else {".", ","} & set(cell):
            (shown if len(marks) == 1 else doubtful).setdefault(mark, f"line {line} has {cell}")
    if len(shown) > 1 and doubtful:
        raise InputError(f"mixes decimal points and commas: {' and '.join(shown.values())}")
    mark = next(iter(shown), "," if delimiter == ";" and "." not in doubtful else ".")
    other = doubtful.get("," if mark == "." else ".")
    if other and not any("." in cell and "," in cell for _, cell in cells):
        raise InputError(
            f"{other}, whose mark may be of decimals or of thousands; save the table without a "
            "mark for thousands"
        )
    unsure = [] if shown or delimiter != ";" else [pair for pair in cells if "." in pair[1]]
    return mark, [Phrase("warning.point_doubtful", line=n, cell=cell) for n, cell in unsure[:1]]


def _units(
    header: Row, above: Sequence[Row], body: list[Row], numeric: Mapping[str, int]
) -> tuple[dict[str, str], list[Row]]:
    """From the headings, or from a row of their own. With the rows of values."""
    units = {key: _heading(header.cells[at])[1] for key, at in numeric.items()}
    beside = [(row, _UNIT_CELL, 1, body[1:]) for row in body[:1]]
    # Above the header, one cell alone may be a title.
    beside += [(row, _UNIT_NAME, min(len(numeric), 2), body) for row in above[-1:]]
    for row, pattern, fewest, values in beside:
        cells = {key: row.cells[at] for key, at in numeric.items()}
        if sum(map(bool, cells.values())) >= fewest and all(map(pattern.fullmatch, cells.values())):
            found = {key: cell.strip("()[]-") or units[key] for key, cell in cells.items()}
            if all(own in ("", found[key]) for key, own in units.items()):
                return found, values
    return units, body


def _units_of_title(above: Sequence[Row]) -> Iterator[Phrase]:
    for line, cells in above:
        if found := _OTHER_UNIT.search(" ".join(cells)[:500]):
            yield Phrase("warning.unit_in_title", line=line, unit=found[0])


def _uncommented(rows: Sequence[Row], numeric: Mapping[str, int]) -> tuple[list[Row], list[Phrase]]:
    """A case may be numbered as #12. Values that are commented out are told."""
    kept, lines = [], []
    for row in rows:
        numbered = 0 not in numeric.values() and re.fullmatch(r"#\s?\d+", row.cells[0])
        if numbered or not row.is_comment:
            kept.append(row)
        elif any(_is_number(row.cells[at]) for at in numeric.values()):
            lines.append(row.line)
    return kept, [Phrase("warning.rows_commented", count=len(lines), line=n) for n in lines[:1]]


def _mistakes(body: Sequence[Row], header: Row, numeric: Mapping[str, int]) -> Iterator[str]:
    width = max(at for at, cell in enumerate(header.cells) if cell) + 1
    for line, cells in body:
        if any(cells[width:]):
            yield f"line {line}: has more cells than the header; a decimal comma needs quotes"
        for name, at in numeric.items():
            if cells[at] and not _is_number(cells[at]):
                yield f"line {line}: {name} = {cells[at][:40]!r}: expected a number"


def sheet(text: str, choices: Sequence[Mapping[str, Column]], bare: Sequence[str] = ()) -> Sheet:
    """By the first set of columns that a row names; where none does, they are `bare`."""
    delimiter, columns, header, rows = _headed(text, choices, bare)
    found = {key: own for key, own in _places(header, columns).items() if own}
    for key, own in found.items():
        if len(own) > 1:
            names = " and ".join(header.cells[at] for at in own[:3])
            raise InputError(
                f"line {header.line}: {names} could each be {key}; choose by `columns`"
            )
    places = {key: own[0] for key, own in found.items()}
    numeric = {key: at for key, at in places.items() if columns[key].numeric}
    rows = [
        Row(line, cells + [""] * (len(header.cells) - len(cells)))
        for line, cells in rows
        if cells != header.cells  # it may be repeated on each page
    ]
    above = [row for row in rows if row.line <= header.line]
    body, doubts = _uncommented(rows[len(above) :], numeric)
    units, body = _units(header, above, body, numeric)
    doubts += [] if any(units.values()) else list(_units_of_title(above))[:1]
    if not 0 < len(body) <= MOST_ROWS:
        raise InputError(f"has {len(body):,} rows of values; give from 1 to {MOST_ROWS:,}")
    if mistakes := list(_mistakes(body, header, numeric)):
        raise InputError("\n".join(mistakes[:30]))
    written = [(line, cells[at]) for line, cells in body for at in numeric.values()]
    mark, unsure = _decimal_mark(written, delimiter)

    def value(key: str, cell: str) -> float | str:
        if key not in numeric:
            return " ".join(cell.split())
        own = mark if mark in _marks(cell) else _marks(cell)[0]
        return float(_bare(cell).replace("," if own == "." else ".", "").replace(",", "."))

    return Sheet(
        {
            line: {key: value(key, cells[at]) for key, at in places.items() if cells[at]}
            for line, cells in body
        },
        {key: unit for key, unit in units.items() if unit},
        [
            cell or f"{at + 1}"
            for at, cell in enumerate(header.cells)
            if at not in places.values() and any(row.cells[at] for row in body)
        ],
        doubts + unsure,
    )
