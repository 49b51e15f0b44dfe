"""Draws every picture. pyvista runs apart, because it can crash where nothing can render."""

import pickle
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

from tablier.fem.engine.client import python_command
from tablier.models.phrase import Phrase
from tablier.postprocess.figures import Picture, Rendered
from tablier.postprocess.words import Words

_PATIENCE = 300  # seconds


def last_line(log: bytes) -> str:
    return (log.decode(errors="replace").strip().splitlines() or [""])[-1][-200:]


def _draw_diagrams(pictures: Mapping[str, Picture], words: Words, folder: Path) -> None:
    from tablier.postprocess import diagrams

    for name, picture in pictures.items():
        if not isinstance(picture, Rendered):
            diagrams.draw(picture, words, folder / f"{name}.png")


def draw_all(pictures: Mapping[str, Picture], words: Words, folder: Path) -> list[Phrase]:
    """Writes name.png for each, and returns warnings for what could not be drawn."""
    folder.mkdir()
    maps = {folder / f"{name}.png": p for name, p in pictures.items() if isinstance(p, Rendered)}
    if not maps:
        _draw_diagrams(pictures, words, folder)
        return []
    with tempfile.TemporaryFile() as request, tempfile.TemporaryFile() as log:
        pickle.dump((maps, words.lang), request)
        request.seek(0)
        command = python_command("tablier.postprocess.maps")
        renderer = subprocess.Popen(command, stdin=request, stdout=log, stderr=log)
        try:
            _draw_diagrams(pictures, words, folder)
            renderer.wait(_PATIENCE)
        except subprocess.TimeoutExpired:
            pass
        finally:
            renderer.kill()
            renderer.wait()
        for unfinished in folder.glob("*.part"):
            unfinished.unlink()
        if all(path.exists() for path in maps):
            return []
        log.seek(0)
        return [
            Phrase("warning.no_rendering", status=renderer.returncode, said=last_line(log.read()))
        ]
