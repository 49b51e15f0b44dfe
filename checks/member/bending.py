"""Bending at ULS, and the shift rule."""

from dataclasses import replace
from functools import partial

import numpy as np

from tablier.checks.member.code import ULTIMATE, Criterion, MemberCode
from tablier.checks.member.state import State, only
from tablier.checks.record import Outcome, Rule
from tablier.checks.section import ultimate
from tablier.models.arrays import Array

_NEGLIGIBLE = 1e-6


def steel_of(code: MemberCode, state: State) -> ultimate.Steel:
    bars, tendons, laws = state.bars, state.tendons, code.laws(state.situation.fc)
    ones, strength = np.ones(bars.area.shape), tendons.fp01 / code.gamma_s
    # A strand's stress is already reduced within its transfer length, through its area.
    strength = strength * np.where(tendons.pretensioned, tendons.anchored, 1)
    locked = 0 * ones
    if (overlay := overlay_of(code, state)) and (composite := state.member.composite):
        locked = -laws.steel_modulus * overlay.offset.at(bars.z) * composite.holds(bars.z)
    return ultimate.Steel(
        area=np.hstack([bars.area, tendons.area]),
        z=np.hstack([bars.z, tendons.z]),
        modulus=np.hstack([laws.steel_modulus * ones, tendons.modulus * state.bonded]),
        strength=np.hstack([laws.fyd * ones, strength]),
        prestress=np.hstack([locked, state.stress + state.regain]),
    )


def overlay_of(code: MemberCode, state: State) -> ultimate.Overlay | None:
    """The topping, which lacks the strains that the girder took alone."""
    composite = state.member.composite
    if not (composite and state.gap):
        return None
    topping, situation = composite.topping, state.situation
    strength = code.laws((situation.topping or situation).fc).fcd / code.laws(situation.fc).fcd
    offset = state.gap * (topping.ratio / topping.concrete.final_modulus)
    return ultimate.Overlay(composite.transformed, strength / topping.ratio, offset)


def failure(code: MemberCode, state: State, axial: Array) -> ultimate.Failure:
    """In each row's own sense. Its moment is about the gross centroid, prestress apart."""
    laws, shape, steel = code.laws(state.situation.fc), state.member.shape, steel_of(code, state)
    found, overlay = np.empty((3, len(axial))), overlay_of(code, state)
    for side in np.unique(state.side).tolist():
        rows = state.side == side
        own = ultimate.resistance(
            laws, shape[rows], steel[rows], axial[rows], bool(side), overlay and overlay[rows]
        )
        found[:, rows] = own.moment, own.depth, own.curvature
    return ultimate.Failure(axial, found[0] - axial * shape.gross.centroid, found[1], found[2])


def _limit(code: MemberCode, shifted: bool, state: State) -> tuple[Array, ultimate.Failure]:
    """The moment that acts, and the failure under the axial force that goes with it."""
    if not shifted:
        return state.moment, failure(code, state, state.axial)
    tube = state.sections.tube
    tie = state.torque * tube.perimeter * code.strut_slope(state) / (2 * tube.enclosed)
    return state.shifted, failure(code, state, state.axial - tie)


def reserve(code: MemberCode, shifted: bool, state: State) -> Array:
    """The moment that each row can still take, in its own sense."""
    moment, found = _limit(code, shifted, state)
    return state.sense * (found.moment - moment)


def _bending(code: MemberCode, shifted: bool, state: State) -> Outcome:
    """With the prestress as an action, as BPEL 83, 6.3,3 has it."""
    moment, found = _limit(code, shifted, state)
    demand = state.sense * (moment + state.primary[1])
    limit = (state.sense * (found.moment + state.primary[1])).round(9)
    # A limit that is not positive would give a meaningless ratio, so the excess over it is told.
    crushed = np.isnan(limit)  # by the axial force alone
    demand = np.where(crushed, np.abs(demand) + 2 * _NEGLIGIBLE, demand - np.minimum(limit, 0))
    limit = np.fmax(limit, 0)
    figures = {
        "N_{u}": (found.axial + state.primary[0], "kN"),
        "M_{u}": (moment + state.primary[1], "kN·m"),
        "A_{s}": (state.steel_at_face, "cm²"),
        "y": (np.nan_to_num(np.clip(found.depth, 0, state.member.shape.height)), "m"),
    }
    return Outcome(only(demand > _NEGLIGIBLE, demand), limit, figures)


def criteria(code: MemberCode, shifts: bool) -> list[Criterion]:
    """The shift rule is the more severe, so the bars designed for it leave little else to do."""
    plain, shifted = code.bending_clauses
    rules = {
        True: Rule(
            "shift_rule",
            shifted,
            f"a = {code.SHIFT:g} h cot θ;  N_{{u}} = P_{{m}} + N − T u cot θ / (2 Ω);  "
            "|M_{u}(x ± a)| ≤ |M_{lim}(N_{u})|",
            "kN·m",
        ),
        False: Rule(
            "bending",
            plain,
            "N_{u} = P_{m} + N;  M_{u} = M + M_{h} + P_{m} e;  |M_{u}| ≤ |M_{lim}(N_{u})|",
            "kN·m",
            "_member",
        ),
    }
    return [
        Criterion(rule, ULTIMATE, partial(_bending, code, key), "tension", "bars")
        for key, rule in rules.items()
        if shifts or not key
    ]


def with_shift(code: MemberCode, state: State, x: Array) -> State:
    """Each section takes the worst moment within the shift length of it.

    The moment of the tendons changes on the way by their slopes alone: one that is anchored in
    between helps only the sections that it crosses. The rows must be whole runs of the stations.
    """
    sense, reach = state.sense.reshape(-1, len(x)), code.SHIFT * code.strut_slope(state)
    reach = (reach * state.member.shape.height).reshape(sense.shape)
    slopes = state.primary[2].reshape(sense.shape)
    rises = np.cumsum((slopes[:, 1:] + slopes[:, :-1]) / 2 * np.diff(x), axis=1)
    drape = np.pad(rises, ((0, 0), (1, 0)))
    total = sense * (state.moment.reshape(sense.shape) + drape)
    worst = np.array(
        [
            np.maximum(np.interp(x - a, x, m), np.interp(x + a, x, m))
            for a, m in zip(reach, total, strict=True)
        ]
    )
    index = np.arange(len(x))
    most = int((np.searchsorted(x, x + reach.max()) - index).max())
    for offset in range(-most, most + 1):
        other = np.clip(index + offset, 0, len(x) - 1)
        np.maximum(
            worst, np.where(np.abs(x[other] - x) <= reach, total[:, other], -np.inf), out=worst
        )
    return replace(state, shifted=(sense * worst - drape).ravel())
