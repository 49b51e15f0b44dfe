"""Meshes by gmsh. Runs in the worker."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from tablier.fem.arrays import Array, Indices
from tablier.fem.errors import AnalysisError
from tablier.fem.solid.meshing import Face


@functools.cache
def _gmsh() -> Any:
    try:
        import gmsh

        gmsh.initialize(interruptible=False, readConfigFiles=False)
    except Exception as error:
        raise AnalysisError(
            f"gmsh cannot be loaded: {error}. Even without a screen it needs system libraries; on "
            "Debian or Ubuntu install libglu1-mesa libgl1 libxrender1 libxcursor1 libxfixes3 "
            "libxft2 libxinerama1 libfontconfig1 libgomp1."
        ) from error
    gmsh.option.setNumber("General.Terminal", 0)
    return gmsh


def _read(gmsh: Any, element_type: int, node_count: int) -> tuple[Array, Indices]:
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    index = np.zeros(int(tags.max()) + 1, dtype=int)
    index[tags] = np.arange(len(tags))
    _, elements = gmsh.model.mesh.getElementsByType(element_type)
    return np.array(coordinates).reshape(-1, 3), index[elements].reshape(-1, node_count)


def mesh(corners: Array, along: list[int], across: list[int]) -> tuple[Array, Indices]:
    """Mesh the blocks between a lattice of corners (i, j, xy). Gives nodes and quadrilaterals."""
    gmsh = _gmsh()
    gmsh.clear()
    geo = gmsh.model.geo
    points = {ij: geo.addPoint(*corners[ij], 0) for ij in np.ndindex(corners.shape[:2])}

    def line(start: tuple[int, ...], end: tuple[int, ...], divisions: int) -> int:
        tag: int = geo.addLine(points[start], points[end])
        geo.mesh.setTransfiniteCurve(tag, divisions + 1)
        return tag

    lengthwise = {(i, j): line((i, j), (i + 1, j), along[i]) for i, j in points if i < len(along)}
    crosswise = {(i, j): line((i, j), (i, j + 1), across[j]) for i, j in points if j < len(across)}
    for i, j in np.ndindex(len(along), len(across)):
        sides = [lengthwise[i, j], crosswise[i + 1, j], -lengthwise[i, j + 1], -crosswise[i, j]]
        surface = geo.addPlaneSurface([geo.addCurveLoop(sides)])
        ends = [points[i, j], points[i + 1, j], points[i + 1, j + 1], points[i, j + 1]]
        geo.mesh.setTransfiniteSurface(surface, cornerTags=ends)
        geo.mesh.setRecombine(2, surface)
    geo.synchronize()
    gmsh.model.mesh.generate(2)
    return _read(gmsh, 3, 4)


def triangulate(rings: list[Array], size: float) -> tuple[Array, Indices]:
    """Six-node triangles on a polygon with voids: corners, then the middles of the sides."""
    gmsh = _gmsh()
    gmsh.clear()
    geo, loops = gmsh.model.geo, []
    for ring in rings:
        points = [geo.addPoint(y, z, 0, size) for y, z in ring.tolist()]
        sides = zip(points, points[1:] + points[:1], strict=True)
        loops.append(geo.addCurveLoop([geo.addLine(a, b) for a, b in sides]))
    geo.addPlaneSurface(loops)
    geo.synchronize()
    gmsh.model.mesh.generate(2)
    gmsh.model.mesh.setOrder(2)
    nodes, triangles = _read(gmsh, 9, 6)
    return nodes[:, :2], triangles


def _add_faces(geo: Any, faces: Sequence[Face]) -> None:
    """Each side of a ring is one element long."""
    point = functools.cache(lambda y, z: geo.addPoint(y, z, 0))
    line = functools.cache(geo.addLine)
    for face in faces:
        loops, tags = [], [[point(*vertex) for vertex in ring.tolist()] for ring in face.rings]
        for ring in tags:
            sides = zip(ring, ring[1:] + ring[:1], strict=True)
            lines = [line(a, b) if a < b else -line(b, a) for a, b in sides]
            for tag in lines:
                geo.mesh.setTransfiniteCurve(abs(tag), 2)
            loops.append(geo.addCurveLoop(lines))
        surface = geo.addPlaneSurface(loops)
        if face.corners:
            geo.mesh.setTransfiniteSurface(surface, cornerTags=[tags[0][n] for n in face.corners])
    geo.synchronize()


def quadrangulate(faces: Sequence[Face], split: bool) -> Array:
    """The corners of each element. Splitting them all in the end leaves no triangle."""
    gmsh = _gmsh()
    gmsh.clear()
    _add_faces(gmsh.model.geo, faces)
    options: dict[str, float] = {
        "RecombineAll": 1,
        "RecombinationAlgorithm": 0,
        "SubdivisionAlgorithm": int(split),
    }
    options |= {"RecombineMinimumQuality": 0.3, "Smoothing": 3 * split}
    usual = {name: gmsh.option.getNumber(f"Mesh.{name}") for name in options}
    try:
        for name, value in options.items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
        gmsh.model.mesh.generate(2)
    finally:
        for name, value in usual.items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
    nodes, quads = _read(gmsh, 3, 4)
    return nodes[quads, :2]
