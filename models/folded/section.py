"""A section as thin plates: a top slab, its webs, and the bottom slab of a box."""

from dataclasses import dataclass

import numpy as np

from tablier.models.arrays import Array, Indices
from tablier.models.errors import InputError
from tablier.models.section.outline import Outline

_FARTHEST = 0.1  # that the plates' inertia may be from the section's


@dataclass(frozen=True, eq=False)
class _Webs:
    level: float
    y: Array  # of each one's middle, at that level
    lean: Array  # dy/dz
    breadth: Array  # along y

    @staticmethod
    def of(outline: Outline) -> "_Webs":
        z = np.concatenate([ring[:, 1] for ring in outline.rings[1:] or outline.rings])
        low, high = z.min() + np.ptp(z) * np.array([0.35, 0.6])
        below, above = (outline.crossings(level) for level in (low, high))
        if len(below) < 2 or len(below) != len(above):
            raise InputError("mesh: needs sections with two webs or more under a top slab")
        middles = (below + above) / 2
        lean = (above - below).mean(axis=1) / (high - low)
        return _Webs((low + high) / 2, middles.mean(axis=1), lean, np.diff(middles)[:, 0])

    def at(self, z: float) -> Array:
        return self.y + self.lean * (z - self.level)


@dataclass(frozen=True, eq=False)
class Template:
    """How every section is divided. Its nodes are those of the top, of each web, then of the
    bottom.
    """

    y: Array  # of the top's nodes
    heads: Indices  # those of them over the webs
    levels: int  # the elements down a web
    closed: bool

    @staticmethod
    def of(outlines: list[Outline], size: float) -> "Template":
        webs = [_Webs.of(outline) for outline in outlines]
        if (
            len(
                {
                    (len(w.y), len(o.rings) > 1, *np.round(o.sides, 6))
                    for w, o in zip(webs, outlines, strict=True)
                }
            )
            > 1
        ):
            raise InputError("mesh: the sections must all have the same width, webs and cells")
        heads = np.mean(
            [w.at(float(o.rings[0][:, 1].max())) for w, o in zip(webs, outlines, strict=True)],
            axis=0,
        )
        low, high = outlines[0].sides
        # A top slab that hardly passes its outer web ends at that web.
        lines = np.unique(np.r_[heads, [s for s in (low, high) if np.abs(heads - s).min() > 1e-3]])
        counts = 2 * np.ceil(np.diff(lines) / size / 2 - 1e-6).astype(int)
        y = np.interp(np.arange(counts.sum() + 1), np.r_[0, np.cumsum(counts)], lines)
        levels = 2 * int(np.ceil(min(o.height for o in outlines) / size / 2 - 1e-6))
        return Template(
            y, np.searchsorted(y, heads - 1e-9), max(levels, 2), len(outlines[0].rings) > 1
        )

    @property
    def webs(self) -> Indices:
        """(web, node from the top down)."""
        below = len(self.y) + np.arange(len(self.heads) * self.levels).reshape(-1, self.levels)
        return np.column_stack([self.heads, below])

    @property
    def bottom(self) -> Indices:
        """From the first web to the last, under the top's own nodes; none without a bottom slab."""
        over = np.arange(self.heads[0], self.heads[-1] + 1)
        between = ~np.isin(over, self.heads)
        nodes = self.webs.max() + np.cumsum(between)
        nodes[~between] = self.webs[:, -1]
        return np.asarray(nodes if self.closed else nodes[:0])

    @property
    def size(self) -> int:
        return int(max(self.webs.max(), self.bottom.max(initial=0))) + 1

    @property
    def strips(self) -> Indices:
        """The two nodes of each: the top's, the webs', then the bottom's."""
        lines = (np.arange(len(self.y)), *self.webs, self.bottom)
        return np.vstack([np.column_stack([line[:-1], line[1:]]) for line in lines])

    @property
    def web_of_strips(self) -> Indices:
        """Each web takes the slabs as far as halfway to the next."""
        halfway = (self.heads[:-1] + self.heads[1:]) // 2
        top = np.searchsorted(halfway, np.arange(len(self.y) - 1), "right")
        own = np.arange(len(self.heads)).repeat(self.levels)
        return np.concatenate(
            [top, own, top[self.heads[0] : self.heads[-1]] if self.closed else top[:0]]
        )


@dataclass(frozen=True, eq=False)
class Plates:
    points: Array  # (node, yz)
    thickness: Array  # (strip,)
    area: float
    inertia: float


def _slab(outline: Outline, webs: _Webs, y: Array, top: bool) -> tuple[Array, float]:
    """Its mean thickness between each two y, carried on across the webs, and its mid-level."""
    at = y[:-1, None] + np.outer(np.diff(y), (np.arange(6) + 0.5) / 6)
    faces = np.array(
        [outline.transposed.crossings(place)[-1 if top else 0] for place in at.ravel().tolist()]
    )
    thickness = np.diff(faces)[:, 0]
    clear = (faces[:, 0] > webs.level if top else faces[:, 1] < webs.level) & (
        thickness < 0.35 * outline.height
    )
    if not clear.any():
        raise InputError("mesh: the section has no thin slab between its webs")
    thickness = np.interp(at.ravel(), at.ravel()[clear], thickness[clear])
    level = np.average(faces[clear].mean(axis=1), weights=(thickness * np.diff(y).repeat(6))[clear])
    return thickness.reshape(at.shape).mean(axis=1), float(level)


def plates(template: Template, outline: Outline) -> Plates:
    """The top slab's level is set so that the plates have the section's centroid.

    Tendons then keep their eccentricity, though the plates overlap where they meet.
    """
    webs, (centre, inertia), strips = _Webs.of(outline), outline.inertia_tensor, template.strips
    top, high = _slab(outline, webs, template.y, True)
    low, over = (
        float(outline.rings[0][:, 1].min()),
        template.y[template.heads[0] : template.heads[-1] + 1],
    )
    bottom: Array = np.zeros(0)
    for _ in range(2 * template.closed):
        bottom, low = _slab(
            outline, webs, np.interp(over, template.y[template.heads], webs.at(low)), False
        )
    thickness = np.r_[top, (webs.breadth / np.hypot(1, webs.lean)).repeat(template.levels), bottom]
    points = np.zeros((template.size, 2))
    for _ in range(12):
        points[: len(template.y)] = np.column_stack([template.y, np.full(len(template.y), high)])
        feet = np.column_stack([webs.at(low), np.full(len(webs.y), low)])
        points[template.webs] = np.linspace(
            points[template.heads], feet, template.levels + 1, axis=1
        )
        if template.closed:
            points[template.bottom] = np.column_stack(
                [np.interp(over, template.y[template.heads], feet[:, 0]), low + 0 * over]
            )
        areas = thickness * np.linalg.norm(np.diff(points[strips], axis=1)[:, 0], axis=1)
        z = points[strips, 1] - centre[1]
        high -= float(areas @ z.mean(axis=1) / areas.sum()) / 0.8
    flat = np.ptp(z, axis=1) < 1e-9
    own = float(areas @ (z.mean(axis=1) ** 2 + (np.ptp(z, axis=1) ** 2 + flat * thickness**2) / 12))
    if abs(own / inertia[1, 1] - 1) > _FARTHEST:
        raise InputError(
            f"mesh: thin plates would miss the inertia of a section by "
            f"{100 * (own / inertia[1, 1] - 1):.0f} %, so it is too solid for them"
        )
    return Plates(points, thickness, float(areas.sum()), own)
