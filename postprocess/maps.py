"""Maps of a mesh by pyvista. Runs in a process of its own."""

import pickle
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv
from matplotlib import get_data_path
from matplotlib.ticker import MaxNLocator
from PIL import Image

from tablier.models import units
from tablier.models.arrays import Array
from tablier.postprocess import volumes
from tablier.postprocess.figures import Map, Rendered, Shell, Volume
from tablier.postprocess.words import Words, decimals_for

_WIDTH, _TALLEST, _LEGEND = 1400, 800, 105  # pixels
_FONT = str(Path(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))  # VTK's own has no Greek
_BLUE, _RED, _INK = "#2166ac", "#b2182b", "#222222"


def _segments(plotter: Any, ends: Array, colour: str, width: float) -> None:
    """`ends` is (segment, 2, xy)."""
    if len(ends):
        lines = pv.line_segments_from_points(
            np.pad(ends.reshape(-1, 2), ((0, 0), (0, 1)), constant_values=0.01).tolist()
        )
        plotter.add_mesh(lines, color=colour, line_width=width, lighting=False)


def _polylines(plotter: Any, shapes: list[Array], colour: str, width: float) -> None:
    pieces = [np.stack([shape[:-1], shape[1:]], axis=1) for shape in shapes]
    _segments(plotter, np.concatenate([np.zeros((0, 2, 2)), *pieces]), colour, width)


def _text(
    plotter: Any, text: str, pixel: tuple[float, float], anchor: str = "center", colour: str = _INK
) -> None:
    actor = pv.Text(text, position=pixel)
    actor.prop.set_font_file(_FONT)
    actor.prop.font_size, actor.prop.color = 19, colour
    actor.prop.justification_horizontal, actor.prop.justification_vertical = anchor, "center"
    plotter.add_actor(actor)


def _round_ticks(low: float, high: float, most: int) -> Array:
    return np.asarray(MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high))


def _colours(plotter: Any, mesh: Any, picture: Map | Shell, words: Words, height: int) -> None:
    """Bands between round values: blue below zero, red above."""
    from matplotlib import colormaps
    from matplotlib.colors import ListedColormap

    values = np.asarray(picture.values) / units.factor(picture.unit)
    low, high = float(values.min()), float(values.max())
    slack = 0.005 * max(-low, high)
    levels = _round_ticks(min(low + slack, 0), max(high - slack, 0, 1e-9 * (low >= 0)), 14)
    middles = (levels[:-1] + levels[1:]) / 2
    bands = colormaps["RdBu_r"](0.5 + 0.47 * middles / np.abs(middles).max())
    style = {"clim": levels[[0, -1]], "cmap": ListedColormap(bands), "n_colors": len(bands)}
    # Unlit, so that the colours are those of the scale.
    actor = plotter.add_mesh(mesh, scalars=values, show_scalar_bar=False, lighting=False, **style)
    bar = {"position_x": 0.15, "width": 0.7, "position_y": 34 / height, "height": 22 / height}
    scale = plotter.add_scalar_bar(
        title="", mapper=actor.mapper, n_labels=0, n_colors=len(bands), vertical=False, **bar
    )
    scale.SetBarRatio(1.0)
    scale.DrawTickLabelsOff()
    for level, x in zip(levels, np.linspace(0.15, 0.85, len(levels)), strict=True):
        _text(plotter, words.number(round(level, 12), "g"), (x * _WIDTH, 18))
    form = f".{decimals_for([low, high], 3)}f"
    extremes = f"min {words.number(low, form)}    max {words.number(high, form)}"
    _text(plotter, f"{picture.symbol} [{picture.unit}]", (0.15 * _WIDTH, 76), "left")
    extremes = (
        words.of("legend.clipped") if isinstance(picture, Map) and picture.clipped else extremes
    )
    _text(plotter, extremes, (0.85 * _WIDTH, 76), "right")


