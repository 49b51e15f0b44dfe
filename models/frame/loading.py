"""The loads on a frame, told alike to its plane model and to its shell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tablier.models.arrays import Array
from tablier.models.frame import soil
from tablier.models.frame.geometry import SIDES, Frame, Layer
from tablier.models.frame.profile import Band, Profile


@dataclass(frozen=True)
class Strip:
    """A downward pressure on a level bar, or on the transition slab of a side."""

    on: str
    y: Band
    pressure: float
    x: Band = (0, np.inf)  # along the bar


@dataclass(frozen=True, eq=False)
class Thrust:
    """A pressure on the whole breadth of a wall. Depths run from the slab's axis."""

    side: str
    depths: Array
    pressures: Array


@dataclass(frozen=True, eq=False)
class Loading:
    strips: Sequence[Strip] = ()
    thrusts: Sequence[Thrust] = ()
    weighed: Sequence[str] = ()  # the bars that carry their own weight
    unit_weight: float = 0.0
    strain: float = 0.0  # of the slab, square to the walls
    wall_strain: float = 0.0  # upright
    curvature: float = 0.0  # of the slab if it were free, sagging


@dataclass(frozen=True, eq=False)
class Part:
    """Of an action. Each takes its own worse factor."""

    loading: Loading
    factors: tuple[float, float]
    nominal: float = 1.0


@dataclass(frozen=True)
class Fills:
    ka: tuple[float, float]
    backfill: Layer  # of no thickness
    inner: Layer

    @property
    def mean_ka(self) -> float:
        return sum(self.ka) / 2

    def thrusting(self, thrusts: Sequence[Thrust], factors: tuple[float, float]) -> Part:
        bounds = self.ka[0] * factors[0], self.ka[1] * factors[1]
        return Part(Loading(thrusts=thrusts), bounds, self.mean_ka)


def marston(frame: Frame, profile: Profile) -> float:
    return soil.marston(profile.cover.thickness, profile.marston, *frame.outside)


def _thrusts(frame: Frame, at_top: float, unit_weight: float) -> Iterator[Thrust]:
    """For Ka = 1, down to the underside of the base.

    Over the width of a transition slab it starts at that slab's underside.
    """
    top, foot = frame.thickness["slab"] / 2, frame.rise + frame.thickness["base"] / 2
    for side in SIDES:
        share = frame.transitions[side].width / frame.width if side in frame.transitions else 0
        for part, start in ((1 - share, 0), *([(share, frame.corbel(side)[1])] if share else [])):
            depths = np.array([start, foot])
            yield Thrust(side, depths, part * (at_top + unit_weight * (depths + top)))


def _on_base(frame: Frame, names: Sequence[str], layer: Layer) -> Part:
    """Clear of the walls."""
    bars = (bar for bar in frame.bars.values() if bar.name.endswith(tuple(names)))
    strips = [
        Strip(b.name, frame.sides, layer.pressure, (b.faces[0], (*b.faces, np.inf)[1]))
        for b in bars
    ]
    return Part(Loading(strips), layer.factors)


def _on_transitions(frame: Frame, profile: Profile) -> Iterator[Part]:
    for side, slab in frame.transitions.items():
        for layer in (slab.slab, *slab.above, slab.blinding, profile.cover):
            yield Part(Loading([Strip(side, slab.y, layer.pressure)]), layer.factors)


def superimposed(frame: Frame, profile: Profile) -> Iterator[Part]:
    full = marston(frame, profile) * profile.cover.pressure
    strips = [Strip("slab", band, share * full) for band, share in profile.cover_shares()]
    yield Part(Loading(strips), profile.cover.factors)
    for weight in profile.finishes:
        yield Part(Loading([Strip("slab", weight.y, weight.pressure)]), weight.factors)


def lasting_actions(frame: Frame, profile: Profile, fills: Fills) -> dict[str, list[Part]]:
    """The permanent actions that come after the frame is built."""
    earth, cover = fills.backfill, profile.cover
    found = {
        "earth_pressure": [
            fills.thrusting(list(_thrusts(frame, 0, earth.unit_weight)), earth.factors)
        ],
        "cover_pressure": [
            fills.thrusting(list(_thrusts(frame, cover.pressure, 0)), cover.factors)
        ],
        "inner_fill": [_on_base(frame, ("raft", "toe"), fills.inner)],
        "superimposed": list(superimposed(frame, profile)),
    }
    if frame.transitions:
        found["transition_slabs"] = list(_on_transitions(frame, profile))
    if frame.footing:
        beside = Layer(frame.height + frame.thickness["slab"], earth.unit_weight, earth.factors)
        found["heel_fill"] = [_on_base(frame, ["heel"], layer) for layer in (beside, cover)]
    return found
