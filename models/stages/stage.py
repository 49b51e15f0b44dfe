"""What a stage does, and the structure that it leaves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tablier.models.arrays import Array, Indices, Mask
from tablier.models.beam.deck import Support
from tablier.models.phrase import Phrase

Range = tuple[float, float]


@dataclass(frozen=True)
class Equipment:
    """A load of the site that stands in a known place, such as a traveller."""

    name: str
    x: Range
    weight: float  # per metre; or the whole of it, where the range has no length


@dataclass(frozen=True)
class Hold:
    x: float
    support: Support | None  # none where it is taken away
    lift: float = 0.0  # by jacks, in this stage
    spacing: float | None = None  # of the two rows of bearings that clamp the deck
    tie_down: float = 0.0  # the force of the ties that press it on them


@dataclass(frozen=True, kw_only=True)
class Stage:
    key: str  # for messages
    name: Phrase | str
    day: float
    pour: Sequence[Range] = ()  # wet concrete, which hangs from the hardened concrete beside it
    cast: Sequence[Range] = ()  # concrete that starts to bear, its own weight first
    age: float | None = None  # of that concrete, if it was not poured in an earlier stage
    topping: Sequence[Range] = ()
    holds: Sequence[Hold] = ()
    hinges: Sequence[float] = ()
    locks: Sequence[float] = ()  # hinges that are made continuous
    stress: Sequence[int] = ()
    loads: Sequence[Equipment] = ()
    unloads: Sequence[str] = ()
    permanent: Sequence[str] = ()

    @property
    def joints(self) -> list[float]:
        """Where the frame needs a node."""
        ends = [x for extent in (*self.pour, *self.cast, *self.topping) for x in extent]
        return [*ends, *(hold.x for hold in self.holds), *self.hinges]


@dataclass(frozen=True, eq=False, kw_only=True)
class Phase:
    """The structure once a stage is done. Its arrays are by stretch, from one joint to the next."""

    number: int  # from 1
    stage: Stage
    joints: Array  # with the ends of the deck
    hard: Mask
    poured: Array  # the day; infinite until then
    topped: Array  # the same, for the topping
    holds: Mapping[float, Hold]  # under hardened concrete, by x
    hinges: Sequence[float]  # within hardened concrete
    stressed: Mask  # (tendon,)
    equipment: Sequence[Equipment]
    permanent: frozenset[str]

    @property
    def day(self) -> float:
        return self.stage.day

    @property
    def wet(self) -> Mask:
        return np.isfinite(self.poured) & ~self.hard

    def stretch(self, x: Array) -> Indices:
        return np.searchsorted(self.joints[1:-1], x)

    def composite(self, x: Array, later: bool = False) -> Mask:
        """Where the topping bears. It does not on the day it is cast, but does `later`."""
        topped = self.topped[self.stretch(x)]
        return np.isfinite(topped) if later else topped < self.day

    def runs(self, chosen: Mask) -> list[Range]:
        """The ranges of x that some stretches form."""
        edges = self.joints[np.diff(np.r_[0, chosen, 0]) != 0].tolist()
        return list(zip(edges[::2], edges[1::2], strict=True))

    @property
    def pieces(self) -> list[Range]:
        return self.runs(self.hard)

    def holds_under(self, piece: Range) -> list[Hold]:
        return [hold for x, hold in sorted(self.holds.items()) if piece[0] <= x <= piece[1]]

    def tips(self, wet: Range) -> list[float]:
        """The ends of some wet concrete at which hardened concrete carries it."""
        return [x for x in wet if any(x in piece for piece in self.pieces)]
