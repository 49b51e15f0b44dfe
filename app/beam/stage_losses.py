"""The losses of the tendons of a deck built in stages, as the tables take them."""

import numpy as np

from tablier.beam.construction import LAST, OPENING, Construction
from tablier.models.arrays import Array
from tablier.models.stages.creep import ELASTIC, SHRINKAGE


class StagedLosses:
    def __init__(self, construction: Construction) -> None:
        instants, z = construction.course.instants, construction.member.tendons.z
        self.anchored = construction.anchored
        self.after_friction, self.after_draw_in = (
            construction.after_friction,
            construction.after_draw_in,
        )
        own = np.array([p.stressed for p in construction.building.phases]).argmax(axis=0).tolist()
        self.last_stressing = max(own)
        self.at_stressing = np.column_stack([instants[k].stress[:, t] for t, k in enumerate(own)])
        self.initial = self.after_draw_in - instants[LAST].losses[ELASTIC]
        self.final = instants[LAST].stress
        self.final_deferred: Array = instants[LAST].losses[SHRINKAGE:]
        first = np.hstack([instants[k].planes[0].at(z[:, [t]]) for t, k in enumerate(own)])
        loaded, final = (instants[k].planes[0].at(z) for k in (OPENING - 1, LAST))
        self.concrete_stresses = first, loaded, final
