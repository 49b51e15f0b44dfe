"""A deck's sections with their tendons, at each station."""

import numpy as np

from tablier.beam.problem import BeamProblem
from tablier.models.member import Member, Tendons


def member_of(problem: BeamProblem) -> Member:
    tendons, stations, deck = problem.tendons, problem.stations, problem.deck
    x, inside = stations.probe, stations.inside
    columns = np.zeros((4, len(x), len(tendons)))
    for index, tendon in enumerate(tendons):
        # Bond fails over twice the transfer length, within which the area is already reduced.
        transfer = tendon.transfer_length
        developed = tendon.developed(inside, transfer)
        anchored = tendon.developed(inside, 2 * transfer) / np.maximum(developed, 1e-12)
        share = developed * tendon.along_axis(x)
        columns[:, :, index] = (
            share,
            tendon.profile.z(stations.x),
            tendon.profile.slope(x),
            anchored,
        )
    return Member.of(
        deck.girder(x), Tendons.of([t.bundle for t in tendons], *columns), deck.topping
    )
