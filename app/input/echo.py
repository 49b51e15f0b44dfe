"""The input as it was understood, defaults included, for the note."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from tablier.input.schema import Table
from tablier.models import units
from tablier.postprocess.findings import Datum


def _converted(value: Any, unit: str) -> Any:
    if isinstance(value, list | tuple):
        items = [_converted(item, unit) for item in value]
        return items[0] if len(items) == 1 else items
    return value / units.factor(unit) if isinstance(value, float) else value


def echo(
    table: Table, derived: Mapping[str, Any], unused: Collection[str], prefix: str = ""
) -> Iterator[Datum]:
    """`derived` holds the defaults that follow from other data; `unused` the keys to leave out."""
    for name, field in type(table).model_fields.items():
        key, value = prefix + (field.alias or name), getattr(table, name)
        family = re.sub(r"\[\d+\]", "", key)
        given = name in table.model_fields_set
        value = derived.get(family) if value is None else value
        if family in unused or value is None or isinstance(value, dict) or value == []:
            continue
        items = value if isinstance(value, list) else [value]
        if not any(isinstance(item, Table) for item in items):
            quantity = table.quantity(name)
            unit = (quantity.shown_in or quantity.unit) if quantity else ""
            yield Datum(key, family, _converted(value, unit), unit, given)
            continue
        for number, item in enumerate(items, 1):
            place = f"{key}[{number}]" if len(items) > 1 else key
            if isinstance(item, Table):
                yield from echo(item, derived, unused, f"{place}.")
            else:
                yield Datum(place, family, item, "", given)
