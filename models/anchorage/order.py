"""The worst of the states that a block goes through as its anchors are stressed."""

from dataclasses import dataclass

import numpy as np

from tablier.models.anchorage.block import Block
from tablier.models.arrays import Array, picked


@dataclass(frozen=True, eq=False)
class Order:
    """Arrays are by group of anchors. A state is each group's share of its jacking force."""

    stages: Array
    locked: Array  # the share that is left after the instantaneous losses

    @staticmethod
    def of(block: Block) -> "Order":
        first = block.groups.argmax(axis=1)
        locked = block.each("force") / block.each("jacking_force")
        return Order(block.each("stage")[first], locked[first])

    def with_bearings(self) -> "Order":
        """They take their load at some time in the last stage."""
        return Order(np.r_[self.stages, self.stages.max()], np.r_[self.locked, 1])

    def worst(self, effects: Array, jacked: bool = True) -> Array:
        """The state in which each effect (..., group) is greatest, without trying every one.

        With `jacked`, the group being stressed has its jacking force.
        """
        states = []
        for stage in np.unique(self.stages):
            adverse = (self.stages == stage) & (effects > 0)
            state = self.locked * (adverse | (self.stages < stage))
            gains = effects * adverse * (1 - self.locked) * jacked
            last = (np.arange(len(self.stages)) == gains.argmax(axis=-1)[..., None]) & (gains > 0)
            states.append(np.where(last, 1.0, state))
        stacked = np.stack(states, axis=-1)
        best = (stacked * effects[..., None]).sum(axis=-2).argmax(axis=-1)
        return picked(stacked, np.broadcast_to(best[..., None], effects.shape))

    def greatest(self, effects: Array) -> Array:
        return np.asarray((self.worst(effects) * effects).sum(axis=-1))
