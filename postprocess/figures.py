"""Pictures as data: a study says what to show, and the renderers know how."""

from collections.abc import Sequence
from dataclasses import dataclass

from tablier.fem.moving.base import Layout
from tablier.models.arrays import Array, Indices
from tablier.models.phrase import Phrase


@dataclass(frozen=True, eq=False)
class Plan:
    """A deck seen from above. Each shape is a polyline (vertex, xy)."""

    outline: Array
    supports: Sequence[Array]
    markings: Sequence[Array]  # kerbs and the like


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


@dataclass(frozen=True, eq=False)
class Band:
    """What lies between two curves."""

    label: Phrase | str
    x: Array
    edges: Array  # (lower or upper, x)
    colour: int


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
    downward: bool = False  # positive values are drawn down, as moments are
    from_zero: bool = True
    to_scale: bool = False


Picture = Map | LoadPlan | Chart
