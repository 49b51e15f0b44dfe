"""The surface that traffic runs on: the slab, any transition slabs, and a margin of fill."""

from dataclasses import dataclass

import numpy as np

from tablier.fem.grid import DeckGrid
from tablier.models.arrays import Array
from tablier.models.frame.geometry import SIDES, Frame

_HAIR = 1e-5


@dataclass(frozen=True, eq=False)
class Columns:
    """What spreads past the last support falls on the fill, and is left to the backfill's case."""

    x: Array
    on_slab: slice
    from_corbel: Array  # (side, column): how far along a transition slab; NaN off it
    on_corbel: Array  # (side, column): the share of a load that the corbel takes

    @staticmethod
    def of(frame: Frame, slab: Array, transition: Array, margin: float) -> "Columns":
        """`slab` are its x, and `transition` shares of a transition slab's span."""
        beyond, along, shares = [], [], []
        for side in SIDES:
            x, at = np.array([_HAIR]), np.array([np.nan])
            if side in frame.transitions:
                span, (arm, _) = frame.transitions[side].span, frame.corbel(side)
                x, at = arm + span * transition, span * transition
            beyond.append(np.r_[x, x[-1] + margin])
            along.append(np.r_[at, np.nan])
            shares.append(np.r_[1 - transition if side in frame.transitions else 0, 0])
        x = np.r_[-beyond[0][::-1], slab, frame.span + beyond[1]]
        first, last = len(beyond[0]), len(beyond[0]) + len(slab)
        table = np.zeros((2, 2, len(x)))
        table[0] = np.nan
        table[:, 0, :first] = along[0][::-1], shares[0][::-1]
        table[:, 1, last:] = along[1], shares[1]
        return Columns(x, slice(first, last), table[0], table[1])

    def grid(self, y: Array, angle: float = np.pi / 2) -> DeckGrid:
        return DeckGrid(self.x[:, None] + y * np.round(1 / np.tan(angle), 14), y)
