"""Pictures as data: a study says what to show, and the renderers know how."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from tablier.fem.moving.base import Layout
from tablier.models.arrays import Array, Indices
from tablier.models.phrase import Phrase


@dataclass(frozen=True, eq=False)
class Plan:
    """A deck seen from above. Each shape is a polyline (vertex, xy)."""

    outline: Array
    supports: Sequence[Array]
    markings: Sequence[Array]  # kerbs and the like
    across: str = "y"  # the name of the axis drawn upward
    support_width: float = 2  # in pixels


@dataclass(frozen=True, eq=False, kw_only=True)
class Map:
    """A field on a mesh, drawn by pyvista. Without `values`, the mesh itself."""

    caption: Phrase
    plan: Plan
    points: Array
    quads: Indices
    values: Array | None = None
    symbol: str = ""
    unit: str = ""
    warped: bool = False  # in perspective, with the values as heights
    crosses: Array | None = None  # (cross, x y angle first second): principal values
    stresses: Array | None = None  # (column, row, xx tt xt) at the points, for their trajectories
    clipped: bool = False  # the values stop short of their extremes


@dataclass(frozen=True, eq=False, kw_only=True)
class Volume:
    """Where a field on bricks passes some levels, drawn by pyvista."""

    caption: Phrase
    points: Array
    cells: Indices
    values: Array
    level: float  # about the first
    unit: str
    plates: Array  # (plate, low or high, y z), at x = 0


@dataclass(frozen=True, eq=False, kw_only=True)
class Shell:
    """A field on quadrilaterals in space, drawn by pyvista. Without `values`, the mesh itself."""

    caption: Phrase
    points: Array
    quads: Indices
    values: Array | None = None
    symbol: str = ""
    unit: str = ""
    turn: float = 0  # about z, before it is shown


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadPlan:
    caption: Phrase
    plan: Plan
    layout: Layout
    point: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Curve:
    label: Phrase | str
    x: Array
    y: Array
    colour: int
    dashed: bool = False
    dots: bool = False
    faint: bool = False

    @staticmethod
    def through(label: Phrase | str, lines: Sequence[Array], colour: int, **style: bool) -> "Curve":
        """Several polylines as one, with gaps."""
        x, y = np.vstack([np.vstack([line, [np.nan, np.nan]]) for line in lines]).T
        return Curve(label, x, y, colour, **style)


@dataclass(frozen=True, eq=False)
class Band:
    """What lies between two curves."""

    label: Phrase | str
    x: Array
    edges: Array  # (lower or upper, x)
    colour: int


@dataclass(frozen=True, eq=False)
class Sketch:
    """A structure in elevation, drawn above a chart and along the same x."""

    solids: Sequence[tuple[Array, Literal["absent", "old", "new", "wet"]]]
    lines: Sequence[tuple[Array, bool]]  # tendons, and whether each is new
    marks: Sequence[tuple[float, float, Literal["bearing", "clamp", "hinge", "load"]]]


@dataclass(frozen=True, kw_only=True)
class Chart:
    caption: Phrase
    x_label: str
    symbol: str
    unit: str
    curves: Sequence[Curve]
    bands: Sequence[Band] = ()
    solids: Sequence[Sequence[Array]] = ()  # concrete: each is an outline and its voids
    circles: Sequence[tuple[float, float, float]] = ()  # ducts: centre and radius
    notes: Sequence[tuple[float, float, str]] = ()
    downward: bool = False  # positive values are drawn down, as moments are
    from_zero: bool = True
    to_scale: bool = False
    tallest: float = 3  # inches, when it is to scale
    sketch: Sketch | None = None

    @staticmethod
    def drawing(
        caption: Phrase, axes: str, solids: Sequence[Sequence[Array]], curves: Sequence[Curve] = ()
    ) -> "Chart":
        """To scale. `axes` are two letters, such as "yz"."""
        return Chart(
            caption=caption,
            x_label=f"{axes[0]} [m]",
            symbol=axes[1],
            unit="m",
            curves=curves,
            solids=solids,
            to_scale=True,
        )


Rendered = Map | Volume | Shell
Picture = Rendered | LoadPlan | Chart
