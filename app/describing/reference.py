"""Every key, as the tables of docs/reference.md."""

import json
from collections.abc import Iterator
from itertools import groupby

from tablier.describing.json_schema import Describer, Schema, default_of
from tablier.input.schema import Table, inner_table, quantity_of
from tablier.kinds import KINDS, Kind

_HEAD = """# Input reference

`tablier schema --markdown` prints this page. A bare number is in the unit shown. A key with no
default is optional, or follows from others, unless it is *required* in its table. The page of each
kind tells how the keys go together.
"""
_NAMES = {"string": "text", "boolean": "true or false", "integer": "whole number"}


def _forms(schema: Schema) -> Iterator[Schema]:
    for form in schema.get("anyOf", [schema]):
        yield from (form, *_forms(form["items"])) if "items" in form else [form]


def _values(table: type[Table], name: str, schema: Schema) -> str:
    forms, quantity = list(_forms(schema)), quantity_of(table, name)
    told = [", ".join(form["enum"]) for form in forms if "enum" in form]
    told += [f"{quantity.low:g} to {quantity.high:g} {quantity.unit}".strip()] if quantity else []
    counts = [form for form in forms if form.get("type") == "integer" and "maximum" in form]
    told += [f"{form['minimum']} to {form['maximum']}" for form in counts]
    told = told or [_NAMES[form["type"]] for form in forms if form.get("type") in _NAMES][:1]
    lists = [form for form in forms if form.get("type") == "array"]
    nouns = ["pair" if own.get("minItems") == own.get("maxItems") == 2 else "list" for own in lists]
    shape = " of ".join(noun + "s" * bool(rank) for rank, noun in enumerate(nouns))
    if lists and schema.get("anyOf", lists)[0] is not lists[0]:
        shape = f"one or a {shape}"
    return f"{shape}: " * bool(shape) + "; ".join(dict.fromkeys(told))


def _rows(describer: Describer, table: type[Table], prefix: str) -> Iterator[tuple[str, ...]]:
    properties = describer.table(table, prefix)["properties"]
    for name, field in table.model_fields.items():
        own, inner = field.alias or name, inner_table(field.annotation)
        if inner:
            yield from _rows(describer, inner, f"{prefix}{own}.")
            continue
        default = default_of(table, name)
        usual = "" if default is None else f"`{json.dumps(default, ensure_ascii=False)}`"
        values, meaning = _values(table, name, properties[own]), describer.meaning(prefix + own)
        yield prefix + own, meaning, values, "*required*" if field.is_required() else usual


def markdown(kind: str | None = None, lang: str = "en") -> str:
    """A key that is the same in several kinds is told once."""
    users: dict[tuple[str, ...], list[str]] = {}
    for name in [kind] if kind else KINDS:
        for row in _rows(Describer(name, lang), Kind(name).table, ""):
            users.setdefault(row, []).append(name)

    def heading(row: tuple[str, ...]) -> str:
        return row[0].rpartition(".")[0].partition(".")[0]

    lines, first = [_HEAD], {row[0]: rank for rank, row in reversed(list(enumerate(users)))}
    ordered = sorted(users, key=lambda row: (heading(row), first[row[0]]))
    for title, rows in groupby(ordered, heading):
        lines += [f"## {title or 'The head of the file'}\n"]
        lines += ["| Key | Meaning | Values | Default | Kinds |", "|---|---|---|---|---|"]
        for key, *cells in rows:
            kinds = users[key, *cells]
            shown = [*cells, "all" if len(kinds) == len(KINDS) else ", ".join(kinds)]
            lines.append(f"| `{key.removeprefix(f'{title}.')}` | {' | '.join(shown)} |")
        lines.append("")
    return "\n".join(lines)
