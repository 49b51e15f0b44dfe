"""Guyon-Massonnet beside the shell, on the line through the middle of each span."""

from dataclasses import dataclass

import numpy as np

from tablier.fem.arrays import Array
from tablier.fem.grid import DeckGrid
from tablier.fem.moving import search
from tablier.fem.moving.base import Surfaces
from tablier.models.simplified import continuous_beam, guyon_massonnet
from tablier.models.slab.deck import SlabDeck
from tablier.models.slab.sampling import Points
from tablier.slab.analysis import SlabAnalysis
from tablier.slab.field import MOMENT_MIX

_FIBRES = 17
_DIVISIONS = 32  # of each span and of the width, on the square deck of the method


@dataclass(frozen=True)
class EquivalentSlab:
    span: int  # from 0
    length: float  # that sags
    skew: float
    mechanical_skew: float
    theta: float


@dataclass(frozen=True)
class Comparison:
    """The greatest sagging moment on each fibre, by action; None is all the permanent loads."""

    slab: EquivalentSlab
    y: Array
    shell: dict[str | None, Array]
    simplified: dict[str | None, Array]


def _equivalent_slabs(deck: SlabDeck) -> list[EquivalentSlab]:
    acute, slabs = np.arcsin(np.sin(deck.angles)), []
    for span, length in enumerate(continuous_beam.equivalent_spans(deck.spans).tolist()):
        if length > 0.1 * deck.spans[span]:  # a short span between long ones hardly sags
            skew = float(acute[span : span + 2].mean())
            psi = guyon_massonnet.mechanical_skew(skew, deck.width, length)
            slabs.append(
                EquivalentSlab(span, length, skew, psi, deck.width / 2 / (length * np.sin(psi)))
            )
    return slabs


def _ordinates(
    analysis: SlabAnalysis, slab: EquivalentSlab, fibres: Array, stations: Array, y: Array
) -> Array:
    """The beam's influence line times K over the width: (node, fibre)."""
    deck, half = analysis.problem.deck, analysis.problem.deck.width / 2
    line = continuous_beam.midspan_influence(deck.spans, slab.span, stations)
    k = guyon_massonnet.distribution(
        slab.theta, analysis.problem.material.poisson, fibres / half, y / half
    )
    # Where the thickness varies, fibres take moment in proportion to their rigidity.
    share = deck.thickness(fibres) ** 3 / deck.mean_thickness(3) / deck.width
    return np.multiply.outer(line, k.T * share).reshape(-1, len(fibres))


def compare(analysis: SlabAnalysis) -> list[Comparison]:
    model, deck = analysis.model, analysis.problem.deck
    fibres = np.linspace(*deck.sides, _FIBRES)
    within = deck.span_stations(np.linspace(0, 1, _DIVISIONS + 1))
    stations = np.unique(np.r_[deck.ends, within.ravel()].round(9))
    y = np.linspace(*deck.sides, _DIVISIONS + 1)
    moving, _ = analysis.moving_loads(DeckGrid(np.repeat(stations[:, None], len(y), axis=1), y))
    comparisons = []
    for slab in _equivalent_slabs(deck):
        points = Points.on(deck, deck.x(within[slab.span, _DIVISIONS // 2], fibres), fibres)
        shell: dict[str | None, Array] = {
            None: (MOMENT_MIX @ analysis.nominal(analysis.unit_effects(points))).max(axis=0)
        }
        simplified: dict[str | None, Array] = {
            None: analysis.weights
            @ _ordinates(analysis, slab, fibres, model.stations, model.grid.y)
        }
        refined = analysis.effects(points, MOMENT_MIX)
        on_beam = search.extremes(
            moving, Surfaces.plain(_ordinates(analysis, slab, fibres, stations, y))
        )
        for name in analysis.applied:
            shell[name], simplified[name] = refined[name][1].max(axis=0), on_beam[name][1, 0]
        comparisons.append(Comparison(slab, fibres, shell, simplified))
    return comparisons
