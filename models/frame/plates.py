"""A slab as Guyon-Massonnet's plate: how it shares traffic, and its transverse moment.

The plate is isotropic and simply supported, over the square span of the length that sags.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tablier.fem.grid import DeckGrid
from tablier.fem.moving.base import Surfaces
from tablier.fem.moving.wheels import RunningSurface
from tablier.models.arrays import Array
from tablier.models.frame.loading import Part
from tablier.models.frame.profile import Band
from tablier.models.frame.traffic import TrafficLoad
from tablier.models.simplified import guyon_massonnet

_COLUMNS, _ROWS, _HARMONICS = 32, 160, np.arange(1, 32, 2)
_INTERVALS = 8, 16, 32, 40, 80  # between fibres, so that each lies on a row
_FIBRES_APART = 0.5
_STEP_ALONG, _STEP_ACROSS = 0.1, 0.25


@dataclass(frozen=True, eq=False)
class Shared:
    """Arrays start with the state: in service with Poisson's ratio, and at ULS without."""

    factors: Array  # K of the worst fibre
    transverse: Array  # (state, least or greatest, fibre), per metre


@dataclass(frozen=True, eq=False)
class Plate:
    length: float  # that sags, along the road
    y: Band
    angle: float
    poisson: float
    spread: Callable[[Array], Array]
    widened: bool  # to its skew width, for the transverse moment
    _searched: dict[TrafficLoad, dict[str, Shared]] = field(default_factory=dict)

    @property
    def width(self) -> float:
        return self.y[1] - self.y[0]

    @property
    def mechanical_skew(self) -> float:
        return guyon_massonnet.mechanical_skew(
            math.asin(math.sin(self.angle)), self.width, self.length
        )

    @property
    def span(self) -> float:
        return self.length * math.sin(self.mechanical_skew)

    @property
    def fibres(self) -> Array:
        """The manual's nine, and others between them, or those of a wide frame miss the road."""
        enough = (count for count in _INTERVALS if self.width / count <= _FIBRES_APART)
        return np.linspace(*self.y, next(enough, _INTERVALS[-1]) + 1)

    @property
    def nine_fibres(self) -> slice:
        return slice(None, None, len(self.fibres) // _INTERVALS[0])

    @cached_property
    def _surface(self) -> RunningSurface:
        """With a margin at each end, so that a wheel spreads in full over a support."""
        y = np.linspace(*self.y, _ROWS + 1)
        margin = float(self.spread(y).max()) + 0.5
        x = np.r_[-margin, np.linspace(0, self.span, _COLUMNS + 1), self.span + margin]
        return RunningSurface(
            DeckGrid(x[:, None] + 0 * y, y), self.spread, _STEP_ALONG, _STEP_ACROSS, separable=True
        ).eased()

    @cached_property
    def _ordinates(self) -> tuple[Array, Array]:
        """(node, state and fibre), at midspan: K times the beam's moment and that alone; my."""
        grid, span = self._surface.grid, self.span
        x, loads, fibres = (
            grid.x[:, 0].clip(0, span),
            np.linspace(-1, 1, len(grid.y)),
            np.linspace(-1, 1, len(self.fibres)),
        )
        width = self.width / (math.sin(self.angle) if self.widened else 1)
        states, theta = (self.poisson, 0), self.width / 2 / span
        k = [guyon_massonnet.distribution(theta, nu, fibres, loads) for nu in states]
        shared = np.multiply.outer(np.sin(np.pi * x / span), np.vstack([*k, 1 + 0 * loads]).T)
        waves = np.sin(np.pi * np.outer(x / span, _HARMONICS)) * np.sin(_HARMONICS * np.pi / 2)
        waves *= 2 * span / (np.pi * _HARMONICS) ** 2 / width
        across = [
            np.vstack(
                [
                    guyon_massonnet.distribution(n * width / 2 / span, nu, fibres, loads, True)
                    for nu in states
                ]
            ).T
            for n in _HARMONICS
        ]
        return shared.reshape(grid.size, -1), np.tensordot(waves, across, axes=1).reshape(
            grid.size, -1
        )

    def traffic(self, load: TrafficLoad) -> dict[str, Shared]:
        if load not in self._searched:
            self._searched[load] = self._search(load)
        return self._searched[load]

    def _search(self, load: TrafficLoad) -> dict[str, Shared]:
        """Tandems stay on their axes for K, and may leave them for the transverse moment."""
        usual = load.build(self._surface, False)
        local = load.build(self._surface, True) if "LM1" in usual.names else usual
        shared = usual.extremes(Surfaces.plain(self._ordinates[0]))[:, 1, 0]
        factors = shared[:, :-1].reshape(-1, 2, len(self.fibres)).max(axis=-1) / np.maximum(
            shared[:, -1:], 1e-12
        )
        moments = (
            local.extremes(Surfaces.plain(self._ordinates[1]))
            .reshape(-1, 2, 2, len(self.fibres))
            .swapaxes(1, 2)
        )
        return {
            name: Shared(np.maximum(k, 1), m)
            for name, k, m in zip(usual.names, factors, moments, strict=True)
        }

    def permanent(self, parts: Sequence[Part], on: str) -> Array:
        """The transverse moment of those that lie `on` it: (state, least or greatest, fibre)."""
        found = np.zeros((2, 2, len(self.fibres)))
        for part in parts:
            strips = [
                (0, self.span, *strip.y, strip.pressure)
                for strip in part.loading.strips
                if strip.on == on
            ]
            if strips:
                *bounds, pressures = np.array(strips).T
                moment = pressures @ self._surface.grid.rectangles(*bounds) @ self._ordinates[1]
                found += np.sort(
                    np.multiply.outer(part.factors, moment.reshape(2, -1)), axis=0
                ).swapaxes(0, 1)
        return found
