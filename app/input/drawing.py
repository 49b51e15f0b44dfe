"""A section's outline and voids from the closed polylines and circles of a DXF file."""

import io
import logging
from typing import Any, NamedTuple

import numpy as np
import shapely

from tablier.input.schema import nearest, require
from tablier.models.arrays import Array
from tablier.models.errors import InputError

LARGEST_DRAWING, _MOST_SHAPES, _MOST_VERTICES = 20_000_000, 41, 400
_SAG = 2e-4  # m, between an arc and its chords
_UNITS = {1: 0.0254, 2: 0.3048, 4: 1e-3, 5: 1e-2, 6: 1.0, 14: 0.1}  # by $INSUNITS


class Drawing(NamedTuple):
    rings: list[Array]  # in m; the outline comes first
    unread: int  # the lines and curves that are not one of them
    hidden: int  # those of layers that are off or frozen


def _document(raw: bytes) -> Any:
    from ezdxf import recover
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader

    logging.getLogger("ezdxf").addHandler(logging.NullHandler())
    if raw.startswith(b"AutoCAD Binary DXF"):
        return Document.load(binary_tags_loader(raw))
    document, auditor = recover.read(io.BytesIO(raw))
    require(not auditor.has_errors and b"EOF" in raw[-200:], "is damaged or cut short")
    return document


def _rings(raw: bytes, layer: str | None, scale: float | None) -> Drawing:
    from ezdxf.path import make_path

    document = _document(raw)
    factor = scale or _UNITS.get(document.header.get("$INSUNITS", 0), 0)
    require(factor, 'states no unit of length; give one, as { file = "...", unit = "mm" }')
    curves = document.modelspace().query(
        "LWPOLYLINE POLYLINE CIRCLE ELLIPSE SPLINE LINE ARC INSERT"
    )
    layers = sorted({entity.dxf.layer for entity in curves})
    own = [e for e in curves if not layer or e.dxf.layer.casefold() == layer.casefold()]
    require(own or not layers, f"has nothing on layer '{layer}'{nearest(layer or '', layers)}")
    off = {own.dxf.name.casefold() for own in document.layers if own.is_off() or own.is_frozen()}
    count, own = len(own), [e for e in own if e.dxf.layer.casefold() not in off] or own
    paths = [make_path(e) for e in own if e.dxftype() not in ("LINE", "ARC", "INSERT")]
    closed = [p for p in paths if len(p) > 1 and p.start.distance(p.end) * factor < 1e-6]
    require(closed, "has no closed polyline; join the lines of the outline, and explode any block")
    require(len(closed) <= _MOST_SHAPES, f"has {len(closed)} closed shapes; name their `layer`")
    rings = []
    for path in closed:
        reach = factor * np.ptp([tuple(point) for point in path.control_vertices()], axis=0)
        require(reach.max() <= 150, f"holds a shape of {reach.max():.4g} m; look at its `unit`")
        require(reach[2] < 1e-6, "holds a shape that is not in the XY plane")
        points = factor * np.array([(p.x, p.y) for p in path.flattening(_SAG / factor, 1)])[:-1]
        require(3 <= len(points) <= _MOST_VERTICES, f"a shape needs 3 to {_MOST_VERTICES} vertices")
        rings.append(points)
    return Drawing(rings, len(own) - len(closed), count - len(own))


def drawing(raw: bytes, layer: str | None, scale: float | None) -> Drawing:
    """`scale` is the drawing's unit in m, if not the one that it states."""
    try:
        found = _rings(raw, layer, scale)
    except (InputError, ImportError):
        raise
    except Exception as error:  # ezdxf fails in many ways on a damaged file
        raise InputError(f"not a DXF file, or damaged: {str(error)[:100]}") from None
    rings = sorted(found.rings, key=lambda ring: -shapely.Polygon(ring).envelope.area)
    outer = shapely.Polygon(rings[0])
    require(
        all(shapely.contains_xy(outer, ring).all() for ring in rings[1:]),
        "has closed shapes that are not one inside the other; name the `layer` of the section",
    )
    return found._replace(rings=rings)
