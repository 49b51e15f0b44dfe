"""The permanent loads that stand on the deck in each phase."""

from collections.abc import Mapping

import numpy as np

from tablier.models.arrays import Array
from tablier.models.beam.model import Case
from tablier.models.stages.frame import Site
from tablier.models.stages.stage import Equipment, Phase


class Weights:
    """The self weight comes first, with the site's equipment; the others are at a value of one."""

    def __init__(
        self, site: Site, unit_weight: float, others: Mapping[str, Case], nominal: Array
    ) -> None:
        self._site, deck = site, site.model.deck
        self.names, self.nominal = ["self_weight", *others], np.r_[1, nominal]
        girder, whole = (
            unit_weight * site.lengths * np.array([o.polygon.area for o in outlines])[which]
            for outlines, which in (deck.girders(site.x), deck.outlines(site.x))
        )
        self._girder, self._topping = girder, whole - girder
        for x, volume in deck.lumps:
            self._topping += site.equipment(Equipment("", (x, x), unit_weight * volume))
        self._others = {name: site.weights_of(case) for name, case in others.items()}

    def wet(self, phase: Phase) -> Array:
        return np.asarray(self._girder * phase.wet[phase.stretch(self._site.x)])

    def during(self, phase: Phase) -> Array:
        """(load, point)."""
        poured, topped = np.isfinite([phase.poured, phase.topped])[:, phase.stretch(self._site.x)]
        own = self._girder * poured + self._topping * topped
        own = own + sum(self._site.equipment(load) for load in phase.equipment)
        others = (weights * (name in phase.permanent) for name, weights in self._others.items())
        return np.array([own, *others])
