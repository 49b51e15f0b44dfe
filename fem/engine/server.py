"""The worker that holds OpenSees and gmsh."""

from collections.abc import Callable
from typing import Any

from tablier.fem.engine import frames, meshes, opensees, solids
from tablier.fem.engine.serving import serve


def _script(*arguments: Any) -> str:
    from tablier.fem.engine.scripts import script

    return script(*arguments)


_TASKS: dict[str, Callable[..., Any]] = {
    "mesh": meshes.mesh,
    "triangulate": meshes.triangulate,
    "quadrangulate": meshes.quadrangulate,
    "probe_solid": solids.probe,
    "solve_solid": solids.solve,
    "solve": opensees.solve,
    "solve_frame": frames.solve,
    "script": _script,
    "probe": opensees.probe,
    "probe_beams": opensees.probe_beams,
}


def main() -> None:
    serve(_TASKS)
