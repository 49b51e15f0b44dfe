"""What the deck carries traffic on."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Roadway:
    carriageway: tuple[float, float]  # the loadable width
    footways: tuple[tuple[float, float], ...]
    surfacing: float

    @property
    def kerbs(self) -> list[float]:
        return sorted({y for strip in (self.carriageway, *self.footways) for y in strip})

    @property
    def width(self) -> float:
        return self.carriageway[1] - self.carriageway[0]


class LoadNotApplicable(Exception):
    """A named load that cannot be put on this deck. Its argument is a phrase that says why."""
