"""The sharing of traffic beside the simplified methods, and the error of the mesh."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tablier.checks.factors import ULS
from tablier.girders.analysis import DeckAnalysis
from tablier.girders.slab_design import studied_field
from tablier.models.arrays import Array
from tablier.models.beam.model import MOMENT, SHEAR
from tablier.models.girders.sharing import Grillage, shares
from tablier.models.phrase import Phrase
from tablier.models.simplified.continuous_beam import midspan_influence
from tablier.postprocess.mesh_error import MeshError
from tablier.postprocess.words import action_name
from tablier.slab.analysis import Effects
from tablier.slab.field import SlabField


@dataclass(frozen=True, eq=False)
class Sharing:
    """The greatest moments at the middle of one span, by load."""

    span: int
    grillage: Grillage
    whole: dict[str, float]  # of the deck as one beam
    moments: dict[str, Array]  # (the shell and then each method, girder)


def sharings(deck: DeckAnalysis, traffic: Effects) -> Iterator[Sharing]:
    """Each method places the traffic for itself."""
    girders, grid = deck.problem.girders, deck.model.sided.grid
    stations = girders.slab.station(grid.x[:, 0], np.full(len(grid.x), grid.y[0]))
    for span, place in enumerate(deck.place(girders.midspans).tolist() if deck.moving else []):
        grillage = Grillage.of(girders, span, deck.model.material.poisson)
        across = np.vstack([*shares(girders, grillage, grid.y), np.ones(len(grid.y))])
        line = midspan_influence(girders.slab.spans, span, stations)
        found = deck.extremes(np.multiply.outer(line, across.T).reshape(grid.size, -1))
        moments = {
            name: np.r_[traffic[name][1, MOMENT, :, place], found[name][1, :-1]].reshape(
                -1, len(girders.y)
            )
            for name in deck.applied
        }
        yield Sharing(span, grillage, {n: float(found[n][1, -1]) for n in deck.applied}, moments)


def _slab_peaks(field: SlabField) -> tuple[float, float, float]:
    least, greatest = field.components(ULS)[:, 1]
    shear = np.abs(field.shears(ULS)) * field.clear_of_supports
    return float(least.min()), float(greatest.max()), float(shear.max())


def mesh_errors(deck: DeckAnalysis, traffic: Effects, field: SlabField | None) -> list[MeshError]:
    """The greatest forces of any girder, found again at their place, and those of the slab."""
    problem, found = deck.problem, []
    coarse = DeckAnalysis(problem, problem.slab.plan.coarser())
    weight = np.array([deck.unit_forces["self_weight"]] * 2)
    for symbol, component, unit in (("M", MOMENT, "kN·m"), ("V", SHEAR, "kN")):
        for name, ends in {"self_weight": weight, **{n: traffic[n] for n in deck.applied}}.items():
            sizes = np.abs(ends[:, component]) * np.isin(
                deck.stations.round(6), coarse.stations.round(6)
            )
            side, girder, place = np.unravel_index(sizes.argmax(), sizes.shape)
            at, fine = (
                coarse.place(deck.nudged[[place]]),
                float(ends[side, component, girder, place]),
            )
            if name == "self_weight":
                scale = problem.slab.material.unit_weight
                fine, other = (
                    scale * fine,
                    scale * coarse.unit_forces[name][component, girder, at[0]],
                )
            else:
                searched = coarse.traffic_at(girder * coarse.shape[1] + at, lambda done: None)
                other = searched[name][side, component, 0]
            if abs(fine) > 1e-9:
                what = Phrase("quantity.of", symbol=symbol, action=action_name(name))
                found.append(MeshError(what, unit, fine, float(other)))
    if field and (rules := problem.slab.rules):
        peaks = _slab_peaks(field), _slab_peaks(studied_field(coarse, rules, lambda done: None))
        named = [
            (Phrase("quantity.slab_moment", sense=Phrase(f"word.{sense}")), "kN·m/m")
            for sense in ("hogging", "sagging")
        ]
        named.append((Phrase("quantity.slab_shear"), "kN/m"))
        for (what, unit), fine, other in zip(named, *peaks, strict=True):
            if abs(fine) > 1e-9:
                found.append(MeshError(what, unit, fine, other))
    return found
