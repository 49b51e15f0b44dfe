"""JSON, CSV and VTU."""

import csv
import json
import re
import unicodedata
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from tablier.models import units
from tablier.postprocess.findings import MeshFile

# A French spreadsheet starts a cell after each semicolon, whatever the quotes.
_FORMULA = re.compile(r'(^|[;\t\r\n])(?=[\s"]*[=+@-])')


def write_json(path: Path, record: dict[str, Any]) -> None:
    text = json.dumps(record, ensure_ascii=False, allow_nan=False, indent=1)
    path.write_text(text + "\n", encoding="utf-8")


def _inert(cell: Any) -> Any:
    """A spreadsheet must not take a user's name for a formula."""
    return _FORMULA.sub(r"\1'", cell) if isinstance(cell, str) else cell


def write_csv(path: Path, rows: Sequence[Mapping[str, Any]]) -> None:
    if rows:
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file)
            writer.writerow(map(_inert, rows[0]))
            writer.writerows(map(_inert, row.values()) for row in rows)


def write_tables(folder: Path, record: dict[str, Any]) -> None:
    """The columns are named as in results.json, and units.csv gives their units."""
    folder.mkdir()
    listed = [
        {"table": table, "column": column, "unit": unit}
        for table, columns in record["units"]["tables"].items()
        for column, unit in columns.items()
    ]
    for name, rows in {**record["tables"], "checks": record["checks"], "units": listed}.items():
        write_csv(folder / f"{name}.csv", rows)


def _ascii(text: str) -> str:
    """meshio neither escapes a field's name nor states its encoding."""
    folded = unicodedata.normalize("NFKD", text.replace("·", ".").replace("°", "deg"))
    bare = "".join(letter for letter in folded if not unicodedata.combining(letter))
    return re.sub(r"[^A-Za-z0-9 _.,:/()\[\]+-]", "_", bare)


def as_meshio(mesh: MeshFile) -> Any:
    import meshio

    data: dict[str, Any] = {}
    for name, (values, unit) in mesh.fields.items():
        label = _ascii(f"{name} [{unit}]")
        while label in data:
            label += "+"
        data[label] = (values / units.factor(unit)).astype("float32")
    cells = [("quad" if mesh.cells.shape[1] == 4 else "hexahedron", mesh.cells)]
    return meshio.Mesh(mesh.points, list(cells), point_data=data)
