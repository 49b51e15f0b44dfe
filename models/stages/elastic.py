"""The stages without creep: gross sections and one modulus, as a hand calculation takes them."""

from collections.abc import Sequence

import numpy as np

from tablier.models.arrays import Array
from tablier.models.member import Tendons
from tablier.models.stages.frame import Structure
from tablier.models.stages.increments import Increment, Totals, advance
from tablier.models.stages.weights import Weights


def _stiffness(structure: Structure, later: bool = False) -> Array:
    model = structure.site.model
    shape = model.deck.shape(model.middles, structure.phase.composite(model.middles, later))
    return model.modulus * shape.whole


def by_stages(
    structures: Sequence[Structure],
    weights: Weights,
    tendons: Tendons,
    before: Sequence[Array],
    after: Sequence[Array],
) -> list[Totals]:
    """After each phase, at opening and in the long term.

    The channels are the loads, the jacking of supports, then each value of the prestress. Its
    stresses are (value, station, tendon), and each loss acts on the structure of its own time.
    """
    site, loads, values = structures[0].site, len(weights.names), len(after[0])
    others = np.zeros((1 + values, len(site.x)))
    totals, stress, found = Totals.none(site, loads + 1 + values), 0 * after[0], []

    def stressed(target: Array, stiffness: Array) -> Array:
        force = tendons.area * (target - stress)
        axial, moment, slope = ((force * arm).sum(axis=2) for arm in (1, tendons.z, tendons.slope))
        strains = site.strains(np.stack([axial, moment], axis=1), slope, stiffness)
        return np.pad(strains, ((loads + 1, 0), (0, 0), (0, 0)))

    def aged(structure: Structure, target: Array) -> Totals:
        if np.array_equal(target, stress):
            return totals
        stiffness = _stiffness(structure, later=True)
        return advance(
            totals, structure, Increment(stiffness=stiffness, strains=stressed(target, stiffness))
        )

    for index, structure in enumerate(structures):
        totals, stress = aged(structures[index - 1], before[index]), before[index]
        stiffness = _stiffness(structure)
        step = Increment(
            stiffness=stiffness,
            weights=np.vstack([weights.during(structure.phase), others]),
            strains=stressed(after[index], stiffness),
            lifted=np.eye(loads + 1 + values)[loads],
        )
        totals, stress = advance(totals, structure, step), after[index]
        found.append(totals)
    for target in after[len(structures) :]:
        totals, stress = aged(structures[-1], target), target
        found.append(totals)
    return found


def passing(structure: Structure, strains: Array) -> tuple[Totals, int]:
    """A unit load on each bay and arm, how many of those there are, then some free deformations."""
    site, phase = structure.site, structure.phase
    edges = np.unique(np.r_[np.ravel(phase.pieces), list(phase.holds)])
    bay = np.searchsorted(edges, site.x)
    bays = np.unique(bay[phase.hard[phase.stretch(site.x)] & (site.lengths > 0)])
    weights = np.pad(site.lengths * (bay == bays[:, None]), ((0, len(strains)), (0, 0)))
    deformed = np.pad(strains, ((len(bays), 0), (0, 0), (0, 0)))
    step = Increment(stiffness=_stiffness(structure), weights=weights, strains=deformed)
    return advance(Totals.none(site, len(weights)), structure, step), len(bays)
