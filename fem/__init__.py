"""Finite elements, with no knowledge of bridges or codes. Units: m, MN, MPa."""

from typing import TYPE_CHECKING

from tablier.fem.lazy import offered

__all__ = ["InfluenceSurfaces", "LoadCase", "ShellModel", "mesh_patch", "nodal_moments", "solve"]

if TYPE_CHECKING:
    from tablier.fem.meshing import mesh_patch
    from tablier.fem.model import LoadCase, ShellModel
    from tablier.fem.recovery import nodal_moments
    from tablier.fem.statics import solve
    from tablier.fem.surfaces import InfluenceSurfaces
else:
    _HOMES = ("surfaces", "model", "model", "meshing", "recovery", "statics")
    __getattr__ = offered(__name__, dict(zip(__all__, _HOMES, strict=True)))
