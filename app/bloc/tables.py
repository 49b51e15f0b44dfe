"""The tables of a study as they are filled from a BLOC file, each key with its line."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tablier.bloc.parser import Item

NOTHING = Item("", 0)


def whole(number: float) -> int | float:
    return int(number) if number.is_integer() and abs(number) < 1e9 else number


def phase_of(item: Item | None) -> str:
    chosen = item.get("DEFINITIF", "PROVISOIRE") if item else None
    return "provisional" if chosen and chosen.name == "PROVISOIRE" else "final"


@dataclass(frozen=True)
class Draft:
    data: dict[str, Any]
    origins: dict[str, str]  # of the whole study, by key as its messages write it
    prefix: str = ""

    def set(self, key: str, value: Any, *sources: Item | None) -> None:
        self.data[key] = value
        self._note(key, *sources)

    def _note(self, key: str, *sources: Item | None) -> None:
        if known := [item for item in sources if item and item.line]:
            self.origins.setdefault(
                self.prefix + key, f"line {known[0].line}: {', '.join(item.name for item in known)}"
            )

    def number(self, key: str, item: Item | None, form: Callable[[float], Any] = float) -> None:
        """Left to its default where the file gives none."""
        if item:
            self.set(key, form(item.number), item)

    def pair(
        self,
        key: str,
        items: tuple[Item | None, Item | None],
        usual: tuple[float, float] = (0.0, 0.0),
    ) -> None:
        if any(items):
            self.set(
                key,
                [item.number if item else value for item, value in zip(items, usual, strict=True)],
                *items,
            )

    def table(self, key: str, source: Item | None = None) -> "Draft":
        self._note(key, source)
        return Draft(self.data.setdefault(key, {}), self.origins, f"{self.prefix}{key}.")

    def appended(self, key: str, source: Item) -> "Draft":
        listed = self.data.setdefault(key, [])
        listed.append({})
        self._note(f"{key}[{len(listed)}]", source)
        return Draft(listed[-1], self.origins, f"{self.prefix}{key}[{len(listed)}].")

    def weight(self, item: Item, factors: tuple[float, float]) -> None:
        self.number("unit_weight", item.get("POIDS_VOL"))
        self.pair("factors", (item.get("K_MIN"), item.get("K_MAX")), factors)

    def layer(self, key: str, item: Item | None, factors: tuple[float, float]) -> None:
        if item:
            table = self.table(key, item)
            table.number("thickness", item.get("EPAISSEUR", "HAUTEUR"))
            table.weight(item, factors)
