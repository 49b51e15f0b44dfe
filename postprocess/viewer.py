"""An interactive window on the VTU files of a results folder."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from tablier.fem.engine.client import python_command
from tablier.fem.errors import AnalysisError
from tablier.models.errors import InputError
from tablier.postprocess.pictures import last_line

_HELP = "Left, Right: field    Up, Down: action    W, S: wireframe, surface    Q: quit"


def list_fields(folder: Path, wanted: str) -> list[tuple[Path, str]]:
    import pyvista as pv

    paths = sorted(folder.glob("*.vtu"))
    names = [(path, name) for path in paths for name in pv.get_reader(path).point_array_names]  # type: ignore[no-untyped-call]
    if not names:
        raise InputError(f"{folder}: holds no results on a mesh; `tablier run` writes them")
    fields = [(path, name) for path, name in names if wanted.casefold() in name.casefold()]
    if not fields:
        raise InputError(
            f"--field {wanted}: no field of {folder} is so named; one is '{names[0][1]}'"
        )
    return fields


class Browser:
    """Shows one field at a time."""

    def __init__(self, plotter: Any, fields: list[tuple[Path, str]]) -> None:
        import pyvista as pv

        self._plotter, self._fields, self.index = plotter, fields, 0
        self._meshes = {path: pv.read(path) for path in {path for path, _ in fields}}
        plotter.add_text(_HELP, position="upper_right", font_size=8)
        for key, step in (("Right", 1), ("Left", -1), ("Down", 1), ("Up", -1)):
            move = self.step if key in ("Right", "Left") else self.step_action
            plotter.clear_events_for_key(key)
            plotter.add_key_event(key, lambda move=move, step=step: move(step))
        self.step(0)
        if next(iter(self._meshes.values())).points[:, 2].any():  # a solid, seen from its plates
            plotter.view_vector((-1, -0.8, 0.5))
        else:
            plotter.view_xy()
        plotter.camera.zoom(1.3)

    def step_action(self, step: int) -> None:
        actions = [name.rpartition(": ")[0] for _, name in self._fields]
        order = list(dict.fromkeys(actions))
        target = order[(order.index(actions[self.index]) + step) % len(order)]
        self.step(actions.index(target) - self.index)

    def step(self, step: int) -> None:
        self.index = (self.index + step) % len(self._fields)
        path, name = self._fields[self.index]
        for title in list(self._plotter.scalar_bars.keys()):
            self._plotter.remove_scalar_bar(title, render=False)
        self._plotter.add_text(name, name="field", font_size=12)
        bar = {"title": " ", "position_x": 0.2, "fmt": "%.4g"}
        self._plotter.add_mesh(
            self._meshes[path],
            scalars=name,
            name="deck",
            reset_camera=False,
            lighting=False,
            scalar_bar_args=bar,
        )


def open_window(folder: Path, wanted: str) -> None:
    """The window has its own process, since a broken display can crash it."""
    list_fields(folder, wanted)
    advice = f"The files {folder / '*.vtu'} also open in ParaView."
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ):
        raise AnalysisError(f"There is no screen to open a window on. {advice}")
    command = [*python_command(__name__), str(folder), wanted]
    window = subprocess.run(command, stderr=subprocess.PIPE, check=False)
    if window.returncode:
        raise AnalysisError(f"The window failed ({last_line(window.stderr)}). {advice}")


def main() -> None:
    import pyvista as pv

    plotter = pv.Plotter(title=f"Tablier: {sys.argv[1]}", window_size=[1280, 720])
    Browser(plotter, list_fields(Path(sys.argv[1]), sys.argv[2]))
    plotter.show()
