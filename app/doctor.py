"""Tries each engine on a small problem whose answer is known."""

import sys
import tempfile
from collections.abc import Callable, Iterator
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from tablier.fem.errors import AnalysisError

_FOR_RENDERING = (
    "On Debian or Ubuntu: apt install libegl1 libgl1-mesa-dri. Elsewhere, update the graphics "
    "driver. Until then, notes come without their maps."
)


class Diagnosis(NamedTuple):
    part: str
    fault: str  # with its fix; none if it works


def _require(works: object, fault: str) -> None:
    if not works:
        raise AnalysisError(fault)


def _opensees() -> None:
    from tablier.models.blocks import crossing

    # Two equal spans, by the three-moment equation.
    share = crossing([10, 10], [(0, 1)], 5).reactions[1, 1]
    _require(abs(share - 11 / 16) < 1e-9, "It gives a wrong answer. Reinstall it with pip.")


def _gmsh() -> None:
    from tablier.fem.meshing import mesh_patch

    nodes, quads = mesh_patch([(0, 0), (2, 0), (2, 1), (0, 1)], (4, 2))
    _require((len(nodes), len(quads)) == (15, 8), "It gives a wrong mesh. Reinstall it with pip.")


def _draws(in_space: bool) -> None:
    import numpy as np
    from PIL import Image

    from tablier.models.phrase import Phrase
    from tablier.postprocess.figures import Chart, Shell
    from tablier.postprocess.pictures import draw_all
    from tablier.postprocess.words import Words

    points, caption = (
        np.array([(0.0, 0, 0), (2, 0, 0), (2, 1, 0), (0, 1, 0)]),
        Phrase("picture.mesh"),
    )
    shell = Shell(caption=caption, points=points, quads=np.arange(4)[None], values=points[:, 0])
    picture = shell if in_space else Chart.drawing(caption, "xy", [[points[:, :2]]])
    with tempfile.TemporaryDirectory() as name:
        for warning in draw_all({"trial": picture}, Words("en"), Path(name, "pictures")):
            told = dict(warning.values)
            raise AnalysisError(f"Status {told['status']}: {told['said']} {_FOR_RENDERING}")
        with Image.open(Path(name, "pictures", "trial.png")) as image:
            _require(np.ptp(np.asarray(image.convert("L"))) > 50, f"It is blank. {_FOR_RENDERING}")


_TRIALS: dict[str, Callable[[], None]] = {
    "openseespy": _opensees,
    "gmsh": _gmsh,
    "matplotlib": lambda: _draws(False),
    "pyvista": lambda: _draws(True),
}


def _named(package: str) -> str | None:
    try:
        return f"{package} {metadata.version(package)}"
    except metadata.PackageNotFoundError:
        return None


def diagnoses() -> Iterator[Diagnosis]:
    for package, trial in _TRIALS.items():
        fault = ""
        try:
            trial()
        except AnalysisError as error:
            fault = str(error)
        except Exception as error:
            fault = f"{error!r}. Reinstall Tablier with pip, in a new virtual environment."
        yield Diagnosis(_named(package) or package, fault)


def installed() -> str:
    extras = [
        _named(package) or f"no {package} (the extra [{extra}])"
        for package, extra in (("pandas", "pandas"), ("distributed", "dask"))
    ]
    python = f"Python {sys.version.split()[0]} on {sys.platform}"
    return f"{_named('tablier')}, {python}. Optional: {', '.join(extras)}."
