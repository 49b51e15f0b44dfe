"""A prism of concrete and its anchors. x runs from the plates, the way that they push."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import shapely

from tablier.models.arrays import Array, Mask
from tablier.models.section.outline import Outline

Y, Z = 0, 1  # the axes of a section; the horizontal plane holds Y, and the vertical one Z
GRID = 1e-6  # to which places are rounded
_Shape = TypeVar("_Shape", bound=shapely.Geometry)


@dataclass(frozen=True, kw_only=True)
class Anchor:
    name: str
    centre: tuple[float, float]
    plate: tuple[float, float]
    slopes: tuple[float, float]  # dy/dx and dz/dx
    duct: float
    jacking_force: float
    force: float  # after the instantaneous losses
    day: float
    stage: float  # those of one stage are stressed in any order, after all those of earlier ones

    def image(self, mirror: float) -> "Anchor":
        y, z = self.centre
        slopes = -self.slopes[Y] + 0.0, self.slopes[Z]
        return replace(self, centre=(round(2 * mirror - y, 9), z), slopes=slopes)


@dataclass(frozen=True, eq=False)
class Blister:
    """Concrete added to the section, from the plates on."""

    shape: shapely.Polygon
    length: float


@dataclass(frozen=True)
class Bearing:
    x: float
    y: float
    size: tuple[float, float]
    reaction: float


@dataclass(frozen=True, eq=False)
class Age:
    day: float
    forces: Array  # of each anchor
    shears: Array  # of all other actions: one value, or the two extremes, the larger first


def outline_of(shape: shapely.Geometry, plain: bool = True) -> Outline:
    """With `plain`, it has no vertex in the middle of a straight side."""
    rings = shapely.get_rings(shapely.simplify(shape, 1e-9) if plain else shape)
    return Outline(tuple(shapely.get_coordinates(ring)[:-1] for ring in rings))


def reflected(shape: _Shape, mirror: float) -> _Shape:
    return shapely.transform(shape, lambda points: points * [-1, 1] + [2 * mirror, 0])


@dataclass(frozen=True, eq=False, kw_only=True)
class Block:
    section: Outline
    anchors: tuple[Anchor, ...]
    blisters: tuple[Blister, ...] = ()
    bearings: tuple[Bearing, ...] = ()
    in_span: bool = False  # concrete goes on behind the plates
    in_pairs: bool = False  # each anchor is stressed together with its mirror image
    side: int = 1  # of its plane of symmetry, on which results are told
    flat: bool = False  # it is studied in its vertical plane alone, and cannot sway

    @cached_property
    def face(self) -> Outline:
        """The section with its blisters."""
        parts = [self.section.polygon, *(blister.shape for blister in self.blisters)]
        return outline_of(shapely.union_all(parts, grid_size=GRID))

    def each(self, name: str) -> Array:
        return np.array([getattr(anchor, name) for anchor in self.anchors])

    @cached_property
    def plates(self) -> Array:
        """(anchor, low or high, axis)."""
        half = self.each("plate")[:, None] * [[-0.5], [0.5]]
        return np.asarray(self.each("centre")[:, None] + half).round(6)

    @cached_property
    def directions(self) -> Array:
        """Of the forces: (anchor, y z x)."""
        along = np.column_stack([self.each("slopes"), np.ones(len(self.anchors))])
        return np.asarray(along / np.linalg.norm(along, axis=1, keepdims=True))

    @cached_property
    def mirror(self) -> float | None:
        """The y about which it is symmetric in every way."""
        middle = round(sum(self.section.sides) / 2, 7)

        def unnamed(anchors: list[Anchor]) -> Array:
            rows = [np.hstack(list(vars(anchor).values())[1:]) for anchor in anchors]
            return np.unique(np.round(rows, 6), axis=0)

        def symmetric(shape: shapely.Geometry) -> bool:
            odd = shapely.symmetric_difference(shape, reflected(shape, middle), grid_size=GRID)
            return bool(shapely.area(odd) < 1e-9)

        lengths = {blister.length for blister in self.blisters}
        solids = [[b.shape for b in self.blisters if b.length >= length] for length in lengths]
        shapes = [
            shapely.union_all([self.section.polygon, *s], grid_size=GRID) for s in ([], *solids)
        ]
        pads = [
            sorted(round(sense * (b.y - middle), 6) for b in self.bearings) for sense in (1, -1)
        ]
        images = unnamed([anchor.image(middle) for anchor in self.anchors])
        alike = np.allclose(unnamed(list(self.anchors)), images, rtol=0, atol=2e-6)
        return middle if alike and pads[0] == pads[1] and all(map(symmetric, shapes)) else None

    def is_told(self, y: Array) -> Mask:
        """What has a mirror image is told once."""
        if self.mirror is None:
            return np.ones(y.shape, bool)
        return np.asarray(self.side * (y - self.mirror) > -GRID)

    @cached_property
    def told(self) -> list[int]:
        return [int(index) for index in np.flatnonzero(self.is_told(self.each("centre")[:, Y]))]

    @cached_property
    def groups(self) -> Array:
        """Of anchors that are stressed at once: (group, anchor), with 1 for a member."""
        keys = self.each("centre").round(5)
        if self.in_pairs and self.mirror is not None:
            keys[:, Y] = np.abs(self.each("centre")[:, Y] - self.mirror).round(5)
        same = (keys[:, None] == keys).all(axis=-1)
        return np.asarray(same[np.unique(same.argmax(axis=1))], dtype=float)

    def _levers(self, places: Array) -> Array:
        centre, inertia = self.section.inertia_tensor
        bending = np.diag([0, 1 / inertia[Z, Z]]) if self.flat else np.linalg.inv(inertia)
        return np.asarray((places - centre) @ bending)

    def beam_stress(self, places: Array) -> Array:
        """Compression by beam theory, at the plates and its gain per metre: (2, place, anchor).

        It is for a unit force in each tendon.
        """
        levers, offsets = self._levers(places), self.each("centre") - self.section.inertia_tensor[0]
        axial = 1 / self.section.polygon.area + levers @ offsets.T
        return np.array([axial * self.directions[:, 2], levers @ self.directions[:, :2].T])

    def shear_gain(self, places: Array) -> Array:
        """The gain of compression per metre under a unit shear force."""
        return self._levers(places)[:, Z]

    def flattened(self, low: float, high: float) -> "Block":
        """What lies between two values of y, with its share of each plate and bearing."""

        def inside(y: float, width: float) -> tuple[float, float, float]:
            start, end = np.clip([y - width / 2, y + width / 2], low, high).tolist()
            return (start + end) / 2, end - start, (end - start) / width

        anchors, bearings = [], []
        for a in self.anchors:
            y, width, share = inside(a.centre[Y], a.plate[Y])
            forces: dict[str, Any] = {
                "force": share * a.force,
                "jacking_force": share * a.jacking_force,
            }
            cut = replace(a, centre=(y, a.centre[Z]), plate=(width, a.plate[Z]), **forces)
            anchors += [cut] * (share > 1e-3)
        for b in self.bearings:
            y, width, share = inside(b.y, b.size[1])
            bearings += [Bearing(b.x, y, (b.size[0], width), share * b.reaction)] * (share > 1e-3)
        window = shapely.box(max(low, -1e3), -1e3, min(high, 1e3), 1e3)
        part = max(shapely.get_parts(self.section.polygon.intersection(window)), key=shapely.area)
        kept: dict[str, Any] = {"anchors": tuple(anchors), "bearings": tuple(bearings)}
        return replace(self, section=outline_of(part), flat=True, **kept)
