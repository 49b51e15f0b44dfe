"""The stages of the usual ways to build a deck."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from tablier.models.beam.deck import BeamDeck, Support
from tablier.models.errors import InputError
from tablier.models.phrase import Phrase
from tablier.models.stages.stage import Equipment, Hold, Range, Stage

_CLAMP = Support(rotational=math.inf)


def _stage(table: str, what: str, day: float, number: int = 0) -> Stage:
    told = f"{what.replace('_', ' ')} {number or ''}".strip()
    return Stage(key=f"{table} ({told})", name=Phrase(f"stage.{what}", number=number), day=day)


def _together(stages: list[Stage]) -> Stage:
    lists = ("pour", "cast", "holds", "loads", "unloads")
    first = stages[0]
    pour, cast, holds, loads, unloads = ([v for s in stages for v in getattr(s, n)] for n in lists)
    return replace(first, pour=pour, cast=cast, holds=holds, loads=loads, unloads=unloads)


@dataclass(frozen=True, kw_only=True)
class Cantilevers:
    """From every inner support. The side spans are closed first, then the others from the left."""

    pier_segment: float
    segment: float
    key: float
    arm: float | None  # in the side spans
    traveller: float
    key_formwork: float
    cycle: float
    age: float
    delay: float  # from one pier to the next
    spacing: float | None
    tie_down: float

    def _arms(self, deck: BeamDeck) -> list[Range]:
        """To the left and to the right of each pier."""
        inner = [(span - self.key) / 2 for span in deck.spans[1:-1]]
        if len(deck.spans) < 2 or not (inner or self.arm):
            raise InputError("cantilevers: need three spans or more, or two and cantilevers.arm")
        sides = [self.arm or inner[end] for end in (0, -1)]
        for arm, span in zip(sides, (deck.spans[0], deck.spans[-1]), strict=True):
            if arm >= span:
                raise InputError(
                    f"cantilevers.arm: {arm:g} m does not fit in a side span of {span:g} m"
                )
        lengths = [sides[0], *inner, sides[1]]
        if min(lengths) < self.pier_segment / 2 + 0.1:
            raise InputError("cantilevers.pier_segment: leaves no room for a segment")
        return list(pairwise(lengths))

    def _joints(self, x: float, sense: int, arm: float) -> list[float]:
        """Segments are equal, to a centimetre, and no longer than asked."""
        count = math.ceil((arm - self.pier_segment / 2) / self.segment - 1e-6)
        reach = np.linspace(self.pier_segment / 2, arm, count + 1)
        reach[1:-1] = reach[1:-1].round(2)
        return [round(x + sense * distance, 6) for distance in reach.tolist()]

    def _of_pier(self, deck: BeamDeck, pier: int, arms: Range) -> Iterator[Stage]:
        x, start = float(deck.support_x[pier]), (pier - 1) * self.delay
        joints = [self._joints(x, sense, arm) for sense, arm in zip((-1, 1), arms, strict=True)]
        clamp = Hold(x, _CLAMP, spacing=self.spacing, tie_down=self.tie_down)
        yield replace(
            _stage("cantilevers", "pier_segment", start + self.cycle),
            cast=[(joints[0][0], joints[1][0])],
            age=self.cycle,
            holds=[] if deck.supports[pier].pier else [clamp],
        )
        for number in range(1, max(map(len, joints))):
            day = start + (number + 1) * self.cycle
            segments = {
                f"traveller {pier} {side}": (
                    min(own[number - 1 : number + 1]),
                    max(own[number - 1 : number + 1]),
                )
                for side, own in zip(("left", "right"), joints, strict=True)
                if number < len(own)
            }
            middles = {name: round(sum(ends) / 2, 6) for name, ends in segments.items()}
            loads = [
                Equipment(n, (at, at), self.traveller)
                for n, at in middles.items()
                if self.traveller
            ]
            yield replace(
                _stage("cantilevers", "pour", day - self.age, number),
                pour=list(segments.values()),
                loads=loads,
                unloads=[load.name for load in loads if number > 1],
            )
            yield replace(
                _stage("cantilevers", "segment", day, number), cast=list(segments.values())
            )

    def stages(self, deck: BeamDeck) -> list[Stage]:
        arms, x, last = self._arms(deck), deck.support_x.tolist(), len(deck.spans) - 1
        own = [s for pier, pair in enumerate(arms, 1) for s in self._of_pier(deck, pier, pair)]
        own.sort(key=lambda stage: (stage.day, stage.key))
        listed = [_together(list(same)) for _, same in groupby(own, lambda s: (s.day, s.key))]
        tips = [
            (round(at - a, 6), round(at + b, 6)) for at, (a, b) in zip(x[1:], arms, strict=False)
        ]
        day = listed[-1].day + self.cycle
        closure = replace(
            _stage("cantilevers", "side_spans", day),
            cast=[(deck.ends[0], tips[0][0]), (tips[-1][1], deck.ends[1])],
            age=self.cycle,
            holds=[Hold(x[pier], deck.supports[pier]) for pier in sorted({1, last})],
            unloads=sorted({load.name for stage in listed for load in stage.loads}),
        )
        listed.append(closure)
        for pier in range(1, last):
            day += self.cycle
            key, middle = (tips[pier - 1][1], tips[pier][0]), round(sum(x[pier : pier + 2]) / 2, 6)
            loads = [Equipment("formwork", (middle, middle), self.key_formwork)]
            released = Hold(x[pier + 1], deck.supports[pier + 1])
            poured, closed, struck = (
                _stage("cantilevers", what, when, pier)
                for what, when in (("key_pour", day - self.age), ("key", day), ("key_struck", day))
            )
            listed.append(replace(poured, pour=[key], loads=loads if self.key_formwork else []))
            listed.append(replace(closed, cast=[key], holds=[released]))
            listed += [replace(struck, unloads=["formwork"])] if self.key_formwork else []
        return listed


def span_by_span(deck: BeamDeck, joint: float, cycle: float, age: float) -> list[Stage]:
    """From the left. Each span is cast with the share `joint` of the next."""
    inner = (deck.support_x[1:-1] + joint * np.array(deck.spans[1:])).round(6).tolist()
    return [
        replace(
            _stage("span_by_span", "span", age + (number - 1) * cycle, number),
            cast=[extent],
            age=age,
        )
        for number, extent in enumerate(pairwise([deck.ends[0], *inner, deck.ends[1]]), 1)
    ]