def _crosses(plotter: Any, picture: Map, words: Words) -> None:
    x, y, angle, *principal = np.asarray(picture.crosses).T
    centres, largest = np.column_stack([x, y]), max(float(np.abs(principal).max()), 1e-12)
    reach = 0.6 * np.sqrt(np.ptp(x) * np.ptp(y) / len(x))
    for values, turn in zip(principal, (angle, angle + np.pi / 2), strict=True):
        arms = (reach * values / largest)[:, None] * np.column_stack([np.cos(turn), np.sin(turn)])
        ends = np.stack([centres - arms, centres + arms], axis=1)
        _segments(plotter, ends[values > 0], _RED, 2.5)
        _segments(plotter, ends[values < 0], _BLUE, 2.5)
    longest = words.number(largest / units.factor(picture.unit), ".4g")
    _text(plotter, words.of("legend.crosses", value=longest, unit=picture.unit), (_WIDTH / 2, 60))


def _look_down(plotter: Any, picture: Map, words: Words) -> int:
    """Frames the plan over scales in metres, and returns the picture's height."""
    low, high = picture.plan.outline.min(axis=0), picture.plan.outline.max(axis=0)
    size = high - low
    per_metre = min((_WIDTH - 170) / size[0], (_TALLEST - _LEGEND - 80) / size[1])
    legend = _LEGEND if picture.unit else 0
    height = int(size[1] * per_metre) + legend + 95
    corner = np.array([(_WIDTH - size[0] * per_metre) / 2 + 10, legend + 50])
    centre = low + (np.array([_WIDTH, height]) / 2 - corner) / per_metre
    plotter.enable_parallel_projection()
    plotter.camera_position = [(*centre, 100), (*centre, 0), (0, 1, 0)]
    plotter.camera.parallel_scale = height / per_metre / 2
    gap, marks = 12 / per_metre, []
    for axis, most in ((0, 12), (1, max(int(size[1] * per_metre / 60), 2))):
        along, out = np.eye(2)[axis], -np.eye(2)[1 - axis]
        marks.append([low + gap * out, low + gap * out + size * along])
        for tick in _round_ticks(low[axis], high[axis], most):
            if low[axis] - 1e-9 <= tick <= high[axis] + 1e-9:
                foot = low + (tick - low[axis]) * along + gap * out
                marks.append([foot, foot + gap / 2 * out])
                pixel = corner + (foot - low) * per_metre + (12 if axis else 20) * out
                _text(
                    plotter,
                    words.number(round(tick, 9), "g"),
                    tuple(pixel),
                    ("center", "right")[axis],
                )
    _segments(plotter, np.array(marks), _INK, 1)
    _text(plotter, "x [m]", (corner[0] + size[0] * per_metre + 8, corner[1] - 12), "left")
    _text(plotter, f"{picture.plan.across} [m]", (corner[0] - 12, height - 14))
    return height


def _look_askew(plotter: Any, picture: Map) -> int:
    outline = picture.plan.outline
    centre, reach = (outline.min(axis=0) + outline.max(axis=0)) / 2, np.ptp(outline, axis=0)
    view = np.array([-0.25, -0.8, 0.55])
    right = np.cross([0, 0, 1], view)
    right /= np.linalg.norm(right)
    up = np.cross(view / np.linalg.norm(view), right)
    wide, tall = (np.ptp(outline @ axis[:2]) for axis in (right, up))
    tall += 0.12 * reach.max()
    per_metre = min((_WIDTH - 60) / wide, (_TALLEST - _LEGEND) / tall)
    height = int(tall * per_metre) + _LEGEND
    focus = np.r_[centre, -0.02 * reach.max()] - up * _LEGEND / 2 / per_metre
    plotter.enable_parallel_projection()
    plotter.camera_position = [tuple(focus + 3 * reach.max() * view), tuple(focus), (0, 0, 1)]
    plotter.camera.parallel_scale = height / per_metre / 2
    return height


def _trajectories(plotter: Any, picture: Map) -> None:
    from tablier.postprocess.trajectories import trajectories

    low, high = picture.points[[0, -1], :2]
    for greater, colour in ((False, _BLUE), (True, _RED)):
        lines = trajectories(np.asarray(picture.stresses), low, high, greater)
        _polylines(plotter, list(lines), colour, 1.6)


def _add_volume(plotter: Any, picture: Volume, words: Words) -> None:
    volumes.add(plotter, picture)
    for rank, level in enumerate(volumes.levels(picture)):
        text = f"> {words.number(level, 'g')} {picture.unit}"
        _text(plotter, text, (40 + 170 * rank, 30), "left", volumes.SHADES[rank][0])


