"""A section extruded along x, and held at its far end.

Coordinates are those of the section, then x: (y, z, x) for bricks, and (z, x) in plane stress.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tablier.fem.arrays import Array, Indices, Mask
from tablier.fem.engine.client import call
from tablier.fem.errors import AnalysisError
from tablier.fem.solid import shapes
from tablier.fem.solid.cells import Cells

_TOLERANCE = 1e-5  # of the loads, that the reactions may leave out of balance


@dataclass(frozen=True, eq=False)
class Traction:
    """A force, spread evenly over an area by points that each stand for a share of it."""

    places: Array
    shares: Array
    force: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Prism:
    section: Cells
    layers: Cells
    thickness: Array  # of each cell of the section; 1 for bricks
    present: Mask  # (layer, cell)
    modulus: float
    poisson: float
    mirror: float | None = None  # the y about which its mesh is symmetric

    @property
    def dimension(self) -> int:
        return self.section.dimension + 1

    @cached_property
    def mesh(self) -> tuple[Array, Indices]:
        """The nodes, and those of each element (layer, cell, node): −1 where it is absent."""
        (points, cells), (x, layers) = self.section.quadratic, self.layers.quadratic
        local = shapes.NODES[self.dimension]
        across = (
            (local[:, None, :-1] == shapes.NODES[self.dimension - 1]).all(axis=2).argmax(axis=1)
        )
        along = (local[:, -1:] == shapes.NODES[1][:, 0]).argmax(axis=1)
        keys = layers[:, None, along] * len(points) + cells[:, across]
        used = np.unique(keys[self.present])
        nodes = np.hstack([points[used % len(points)], x[used // len(points)]])
        return nodes, np.where(self.present[..., None], np.searchsorted(used, keys), -1)

    def nodal_forces(self, traction: Traction) -> Array:
        nodes, elements = self.mesh
        cell, across = self.section.locate(traction.places[:, :-1])
        layer, along = self.layers.locate(traction.places[:, -1:])
        # On a face that opens towards the lesser x, the element is the next one.
        after = ~self.present[layer, cell] & (along[:, 0] > 1 - 1e-6)
        layer, along = layer + after, np.where(after[:, None], -1, along)
        if (cell < 0).any() or (layer < 0).any() or not self.present[layer, cell].all():
            raise AnalysisError("A load lies off the mesh. Look at its place.")
        weights = shapes.values(np.hstack([across, along]), 2) * traction.shares[:, None]
        spread = np.bincount(elements[layer, cell].ravel(), weights.ravel(), len(nodes))
        return np.outer(spread / spread.sum(), traction.force)

    @cached_property
    def _terms(self) -> tuple[Array, Indices]:
        """A brick's stiffness is A l + B + C / l, so OpenSees is asked for three lengths.

        Gives (shape, term, freedom, freedom), and the shape of each cell.
        """
        corners = self.section.points[self.section.corners]
        offsets = (corners - corners[:, :1]).reshape(len(corners), -1)
        _, first, which = np.unique(
            offsets.round(11), axis=0, return_index=True, return_inverse=True
        )
        local, lengths = shapes.NODES[3], np.array([0.05, 0.2, 1.0])
        across = shapes.values(local[:, :2], 1) @ offsets[first].reshape(-1, 1, 4, 2)
        bricks = np.zeros((len(first), 3, len(local), 3))
        bricks[..., :2], bricks[..., 2] = across, np.outer(lengths, local[:, 2] / 2)
        found = call("probe_solid", bricks.reshape(-1, len(local), 3), self.modulus, self.poisson)
        fit = np.linalg.inv(lengths[:, None] ** [1, 0, -1])
        return fit @ found.reshape(len(first), 3, -1), which.ravel()

    def _by_dissection(
        self, own: Mask, elements: Indices, fixed: Mask, forces: Array
    ) -> tuple[Array, Array]:
        from tablier.fem.solid.dissection import Dissection

        (layer, cell), (terms, shape) = np.nonzero(own), self._terms
        powers = np.diff(self.layers.points, axis=0) ** [1, 0, -1]

        def stiffness(part: Indices) -> Array:
            return np.asarray(powers[layer[part], None] @ terms[shape[cell[part]]]).reshape(
                -1, 60, 60
            )

        centres = np.column_stack([self.section.centres[cell], layer]).astype(float)
        found = Dissection(elements, centres, stiffness, fixed).solve(forces)
        held = np.flatnonzero(fixed[elements].any(axis=(1, 2)))
        ends = stiffness(held) @ found[:, elements[held]].reshape(len(found), -1, 60, 1)
        reactions = (ends.reshape(len(found), -1, 20, 3) * fixed[elements[held]]).sum(axis=(1, 2))
        return found, reactions - (forces * fixed).sum(axis=1)

    def _solved(self, kept: Mask, held: Mask, forces: Array, direct: bool) -> Array:
        """On the elements whose nodes are all kept."""
        nodes, elements = self.mesh
        own = self.present & kept[elements].all(axis=-1)
        elements, fixed = (
            (np.cumsum(kept) - 1)[elements[own]],
            held | (nodes == nodes.max(axis=0))[:, -1:],
        )
        displacements, loaded = np.zeros(forces.shape), forces.any(axis=(1, 2))
        if not loaded.any():
            return displacements
        forces = forces[loaded][:, kept]
        if direct or self.dimension == 2:
            mesh = nodes[kept], elements, np.broadcast_to(self.thickness, own.shape)[own]
            found, reactions = call(
                "solve_solid", *mesh, self.modulus, self.poisson, fixed[kept], forces
            )
        else:
            found, reactions = self._by_dissection(own, elements, fixed[kept], forces)
        left = np.abs(reactions + forces.sum(axis=1)).max(axis=1)
        if not (left <= _TOLERANCE * np.abs(forces).sum(axis=(1, 2))).all():
            raise AnalysisError("The solid is out of balance. Look at its outline and its mesh.")
        displacements[np.ix_(loaded, kept)] = found
        return displacements

    def displacements(self, cases: Sequence[Sequence[Traction]], direct: bool = False) -> Array:
        """(case, node, direction). With a mirror, one half is solved under each symmetry.

        With `direct`, OpenSees solves the bricks as well as it gives their matrices.
        """
        nodes, _ = self.mesh
        forces = np.array([sum(map(self.nodal_forces, case), 0 * nodes) for case in cases])
        if self.mirror is None:
            return self._solved(
                np.ones(len(nodes), bool), np.zeros(nodes.shape, bool), forces, direct
            )
        from scipy.spatial import KDTree

        flip, offset = np.array([-1, 1, 1]), (nodes[:, 0] - self.mirror).round(8)
        image = KDTree(nodes).query(nodes * flip + [2 * self.mirror, 0, 0])[1]
        total, on_plane = np.zeros(forces.shape), (offset == 0)[:, None]
        for sign in (flip, -flip):
            part = (forces + sign * forces[:, image]) / np.where(on_plane, 4, 2)
            part[np.abs(part).max(axis=(1, 2)) < 1e-9 * np.abs(forces).max(axis=(1, 2))] = 0
            half = self._solved(offset >= 0, on_plane & (sign < 0), part, direct)
            total += half + sign * half[:, image] * ~on_plane
        return total
