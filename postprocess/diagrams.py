"""Charts and load plans by matplotlib, without touching a user's pyplot state."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Patch
from matplotlib.ticker import FuncFormatter
from matplotlib.transforms import ScaledTranslation

from tablier.models import units
from tablier.postprocess.figures import Chart, LoadPlan, Sketch
from tablier.postprocess.words import Words

_COLOURS = ("#2166ac", "#b2182b", "#1b7837", "#e08214", "#762a83", "#555555")
_SHADES = ("#cfe0f0", "#8db8dc", "#4f8fc4")
_WIDTH, _DPI = 9.0, 120  # inches
_SKETCH = 0.75  # inches
_FILLS = {"absent": "white", "old": "#dddddd", "new": "#8db8dc", "wet": "#fdd49e"}
# The marker, its rise in inches, and its colour.
_MARKS = {
    "bearing": ("^", -0.05, "#222222"),
    "clamp": ("s", -0.05, "#222222"),
    "hinge": ("o", 0.0, "white"),
    "load": ("v", 0.05, _COLOURS[3]),
}


def _axes(height: float, margins: tuple[float, float, float], words: Words) -> Axes:
    """`margins` are left, bottom and top, in inches; fixed, since fitting them is slow."""
    left, bottom, top = margins
    total = height + bottom + top
    axes = Figure((_WIDTH, total)).add_axes(
        (left / _WIDTH, bottom / total, 0.98 - left / _WIDTH, height / total)
    )
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=9)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: words.number(round(value, 9), "g")))
    return axes


def _legend(axes: Axes, handles: list[Line2D | Patch], columns: int) -> None:
    assert axes.figure
    legend = axes.figure.legend(
        handles=handles, loc="upper center", ncols=columns, frameon=False, fontsize=9
    )
    for text in legend.get_texts():
        text.set_parse_math(False)  # a label may be a user's name


def _concrete(axes: Axes, chart: Chart) -> None:
    for rings in chart.solids:
        for index, ring in enumerate(rings):
            axes.fill(
                *ring.T,
                facecolor="white" if index else "#ececec",
                edgecolor="#222222",
                linewidth=0.9,
            )
    for y, z, radius in chart.circles:
        axes.add_patch(Circle((y, z), radius, facecolor="#222222", zorder=4))
    for y, z, text in chart.notes:
        axes.update_datalim([(y, z)])
        axes.text(y, z, text, ha="center", va="center", fontsize=8, parse_math=False)


def _sketch(below: Axes, sketch: Sketch) -> None:
    box = below.get_position()
    assert isinstance(below.figure, Figure)
    rise = _SKETCH / below.figure.get_figheight()
    axes = below.figure.add_axes((box.x0, box.y1, box.width, rise), sharex=below)
    axes.set_axis_off()
    for ring, kind in sketch.solids:
        edge = "#bbbbbb" if kind == "absent" else "#222222"
        axes.fill(*ring.T, facecolor=_FILLS[kind], edgecolor=edge, linewidth=0.7)
    for line, new in sketch.lines:
        axes.plot(*line.T, color=_COLOURS[1 if new else 5], linewidth=1.1 if new else 0.5)
    for x, z, mark in sketch.marks:
        marker, offset, fill = _MARKS[mark]
        shifted = axes.transData + ScaledTranslation(0, offset, below.figure.dpi_scale_trans)
        axes.plot(x, z, marker, transform=shifted, markerfacecolor=fill, markeredgecolor="#222222")
    low, high = axes.dataLim.intervaly
    axes.set_ylim(low - 0.5 * (high - low), high + 0.4 * (high - low))


def _chart(chart: Chart, words: Words) -> Axes:
    named = [*(band.label for band in chart.bands), *(curve.label for curve in chart.curves)]
    labels = [words(label) for label in named if label]
    columns, height = int(np.clip(125 // (8 + max(map(len, labels), default=0)), 1, 6)), 2.3
    if chart.to_scale:
        wide, tall = np.ptp(np.vstack([rings[0] for rings in chart.solids]), axis=0)
        height = float(np.clip(8 * tall / wide + 0.2, 1, chart.tallest))
    above = 0.2 + 0.2 * -(-len(labels) // columns)
    height, above = (1.3, above + _SKETCH - 0.1) if chart.sketch else (height, above)
    axes = _axes(height, (0.95, 0.5, above), words)
    if chart.sketch:
        _sketch(axes, chart.sketch)
    scale, handles = units.factor(chart.unit), list[Line2D | Patch]()
    _concrete(axes, chart)
    for band in chart.bands:
        colour, edges = _COLOURS[band.colour % len(_COLOURS)], band.edges / scale
        axes.fill_between(band.x, edges[0], edges[1], color=colour, alpha=0.18, linewidth=0)
        axes.plot(
            band.x,
            edges.T,
            color=colour,
            linewidth=0.4 if chart.sketch else 0.6 if chart.solids else 1.2,
        )
        patch = Patch(facecolor=(colour, 0.18), edgecolor=colour, label=words(band.label))
        handles += [patch] if band.label else []
    for curve in chart.curves:
        (line,) = axes.plot(
            curve.x,
            curve.y / scale,
            "o" if curve.dots else "--" if curve.dashed else "-",
            color=_COLOURS[curve.colour % len(_COLOURS)],
            label=words(curve.label),
            linewidth=0.25 if curve.faint else 1.5,
            markersize=6 if len(curve.x) < 12 else 3,
        )
        handles += [line] if curve.label else []
    if not chart.solids:
        axes.grid(color="#e5e5e5")
        if chart.from_zero:
            axes.axhline(0, color="black", linewidth=0.6)
    axes.set(xlabel=chart.x_label, ylabel=chart.symbol + f" [{chart.unit}]" * bool(chart.unit))
    axes.set_aspect("equal" if chart.to_scale else "auto")
    axes.set_axisbelow(True)
    axes.yaxis.set_inverted(chart.downward)
    _legend(axes, handles, columns)
    return axes


def _load_plan(picture: LoadPlan, words: Words) -> Axes:
    plan, layout = picture.plan, picture.layout
    boxes = [
        np.array([w.x, w.y])
        + np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * [w.length / 2, w.width / 2]
        for w in layout.wheels
    ]
    shown = np.vstack([plan.outline, *boxes])
    margin = 0.02 * np.ptp(shown[:, 0])
    low, high = shown.min(axis=0) - margin, shown.max(axis=0) + margin
    axes = _axes(
        float(np.clip(8.2 * (high - low)[1] / (high - low)[0], 0.8, 3.2)), (0.6, 0.45, 0.35), words
    )
    handles: list[Line2D | Patch] = []
    pressures = sorted({round(patch.pressure, 9) for patch in layout.patches})
    for rank, pressure in enumerate(pressures):
        shade = _SHADES[min(rank, len(_SHADES) - 1)]
        areas = [p.vertices for p in layout.patches if round(p.pressure, 9) == pressure]
        axes.add_collection(PolyCollection(areas, facecolor=shade, edgecolor=shade, linewidth=0.3))
        handles.append(Patch(color=shade, label=f"{words.number(1000 * pressure, '.3g')} kN/m²"))
    axes.add_collection(
        LineCollection([plan.outline, *plan.supports], color="#222222", linewidth=0.9)
    )
    axes.add_collection(LineCollection(list(plan.markings), color="#777777", linewidth=0.6))
    below, _, _, above = plan.outline[:4]
    for lane in layout.lanes:
        y = np.array([lane.low, lane.high, (lane.low + lane.high) / 2])
        start, end = (
            np.interp(y, [below[1], above[1]], plan.outline[corners, 0])
            for corners in ([0, 3], [1, 2])
        )
        axes.hlines(y[:2], start[:2], end[:2], color="#444444", linewidth=0.6, linestyle="--")
        label = words.of("legend.lane", number=lane.number)
        axes.annotate(
            label,
            (end[2], y[2]),
            (-14, 0),
            textcoords="offset points",
            ha="right",
            va="center",
            fontsize=8,
        )
    if boxes:
        axes.add_collection(PolyCollection(boxes, color="black", zorder=3))
        handles.append(Patch(color="black", label=words.of("legend.wheel")))
    handles += axes.plot(
        *picture.point,
        "o",
        color=_COLOURS[1],
        markeredgecolor="white",
        zorder=4,
        label=words.of("legend.point"),
    )
    axes.set(
        xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect=1, xlabel="x [m]", ylabel="y [m]"
    )
    _legend(axes, handles, 6)
    return axes


def draw(picture: Chart | LoadPlan, words: Words, path: Path) -> None:
    axes = _chart(picture, words) if isinstance(picture, Chart) else _load_plan(picture, words)
    assert isinstance(axes.figure, Figure)
    axes.figure.savefig(path, dpi=_DPI)
