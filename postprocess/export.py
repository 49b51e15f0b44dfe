"""A model for other programs: a mesh in one of meshio's formats, or a script for OpenSeesPy."""

import contextlib
import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from tablier.fem.posed import Posed
from tablier.models.errors import InputError

# meshio would take .msh for ANSYS's.
_FORMATS = {".msh": "gmsh22"}


@dataclass(frozen=True)
class Exported:
    cases: Mapping[str, Callable[[], Posed]]  # by action; the first is the usual one
    remarks: Sequence[str] = ()  # how the model differs from what the study does


class Action(Protocol):
    @property
    def nominal(self) -> float: ...

    @property
    def bounds(self) -> tuple[float, float]: ...


def value_of(action: Action) -> float:
    """Its nominal value, or where it has none, the greater of its bounds."""
    return action.nominal or max(action.bounds, key=abs)


def write_mesh(posed: Posed, path: Path) -> None:
    """It is read back, since meshio drops the cells that a format lacks."""
    import meshio

    mesh, form = posed.mesh(), _FORMATS.get(path.suffix.casefold())
    counts = {block.type: len(block) for block in mesh.cells}
    if not path.name.casefold().endswith(tuple(meshio.extension_to_filetypes)):
        raise InputError(f"{path.name}: expected .py, or a format of meshio such as .vtu or .msh")
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            meshio.write(path, mesh, form)
            back = meshio.read(path, form and "gmsh")
        cause = "" if {k: len(v) for k, v in back.cells_dict.items()} == counts else "loses cells"
    except OSError:
        raise
    except ImportError as error:
        raise InputError(f"{path.name}: this format needs `pip install {error.name}`") from None
    except (Exception, SystemExit) as error:
        cause = f"says {error!r}"
    if cause:
        raise InputError(
            f"{path.name}: cannot hold this mesh of {' and '.join(counts)} (meshio {cause}); "
            ".vtu, .vtk and .msh can"
        )
