"""The JSON Schema of a study. It knows the forms and the ranges, not how the keys go together."""

import re
from collections.abc import Sequence
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from tablier.input.links import LINKS
from tablier.input.quantity import Quantity
from tablier.input.schema import OR_ALONE, OneOf, Table, Written, quantity_of
from tablier.kinds import KINDS, Kind
from tablier.models import units
from tablier.postprocess.words import Words

Schema = dict[str, Any]
_PLAIN = {str: "string", int: "integer", float: "number", bool: "boolean"}
_BOUNDS = {"ge": "minimum", "le": "maximum"}
_DRAFT = "http://json-schema.org/draft-07/schema#"


def _any_of(*forms: Schema) -> Schema:
    flat = [inner for form in forms for inner in form.get("anyOf", [form])]
    return flat[0] if len(flat) == 1 else {"anyOf": flat}


def _words(words: Sequence[str]) -> Schema:
    """The list is what an editor offers, and the pattern lets any letter case through."""

    def any_case(word: str) -> str:
        return re.sub("[A-Za-z]", lambda letter: f"[{letter[0].upper()}{letter[0].lower()}]", word)

    pattern = f"^({'|'.join(map(any_case, words))})$"
    return _any_of({"enum": list(words)}, {"type": "string", "pattern": pattern})


def _quantity(quantity: Quantity) -> Schema:
    written = {"type": "string", "pattern": r"^\s*[-+−]?[.,]?[0-9]"}
    if quantity.is_angle:
        return written
    return _any_of({"type": "number", "minimum": quantity.low, "maximum": quantity.high}, written)


def _in_units(value: Any, quantity: Quantity | None) -> Any:
    if isinstance(value, list | tuple):
        return [_in_units(item, quantity) for item in value]
    if not (quantity and isinstance(value, float)):
        return value
    unit = quantity.shown_in or quantity.unit
    number = float(f"{value / units.factor(unit):.10g}")
    whole = int(number) if number.is_integer() else number
    return f"{whole} {unit}" if quantity.is_angle or unit != quantity.unit else whole


def default_of(table: type[Table], name: str) -> Any:
    """As a file would write it; None if there is none, or if it follows from other keys."""
    value = table.model_fields[name].default
    if isinstance(value, Table) and value.ALONE:
        return default_of(type(value), value.ALONE)
    plain = isinstance(value, str | float | int | list | tuple) and value not in ("", [])
    return _in_units(value, quantity_of(table, name)) if plain else None


class Describer:
    def __init__(self, kind: str, lang: str) -> None:
        self._kind, self._words = kind, Words(lang)

    def meaning(self, key: str) -> str:
        """A layer is known by its thickness."""
        names = (f"{self._kind}:{key}", key, f"{key}.thickness")
        return next(filter(None, (self._words.get(f"input.{name}", "") for name in names)), "")

    def _of(self, annotation: Any, marks: Sequence[Any], key: str) -> Schema:
        origin, inner = get_origin(annotation), get_args(annotation)
        marks = [
            m for own in marks for m in (own.metadata if isinstance(own, FieldInfo) else [own])
        ]
        if origin is Annotated:
            return self._of(inner[0], [*marks, *inner[1:]], key)
        for mark in sorted(marks, key=lambda mark: not isinstance(mark, Written)):
            if isinstance(mark, Written):
                return _any_of(*(self._of(form, [], key) for form in mark.forms))
            if isinstance(mark, Quantity | OneOf):
                return _words(mark.words) if isinstance(mark, OneOf) else _quantity(mark)
        if origin in (Union, UnionType):
            return _any_of(*(self._of(own, marks, key) for own in inner if own is not NoneType))
        if origin is dict:
            return {"type": "object", "additionalProperties": self._of(inner[1], [], key)}
        ends = "Items" if origin else "Length"
        names = _BOUNDS | {"min_length": f"min{ends}", "max_length": f"max{ends}"}
        limits = {
            word: limit
            for mark in marks
            for name, word in names.items()
            if (limit := getattr(mark, name, None)) is not None
        }
        if origin:
            item = self._of(inner[0], [], key)
            limits |= {"minItems": 2, "maxItems": 2} if origin is tuple else {}
            listed = {"type": "array", "items": item, **limits}
            return _any_of(item, listed) if OR_ALONE in marks else listed
        if annotation in _PLAIN:
            return {"type": _PLAIN[annotation], **limits}
        whole = self.table(annotation, f"{key}.")
        return _any_of(whole["properties"][annotation.ALONE], whole) if annotation.ALONE else whole

    def _field(self, table: type[Table], name: str, key: str) -> Schema:
        field, quantity = table.model_fields[name], quantity_of(table, name)
        found = self._of(field.annotation, field.metadata, key)
        if name in LINKS and key.startswith(("sections.", "tendons.", "forces")):
            link = [{"type": "string"}, self.table(LINKS[name], "link.")]
            if name == "voids":
                found["items"] = _any_of(found["items"], *link)
            else:
                found = _any_of(found, *link)
        unit = f" [{quantity.unit}]" if quantity and quantity.unit else ""
        told = {"description": self.meaning(key) + unit, "default": default_of(table, name)}
        return found | {word: value for word, value in told.items() if value not in (None, "")}

    def table(self, table: type[Table], prefix: str = "") -> Schema:
        keys = {field.alias or name: name for name, field in table.model_fields.items()}
        return {
            "type": "object",
            "properties": {key: self._field(table, n, prefix + key) for key, n in keys.items()},
            "required": [key for key, n in keys.items() if table.model_fields[n].is_required()],
            "additionalProperties": False,
        }


def _of_kind(kind: str, lang: str) -> Schema:
    found = Describer(kind, lang).table(Kind(kind).table)
    found["properties"]["kind"] = _words([kind])
    return found


def json_schema(kind: str | None = None, lang: str = "en") -> Schema:
    """Of one kind, or of a file of any."""
    head = {"$schema": _DRAFT, "title": "Tablier"}
    if kind:
        return head | _of_kind(kind, lang)
    each = [
        {
            "if": {"properties": {"kind": _words([k])}, "required": ["kind"]},
            "then": _of_kind(k, lang),
        }
        for k in KINDS
    ]
    whole = {"type": "object", "properties": {"kind": _words(KINDS)}, "required": ["kind"]}
    return head | whole | {"allOf": each}
