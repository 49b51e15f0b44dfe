"""The sum of the increments that OpenSees solves, each on the structure of its day.

Several load channels go along together; arrays start with the channel. The forces follow by
statics from all the loads and all the reactions so far.
"""

from dataclasses import dataclass

import numpy as np

from tablier.fem.arrays import Array
from tablier.fem.frame import UP, FrameCase, solve_frame
from tablier.models.beam.model import MOMENT
from tablier.models.stages.frame import Site, Structure


@dataclass(frozen=True, eq=False)
class Totals:
    """Of all the increments so far. They are zero where no concrete has hardened."""

    weights: Array  # (channel, point)
    nodal: Array  # the same, as the frame bears them
    forces: Array  # (channel, N M V T, station)
    reactions: Array  # (channel, node, freedom)
    displacements: Array  # of each node, since it was first in the frame
    deflections: Array  # (channel, station), since each was poured
    pier_forces: Array  # (channel, pier, end, freedom)
    imbalance: float

    @staticmethod
    def none(site: Site, channels: int) -> "Totals":
        model = site.model
        nodal, count = np.zeros((channels, *model.frame.fixed.shape)), len(model.stations.x)
        piers = np.zeros((channels, len(model.frame.members) - len(model.middles), 2, 3))
        weights, forces = np.zeros((channels, len(site.x))), np.zeros((channels, 4, count))
        return Totals(weights, nodal, forces, nodal, nodal, forces[:, 0], piers, 0.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Increment:
    stiffness: Array  # of the deck's members: E times their three moments of area
    weights: Array | None = None  # all that there is after it; by default no more than before
    strains: Array | None = None  # (channel, member of the deck, 3)
    lifted: Array | None = None  # the share of the stage's jacking in each channel
    piers: Array | float = 1.0  # their moduli, over that of the whole frame
    pier_creep: Array | float = 0.0  # the end forces that would give them their creep


def _statics(site: Site, weights: Array | None, reactions: Array) -> Array:
    model = site.model
    x, z = model.frame.nodes.T
    along, up, couple = reactions.T
    loads, order = np.stack([along, up, couple - z[:, None] * along, 0 * up], axis=1), np.argsort(x)
    forces = model.forces_of(x[order], loads[order])
    if weights is not None:
        forces += model.forces_of(site.x, -weights.T[:, None] * np.eye(4)[UP][:, None])
    return np.moveaxis(forces, -1, 0)


def _solved(
    structure: Structure, step: Increment, loads: Array, strains: Array, imposed: Array
) -> tuple[list[Array], float]:
    """Reactions, displacements and the piers' end forces of each case, on the whole frame."""
    nodes, members, name = structure.nodes, structure.members, structure.phase.stage.key
    cases = [
        FrameCase(name=name, forces=f[nodes], strains=e[members], imposed=d[nodes])
        for f, e, d in zip(loads, strains, imposed, strict=True)
    ]
    found = solve_frame(structure.frame(step.stiffness, step.piers), cases)
    reactions, displacements = np.zeros((2, *loads.shape))
    end_forces = np.zeros((len(loads), len(members), 2, 3))
    reactions[:, nodes] = [solution.reactions for solution in found]
    displacements[:, nodes] = [solution.displacements for solution in found]
    end_forces[:, members] = [solution.end_forces for solution in found]
    piers = end_forces[:, step.stiffness.shape[1] :]
    return [reactions, displacements, piers], max(solution.imbalance for solution in found)


def advance(before: Totals, structure: Structure, step: Increment) -> Totals:
    """A support that has gone hands its reaction back, and a hinge its moment.

    A hinge is the kink that cancels the moment there, found from one more case for each.
    """
    site, phase, model = structure.site, structure.phase, structure.site.model
    weights = before.weights if step.weights is None else step.weights
    channels, count, nodal = len(weights), len(model.middles), structure.nodal(weights)
    kept = before.reactions * (structure.held > 0)
    loads, imposed = np.zeros((2, channels + len(phase.hinges), *nodal.shape[1:]))
    loads[:channels] = nodal - before.nodal + kept - before.reactions
    creep = step.pier_creep + 0 * before.pier_forces
    loads[:channels, model.frame.members[count:]] += creep
    strains = np.zeros((len(loads), len(model.frame.members), 3))
    strains[:channels, :count] = 0 if step.strains is None else step.strains
    for case, x in enumerate(phase.hinges, channels):
        strains[case, site.node(x) - 1, 2] = 1
    if step.lifted is not None:
        for hold in phase.stage.holds:
            imposed[:channels, site.foot(hold.x), UP] = hold.lift * step.lifted
    parts, imbalance = _solved(structure, step, loads, strains, imposed)
    if phase.hinges:
        at = np.searchsorted(model.stations.x, np.array(phase.hinges) - 1e-6)
        moments = _statics(site, weights, kept + parts[0][:channels])[:, MOMENT, at]
        kinks = np.linalg.solve(
            _statics(site, None, parts[0][channels:])[:, MOMENT, at].T, -moments.T
        )
        parts = [part[:channels] + np.tensordot(kinks.T, part[channels:], 1) for part in parts]
    reactions, displacements, pier_forces = parts
    poured = np.isfinite(phase.poured[phase.stretch(model.stations.probe)])
    sag = displacements.reshape(channels, -1) @ structure.on_stations.T
    return Totals(
        weights,
        nodal,
        _statics(site, weights, kept + reactions) * structure.standing,
        kept + reactions,
        before.displacements + displacements,
        before.deflections + sag * poured,
        before.pier_forces + pier_forces - creep,
        max(before.imbalance, imbalance),
    )
