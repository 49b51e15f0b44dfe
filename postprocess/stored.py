"""Results as a program reads them, whether just found or stored in a folder."""

import json
import os
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tablier.models.errors import InputError
from tablier.postprocess import notebook
from tablier.postprocess.folder import restore

if TYPE_CHECKING:
    import pandas
    import pyvista

FORMAT = 1
FIELDS = ("kind", "title", "passed", "warnings", "not_checked", "values", "tables", "units")


@dataclass(frozen=True)
class CheckResult:
    name: str
    clause: str
    where: str
    combination: str
    demand: float
    limit: float
    unit: str
    ratio: float | None  # None where the limit is zero
    passed: bool

    def __getitem__(self, key: str) -> Any:
        """So that a program can treat it as it does a check of results.json."""
        return asdict(self)[key]


class Readable:
    """The contents of results.json, as attributes."""

    kind: str
    title: str
    passed: bool | None
    not_checked: list[str]
    values: dict[str, float]
    tables: dict[str, list[dict[str, Any]]]
    units: dict[str, Any]
    checks: list[CheckResult]

    def _record(self) -> dict[str, Any]:
        record = {"format": FORMAT} | {name: getattr(self, name) for name in FIELDS}
        return record | {"checks": [asdict(check) for check in self.checks]}

    def frame(self, table: str) -> "pandas.DataFrame":
        """One of `tables`, or "checks". Its `attrs["units"]` are those of its columns."""
        tables = self.tables | {"checks": [asdict(check) for check in self.checks]}
        if table not in tables:
            raise InputError(f"no table is named {table!r}; there are: {', '.join(tables)}")
        return notebook.frame(tables[table], self.units["tables"].get(table))

    def _meshes(self) -> list[str]:
        raise NotImplementedError

    def _mesh(self, name: str) -> "pyvista.UnstructuredGrid":
        raise NotImplementedError

    def mesh(self, name: str | None = None) -> "pyvista.UnstructuredGrid":
        """With its fields, by the stem of its VTU file; by default the first."""
        names = sorted(self._meshes())
        if (name or next(iter(names), None)) not in names:
            raise InputError(f"no such mesh; there are: {', '.join(names) or 'none'}")
        return self._mesh(name or names[0])

    def _repr_html_(self) -> str:
        return notebook.html(self._record())

    def __repr__(self) -> str:
        return f"<Results {self.title!r}: {len(self.checks)} checks, passed={self.passed}>"


class StoredResults(Readable):
    """What `tablier.load_results` returns."""

    warnings: list[str]

    def __init__(self, record: dict[str, Any], folder: Path) -> None:
        vars(self).update({name: record[name] for name in FIELDS})
        self.checks = [
            CheckResult(**{k: check[k] for k in CheckResult.__annotations__})
            for check in record["checks"]
        ]
        self._folder = folder.absolute()

    def _meshes(self) -> list[str]:
        return [path.stem for path in self._folder.glob("*.vtu")]

    def _mesh(self, name: str) -> "pyvista.UnstructuredGrid":
        import pyvista

        return pyvista.UnstructuredGrid(self._folder / f"{name}.vtu")


def load_results(folder: str | os.PathLike[str]) -> StoredResults:
    """Open the results that a run stored in a folder. Raises InputError if there are none."""
    path = Path(folder) if Path(folder).is_file() else Path(folder, "results.json")
    restore(path.parent)
    try:
        record = json.loads(path.read_text(encoding="utf-8"))
        if record["format"] != FORMAT:
            raise InputError(
                f"{path}: is of format {record['format']!r}, and this version of Tablier reads "
                f"format {FORMAT}"
            )
        return StoredResults(record, path.parent)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(f"{path}: is not Tablier's results, or is damaged: {error!r}") from None
