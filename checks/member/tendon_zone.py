"""How much prestress the limits on the concrete ask for, and where it may lie.

The secondary effects are those of the tendons as they are, so a new layout needs a new run.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tablier.checks.member.code import MemberCode
from tablier.checks.member.state import NO_TENSION, State
from tablier.checks.member.stresses import level_of
from tablier.models.arrays import Array


@dataclass(frozen=True, eq=False)
class TendonZone:
    """At each station."""

    down: Array  # the least rise of all the tendons together; it is negative where they may drop
    up: Array  # and the greatest
    least_share: Array  # of the prestress, that keeps every limit on tension


def tendon_zone(code: MemberCode, states: Sequence[State], count: int) -> TendonZone:
    down, up, least = np.full(count, -np.inf), np.full(count, np.inf), np.zeros(count)
    for limit in code.stress_limits():
        for state in (state for state in states if state.combination == limit.combination):
            z, net = level_of(code, limit, state), state.member.net
            sign = -1 if limit.zone == "compression" else 1
            margin = limit.limit(state.situation) + sign * state.uncracked.at(z[:, None])[:, 0]
            gain = sign * state.primary[0] * (z - net.centroid) / net.inertia  # for a unit rise
            with np.errstate(divide="ignore", invalid="ignore"):
                np.fmax.at(down, state.station, np.where(gain > 0, -margin / gain, np.nan))
                np.fmin.at(up, state.station, np.where(gain < 0, -margin / gain, np.nan))
                helping = sign * state.by_prestress.at(z[:, None])[:, 0]
                share = np.where((sign > 0) & (helping > NO_TENSION), 1 - margin / helping, np.nan)
            np.fmax.at(least, state.station, share)
    return TendonZone(down, up, least)


def least_forces(state: State, edge: float) -> Array:
    """For no tension at either face, with the tendons anywhere at `edge` or more from them.

    These are P_I, for the range of moment, and P_II and P_III, for its two ends: (3, station).
    The state has the mean prestress alone. ENPC notes on secondary moments, 5.2.
    """
    least, greatest = state.moment.reshape(2, -1)
    shape = state.member.shape[: len(least)]
    gross, (top, soffit) = shape.gross, shape.faces.T
    above, below = top - gross.centroid, gross.centroid - soffit
    upper, lower = gross.inertia / gross.area / np.array([below, above])  # the limits of the kern
    forces = [
        (greatest - least) / (upper + lower),
        greatest / (upper + below - edge),
        -least / (lower + above - edge),
    ]
    return np.maximum(forces, 0)