def _add_shell(plotter: Any, picture: Shell, words: Words) -> None:
    """From above, and beside it turned over, so that every member shows."""
    points, height = (
        picture.points - (picture.points.min(axis=0) + picture.points.max(axis=0)) / 2,
        640,
    )
    view = np.array([-0.8, -1.0, 0.55])
    right = np.cross([0, 0, 1], view) / np.hypot(*view[:2])
    up = np.cross(view / np.linalg.norm(view), right)
    cos, sin = np.cos(picture.turn), np.sin(picture.turn)
    points = points @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    turned = points * [-1, 1, -1]
    wide, tall = (max(np.ptp(p @ axis) for p in (points, turned)) for axis in (right, up))
    pair = np.vstack([points - 0.54 * wide * right, turned + 0.54 * wide * right])
    quads = np.vstack([picture.quads, picture.quads + len(points)])
    mesh = pv.PolyData.from_regular_faces(pair.tolist(), quads.tolist())
    per_metre = min((_WIDTH - 40) / (2.1 * wide), (height - _LEGEND - 50) / tall)
    height = int(tall * per_metre) + _LEGEND + 50
    plotter.window_size = [_WIDTH, height]
    if picture.values is None:
        plotter.add_mesh(mesh, color="#f3f3f0", show_edges=True, edge_color="#9aa0a6", ambient=0.4)
    else:
        _colours(plotter, mesh, replace(picture, values=np.tile(picture.values, 2)), words, height)
    edges = mesh.extract_feature_edges(20, manifold_edges=False)
    plotter.add_mesh(edges, color=_INK, line_width=1.5, lighting=False)
    for share, key in ((0.25, "legend.from_above"), (0.75, "legend.turned_over")):
        _text(plotter, words.of(key), (share * _WIDTH, height - 14))
    focus = -up * (_LEGEND - 30) / 2 / per_metre
    plotter.enable_parallel_projection()
    plotter.camera_position = [tuple(focus + 5 * wide * view), tuple(focus), (0, 0, 1)]
    plotter.camera.parallel_scale = height / per_metre / 2


def _add_map(plotter: Any, picture: Map, words: Words) -> None:
    height = (
        _look_askew(plotter, picture) if picture.warped else _look_down(plotter, picture, words)
    )
    plotter.window_size = [_WIDTH, height]
    points = picture.points.copy()
    if picture.warped and picture.values is not None:
        size = np.ptp(points, axis=0).max()
        points[:, 2] = 0.04 * size * picture.values / max(np.abs(picture.values).max(), 1e-30)
    mesh = pv.PolyData.from_regular_faces(points.tolist(), picture.quads.tolist())
    if picture.values is not None:
        _colours(plotter, mesh, picture, words, height)
    else:
        meshed = picture.crosses is None and picture.stresses is None
        plotter.add_mesh(
            mesh, color="#f3f3f0", show_edges=meshed, edge_color="#9aa0a6", lighting=False
        )
    if picture.crosses is not None:
        _crosses(plotter, picture, words)
    if picture.stresses is not None:
        _trajectories(plotter, picture)
    _polylines(plotter, [picture.plan.outline], _INK, 1.5)
    _polylines(plotter, list(picture.plan.supports), _INK, picture.plan.support_width)


def draw(plotter: Any, picture: Rendered, words: Words, path: Path) -> None:
    plotter.suppress_rendering = True  # or each addition is rendered
    plotter.clear_actors()
    if isinstance(picture, Volume):
        _add_volume(plotter, picture, words)
    elif isinstance(picture, Shell):
        _add_shell(plotter, picture, words)
    else:
        _add_map(plotter, picture, words)
    plotter.reset_camera_clipping_range()
    plotter.suppress_rendering = False
    plotter.render()
    unfinished = path.with_suffix(".part")
    Image.fromarray(plotter.screenshot(return_img=True)).save(
        unfinished, format="png", compress_level=3
    )
    unfinished.replace(path)
    if not isinstance(picture, Volume) and picture.values is not None:
        plotter.remove_scalar_bar(render=False)


def main() -> None:
    maps, lang = pickle.load(sys.stdin.buffer)
    plotter: Any = pv.Plotter(off_screen=True)
    plotter.set_background("white")
    plotter.render_window.SetMultiSamples(4)
    for path, picture in maps.items():
        draw(plotter, picture, Words(lang), path)
    plotter.close()
