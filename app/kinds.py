"""The kinds of study. Each is a package with the same modules, which are loaded when needed.

`schema` has its keys, `problem.pose` accepts them, `study.analyse` gives the findings,
`preview.previewed` draws the model, and `export.exported` hands it to another program.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import Any

from tablier.input.schema import Table, nearest, validated
from tablier.models.errors import InputError

KINDS = ("slab", "beam", "girders", "section", "anchorage", "frame")


@dataclass(frozen=True)
class Kind:
    name: str

    @staticmethod
    def of(data: Mapping[str, Any]) -> "Kind":
        kind = data.get("kind")
        if not isinstance(kind, str) or kind.strip().casefold() not in KINDS:
            given = "kind: missing" if kind is None else f"kind = {kind!r}: not available"
            raise InputError(f"{given}{nearest(str(kind), KINDS)}")
        return Kind(kind.strip().casefold())

    def module(self, name: str) -> ModuleType:
        return import_module(f"tablier.{self.name}.{name}")

    @property
    def table(self) -> type[Table]:
        found: type[Table] = getattr(self.module("schema"), f"{self.name.title()}Study")
        return found

    def pose(self, data: dict[str, Any]) -> Any:
        study = validated(self.table, data)
        return self.module("problem").pose(study)
