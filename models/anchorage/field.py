"""The stresses of a solved block, along its cuts and along its anchors. Tension is positive.

Arrays end with the cases of the model. Whatever is designed from is an integral or lies on an
anchor's axis, away from the singular edges of the plates.
"""

from functools import cached_property

import numpy as np

from tablier.fem.arrays import Sparse, diagonal
from tablier.fem.solid.stresses import XX, XY, XZ, YY, ZZ, tensors
from tablier.models.anchorage.block import Y, Z
from tablier.models.anchorage.diffusion import Diffusion
from tablier.models.anchorage.model import BlockModel, reach
from tablier.models.anchorage.order import Order
from tablier.models.anchorage.panels import Panels, Row, chords
from tablier.models.arrays import Array, Mask

_STEPS = 6  # of integration, in each layer
_ASIDE = 2e-5


class Field:
    def __init__(self, model: BlockModel, panels: Panels, statics: Diffusion) -> None:
        self.block, self.model, self.panels, self.statics = model.block, model, panels, statics
        self.stresses, self.reach = model.solve(), reach(model.block)
        self.order = Order.of(self.block).with_bearings()
        self.axes = (Z,) if self.block.flat else (Z, Y)
        bounds = model.prism.layers.points[:, 0]
        fine = np.interp(
            np.arange(_STEPS * (len(bounds) - 1)) / _STEPS, np.arange(len(bounds)), bounds
        )
        self.bounds = np.r_[fine[fine < self.reach - 1e-6], self.reach]
        self.x = (self.bounds[1:] + self.bounds[:-1]) / 2

    @cached_property
    def read_cuts(self) -> Mask:
        """Level cuts along a flange, far from any plate, are too coarsely meshed to read."""
        cuts, sizes = self.panels.cuts, self.block.each("plate")[:, Z]
        near = (np.abs(cuts.at[:, None] - self.block.each("centre")[:, Z]) < 1.5 * sizes).any(
            axis=1
        )
        thin = cuts.width < 1.25 * np.diff(self.panels.webs).max()
        return np.asarray(np.isin(cuts.axis, self.axes) & (near | thin | (cuts.axis == Y)))

    def steps(self, start: float, end: float) -> Array:
        """The length that each of `x` stands for, within a range."""
        return np.asarray(np.diff(self.bounds.clip(start, end)))

    def _at_points(self, places: Array) -> Sparse:
        section = self.model.prism.section
        return section.recovery(places[:, -section.dimension :])

    def _across(self, axis: int, at: Array, ends: Array, smooth: bool) -> Sparse:
        section, thickness = self.model.prism.section, self.model.prism.thickness
        if self.block.flat:
            sums, places = diagonal(thickness[section.locate(at[:, None])[0]]), at[:, None]
        else:
            sums, places = section.integrals(axis, at, ends)
        return sums @ (section.recovery if smooth else section.extrapolation)(places)

    def _thin_side(self, axis: int, at: float, ends: Array) -> float:
        """Just off a cut, on the side where its concrete is the narrower."""

        def width(level: float) -> float:
            found = chords(self.block.face, axis, level)
            return float(np.diff(found[(found[:, 0] < ends[1]) & (found[:, 1] > ends[0])]).sum())

        return at + _ASIDE * min((-1, 1), key=lambda side: round(width(at + side * 50 * _ASIDE), 5))

    @cached_property
    def _over_cuts(self) -> dict[int, Sparse]:
        found = {}
        for axis in self.axes:
            cuts = self.panels.cuts[self.panels.cuts.axis == axis]
            at = [self._thin_side(axis, *cut) for cut in zip(cuts.at, cuts.ends, strict=True)]
            found[axis] = self._across(axis, np.array(at), cuts.ends, smooth=False)
        return found

    def at(self, places: Array, x: Array) -> Array:
        """From places (x, place, y z): (x, place, case, component)."""
        return self.stresses.follow(self._at_points(places.reshape(-1, 2)), x)

    def on_face(self, axis: int, at: Array, ends: Array) -> Array:
        """The tension per metre of some cuts, at the plates: (cut, case)."""
        read = self.stresses.follow(self._across(axis, at, ends, smooth=True), np.array([1e-6]))
        return read[0, ..., (YY, ZZ)[axis]]

    @cached_property
    def flows(self) -> tuple[Array, Array]:
        """The shear less that of beam theory, and the tension, per metre: (x, cut, case)."""
        cuts, block, x = self.panels.cuts, self.block, self.x
        found = np.zeros((2, len(x), len(cuts.at), len(self.order.stages)))
        for axis in self.axes:
            own = cuts.axis == axis
            read = self.stresses.read(self._over_cuts[axis], x)
            found[:, :, own] = -read[..., (XY, XZ)[axis]], read[..., (YY, ZZ)[axis]]
        borne = [b.reaction * np.clip((x - b.x) / b.size[0] + 0.5, 0, 1) for b in block.bearings]
        found[0, ..., -1] -= np.outer(sum(borne, 0 * x), self.statics.unit_flow)
        found[0, x > 0, :, :-1] -= self.statics.flow @ self.model.jacking_forces
        return found[0], found[1]

    def axis_of(self, anchor: int, x: Array) -> Array:
        own = self.block.anchors[anchor]
        return np.asarray(own.centre + np.outer(x, own.slopes))

    def _square_to(self, anchor: int, axis: int, stresses: Array) -> Array:
        slope = self.block.anchors[anchor].slopes[axis]
        normal = np.r_[-slope, np.eye(2)[axis]] / np.hypot(1, slope)
        return np.asarray(tensors(stresses) @ normal @ normal)

    def on_axis(self, anchor: int, axis: int, x: Array) -> Array:
        """The stress square to a tendon, in one plane: (x, case)."""
        return self._square_to(anchor, axis, self.at(self.axis_of(anchor, x)[:, None], x)[:, 0])

    def across_row(self, row: Row, x: Array) -> Array:
        """The same per metre, over the cut that follows the mean tendon of a row."""
        path = np.mean([self.axis_of(anchor, x) for anchor in row.anchors], axis=0)
        own, ends = self.block.each("centre")[row.anchors, 1 - row.axis], np.zeros((len(x), 2))
        for index, at in enumerate(path[:, row.axis]):
            found = chords(self.block.face, row.axis, at).clip(
                *self.panels.listed[row.panel].bounds
            )
            met = found[(found[:, 0] < own.max()) & (found[:, 1] > own.min())]
            ends[index] = (met[0, 0], met[-1, 1]) if len(met) else (own[0], own[0] + 1e-6)
        read = self.stresses.follow(self._across(row.axis, path[:, row.axis], ends, True), x)
        return self._square_to(row.anchors[0], row.axis, read[:, 0])

    @cached_property
    def samples(self) -> tuple[Array, Array]:
        """The (y, z) of the section's Gauss points, and the area of each."""
        prism = self.model.prism
        places, areas = prism.section.samples
        middle = np.full((len(places), 1), self.block.section.inertia_tensor[0][Y])
        return np.hstack([middle, places])[:, -2:], areas * prism.thickness.repeat(
            len(areas) // len(prism.thickness)
        )

    def by_beam_theory(self, x: Array, state: Array) -> Array:
        """σx at those points under the anchors, in one state: (x, point)."""
        section = self.model.prism.section
        plain = ((section.groups == 0) | self.block.flat).repeat(2**section.dimension)
        first, gain = (
            self.block.beam_stress(self.samples[0]) @ self.model.jacking_forces @ state[:-1]
        )
        return np.asarray(-(first + np.outer(x, gain)) * np.outer(x > 0, plain))

    def departure(self, x: Array) -> Array:
        """Of σx from beam theory, under all the anchors: (x, point)."""
        state = np.r_[np.ones(len(self.block.groups)), 0]
        return np.asarray(self.stresses.planes(x, state)[..., XX] - self.by_beam_theory(x, state))
