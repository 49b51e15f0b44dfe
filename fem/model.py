"""A shell model and its load cases, as plain arrays."""

from dataclasses import dataclass, field

import numpy as np

from tablier.fem.arrays import Array, Indices, Mask

UX, UY, UZ, RX, RY, RZ = range(6)


@dataclass(frozen=True, eq=False)
class Pad:
    """A vertical spring that pushes evenly on an area and leaves it free to turn.

    It acts on the weighted mean of its nodes' deflections. A bed of separate springs would
    clamp the plate as soon as it is stiff, which no bearing does.
    """

    nodes: Indices
    weights: Array  # they sum to one
    stiffness: float


@dataclass(frozen=True, eq=False)
class Beams:
    """Straight members, none of them upright, on rigid arms from the nodes of a shell."""

    ends: Indices = field(default_factory=lambda: np.zeros((0, 2), int))
    arms: Array = field(default_factory=lambda: np.zeros((0, 2, 3)))  # (beam, end, xyz)
    # The area, the inertias for sagging and for swaying, and the torsion constant.
    sections: Array = field(default_factory=lambda: np.zeros((0, 4)))

    @property
    def freedoms(self) -> Indices:
        return (6 * self.ends[:, :, None] + np.arange(6)).reshape(-1, 12)


@dataclass(frozen=True, eq=False, kw_only=True)
class ShellModel:
    """Linear elastic four-node shells."""

    nodes: Array  # (node, xyz)
    quads: Indices  # (element, corner), round the element in either sense
    thickness: Array  # (element,)
    modulus: float
    poisson: float
    fixed: Mask  # (node, freedom): ux, uy, uz, rx, ry, rz
    pads: tuple[Pad, ...] = ()
    beams: Beams = field(default_factory=Beams)

    @property
    def rigidity(self) -> Array:
        """The plate rigidity D of each element."""
        return self.modulus * self.thickness**3 / (12 * (1 - self.poisson**2))

    @property
    def freedoms(self) -> Indices:
        """The model's number for each of the 24 freedoms of each element."""
        return (6 * self.quads[:, :, None] + np.arange(6)).reshape(-1, 24)

    @property
    def joints(self) -> Indices:
        """The node at each corner of each element, then at each end of each beam."""
        return np.concatenate([self.quads.ravel(), self.beams.ends.ravel()])


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadCase:
    name: str
    forces: Array | None = None  # (node, freedom)
    imposed: Array | None = None  # (node, freedom): movement of the fixed freedoms
    pad_movements: Array | None = None  # (pad,): of each pad's base, upward
    curvature: Array | None = None  # (element,): if left free, sagging, alike in all directions


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    displacements: Array  # (node, freedom)
    reactions: Array  # (node, freedom), at the fixed freedoms
    pad_reactions: Array  # (pad,), upward
    end_forces: Array  # (element, corner, freedom): from the nodes on the element
    resultants: Array  # (element, Gauss point, nx ny nxy mx my mxy vx vy), see shell.py
    imbalance: float  # force and moment left over, as a share of those applied
    beam_forces: Array = field(default_factory=lambda: np.zeros((0, 2, 6)))  # as `end_forces`

    @property
    def joint_forces(self) -> Array:
        """In the order of the model's `joints`: (joint, freedom)."""
        return np.vstack([self.end_forces.reshape(-1, 6), self.beam_forces.reshape(-1, 6)])
