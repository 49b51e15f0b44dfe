"""The bars and the links that a member needs at each station."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from tablier.checks.member.code import Criterion
from tablier.checks.member.sections import Sections
from tablier.checks.member.state import State
from tablier.checks.slab.steel import round_up
from tablier.models.arrays import Array, Mask, bisected, picked
from tablier.models.member import Bars

_GREATEST_RATIO = 0.04  # of the section, at one face. Beyond it the checks are left to fail
_SMALLEST = 1e-5


def _applied(
    criteria: Sequence[Criterion], states: Sequence[State], steel: str
) -> Iterator[tuple[Criterion, State]]:
    """The last states, in the long term, usually govern and leave the others little to do."""
    for criterion in criteria:
        for state in reversed(states):
            if criterion.met_by == steel and criterion.concerns(state):
                yield criterion, state


def _fails(criterion: Criterion, state: State, areas: Array) -> Mask:
    outcome = criterion.evaluate(
        state.with_steel(replace(state.bars, area=areas), state.sections.links)
    )
    return np.asarray(outcome.demand > outcome.limit)


def _raised(criterion: Criterion, state: State, areas: Array, most: Array) -> Array:
    """The area that each of these failing rows needs at its own face, by bisection."""
    own = state.layer[:, None] == np.arange(areas.shape[1])

    def fails(area: Array) -> Mask:
        return _fails(criterion, state, np.where(own, area[:, None], areas))

    return bisected(fails, np.maximum(areas[own], _SMALLEST / 2), most, 14)[1]


def design_bars(criteria: Sequence[Criterion], states: Sequence[State], sections: Sections) -> Bars:
    """The least areas in the layers that `State.layer` numbers, from those of `sections`."""
    most = round_up(_GREATEST_RATIO * sections.member.shape.gross.area)
    areas = sections.bars.area.copy()
    # Steel at one face changes what the other needs a little, so changed stations go round again.
    changed = np.ones(len(areas), dtype=bool)
    for _ in range(8):
        before = areas.copy()
        for criterion, whole in _applied(criteria, states, "bars"):
            state = whole[changed[whole.station] & picked(whole.sections.barred, whole.layer)]
            short = _fails(criterion, state, areas[state.station])
            short &= areas[state.station, state.layer] < most[state.station]
            # Under a net tension both faces fall short, until the more stretched one has its bars.
            leads = state.sense * state.moment > 0
            waits = np.isin(state.station, state.station[short & leads])
            short &= leads | ~waits | ~state.is_pulled
            if short.any():
                state = state[short]
                needed = _raised(criterion, state, areas[state.station], most[state.station])
                np.maximum.at(areas, (state.station, state.layer), round_up(needed))
        changed = np.asarray((areas > before).any(axis=1))
        if not changed.any():
            break
    return replace(sections.bars, area=areas)


def design_links(criteria: Sequence[Criterion], states: Sequence[State], count: int) -> Array:
    """Near a support, where none are checked, those of the sections beside it carry on."""
    needed = np.full(count, np.nan)
    for criterion, state in _applied(criteria, states, "links"):
        np.fmax.at(needed, state.station, criterion.evaluate(state).demand)
    known = np.flatnonzero(~np.isnan(needed))
    if not len(known):
        return np.zeros(count)
    index = np.arange(count)
    before, after = np.searchsorted(known, index, side="right") - 1, np.searchsorted(known, index)
    return round_up(needed[known[np.clip([before, after], 0, len(known) - 1)]].max(axis=0))
