"""The frame of a deck, and the forces at its stations.

OpenSees gives the reactions and the displacements. The forces follow from the reactions by
statics, so a station need not be a node.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tablier.fem.arrays import Array, Indices, Sparse, sparse
from tablier.fem.frame import ALONG, TURN, UP, FrameCase, FrameModel, solve_frame
from tablier.models.beam.deck import BeamDeck
from tablier.models.beam.stations import Stations, mesh
from tablier.models.member import Tendons
from tablier.models.section.slices import Properties

AXIAL, MOMENT, SHEAR, TORQUE = range(4)  # compression, sagging, dM/dx, and the load left of y
_GAUSS = np.array([-1.0, 1.0]) / np.sqrt(3)


@dataclass(frozen=True, eq=False)
class Case:
    frame: FrameCase
    x: Array  # of the loads on the deck, rising
    loads: Array  # (point, 4): along x, up, the couple about z = 0 there, and the torque
    pier_weights: Array | float = 0.0


@dataclass(frozen=True, eq=False)
class Effects:
    """Of one load case."""

    forces: Array  # (N M V T, station)
    reactions: Array  # (along x, up, couple, torque; support), at the foot of any pier
    deflections: Array  # (station,)
    movements: Array  # (freedom, support), of the soffit
    imbalance: float

    @property
    def _arrays(self) -> tuple[Array, ...]:
        return self.forces, self.reactions, self.deflections, self.movements

    def __add__(self, other: "Effects") -> "Effects":
        a, b, c, d = (x + y for x, y in zip(self._arrays, other._arrays, strict=True))
        return Effects(a, b, c, d, max(self.imbalance, other.imbalance))

    def __mul__(self, factor: float) -> "Effects":
        a, b, c, d = (factor * values for values in self._arrays)
        return Effects(a, b, c, d, self.imbalance)

    def __sub__(self, other: "Effects") -> "Effects":
        return self + other * -1


def hermite(nodes: Array, x: Array, freedoms: int) -> Sparse:
    """From the displacements of nodes in a row to the deflection at each x, by Hermite's cubics."""
    member = np.searchsorted(nodes[1:-1], x)
    length = np.diff(nodes)[member]
    t = (x - nodes[member]) / length
    shapes = [
        (1 + 2 * t) * (1 - t) ** 2,
        length * t * (1 - t) ** 2,
        t**2 * (3 - 2 * t),
        length * t**2 * (t - 1),
    ]
    columns = 3 * member + np.array([[UP], [TURN], [3 + UP], [3 + TURN]])
    return sparse(np.array(shapes), np.arange(len(x)), columns, (len(x), freedoms))


class BeamModel:
    def __init__(
        self, deck: BeamDeck, stations: Stations, modulus: float, torsion: tuple[Array, float]
    ) -> None:
        """`torsion` is the constant of each of the deck's sections, and the y of its axis."""
        self.deck, self.stations, self.modulus = deck, stations, modulus
        self.nodes = mesh(deck)
        self.middles = (self.nodes[:-1] + self.nodes[1:]) / 2
        self.member_shapes, self.shape = deck.shape(self.middles), deck.shape(stations.probe)
        constants, self.shear_centre = torsion
        flexibility = np.diff(self.nodes) / deck.between(constants, self.middles)
        self._twist = np.r_[0, np.cumsum(flexibility)]
        self.seats = np.abs(self.nodes[:, None] - deck.support_x).argmin(axis=0)
        self.feet = self.seats.copy()
        self.frame = self._frame()

    def _frame(self) -> FrameModel:
        """Nodes lie on the soffit, with rigid arms up to each member's centroid."""
        deck, gross, count = self.deck, self.member_shapes.gross, len(self.nodes)
        sides = [deck.shape(self.nodes + nudge) for nudge in (-1e-7, 1e-7)]
        soffit = np.minimum(*(shape.low[:, 0] for shape in sides))
        nodes = np.column_stack([self.nodes, soffit]).tolist()
        members = np.column_stack([np.arange(count - 1), np.arange(1, count)])
        rise = (gross.centroid[:, None] - soffit[members]).tolist()
        ends, sections = members.tolist(), np.column_stack([gross.area, gross.inertia]).tolist()
        for index, (support, seat) in enumerate(zip(deck.supports, self.seats, strict=True)):
            if pier := support.pier:
                head = float(np.mean([shape.gross.centroid[seat] for shape in sides]))
                own, self.feet[index] = pier.outline.slices.gross, len(nodes)
                ends.append([len(nodes), seat])
                nodes.append([self.nodes[seat], head - pier.height])
                rise.append([0, head - soffit[seat]])
                sections.append([float(own.area), float(own.inertia)])
        held = np.zeros((len(nodes), 3))
        held[self.feet] = [support.stiffnesses for support in deck.supports]
        return FrameModel(
            nodes=np.array(nodes),
            members=np.array(ends),
            offsets=np.multiply.outer(np.round(rise, 12), [0, 1]),
            area=np.array(sections)[:, 0],
            inertia=np.array(sections)[:, 1],
            modulus=self.modulus,
            fixed=np.isinf(held),
            springs=np.where(np.isinf(held), 0, held),
        )

    def deflection_operator(self, x: Array) -> Sparse:
        return hermite(self.nodes, x, self.frame.fixed.size)

    def torque_shares(self, x: Array) -> Array:
        """What each support takes of a torque at each x: (support, x). None lets the deck twist."""
        at, ends = (
            np.interp(places, self.nodes, self._twist) for places in (x, self.deck.support_x)
        )
        return np.array([np.interp(at, ends, row) for row in np.eye(len(ends))])

    @cached_property
    def load_points(self) -> tuple[Array, Array]:
        """Gauss points between the stations, and the length of each."""
        x = np.unique(self.stations.x)
        half = np.diff(x)[:, None] / 2
        return (x[:-1, None] + half * (1 + _GAUSS)).ravel(), half.repeat(2)

    def _unloaded(self, case: FrameCase) -> Case:
        return Case(case, np.zeros(0), np.zeros((0, 4)))

    def weights(
        self, name: str, x: Array, y: Array | float | None, down: Array, piers: Array | float = 0.0
    ) -> Case:
        forces = (self.deflection_operator(x).T @ -down).reshape(-1, 3)
        torques = down * (0 if y is None else np.round(y - self.shear_centre, 9))
        loads = np.column_stack([0 * x, -down, 0 * x, -torques])
        return Case(FrameCase(name=name, forces=forces), x, loads, piers)

    def dragged(self, name: str) -> Case:
        """A unit force along the road, spread over its length."""
        shares, forces = np.diff(self.nodes) / np.ptp(self.nodes), np.zeros(self.frame.fixed.shape)
        deck = slice(0, len(self.nodes))
        forces[deck, ALONG] = (np.r_[0, shares] + np.r_[shares, 0]) / 2
        forces[deck, TURN] = -forces[deck, ALONG] * (self.deck.top - self.frame.nodes[deck, 1])
        loads = np.outer(shares, [1, 0, -self.deck.top, 0])
        return Case(FrameCase(name=name, forces=forces), self.middles, loads)

    def moved(self, name: str, support: int, freedom: int, movement: float) -> Case:
        imposed = np.zeros(self.frame.fixed.shape)
        imposed[self.feet[support], freedom] = movement
        return self._unloaded(FrameCase(name=name, imposed=imposed))

    def _deformed(self, name: str, of_deck: Array) -> Case:
        strains = np.zeros((len(self.frame.members), 3))
        strains[: len(of_deck)] = of_deck
        return self._unloaded(FrameCase(name=name, strains=strains))

    def strained(self, name: str, strain: float, curvature: Array | float) -> Case:
        """The deck would stretch and sag by so much if it were free."""
        length = np.diff(self.nodes)
        turn = curvature * length / 2
        return self._deformed(name, np.column_stack([strain * length, -turn, turn]))

    def kinked(self, name: str, x: float) -> Case:
        """The deck would take a unit sagging kink there, if it were free."""
        strains, member = np.zeros((len(self.middles), 3)), np.searchsorted(self.nodes[1:-1], x)
        t = (x - self.nodes[member]) / np.diff(self.nodes)[member]
        strains[member] = 0, t - 1, t
        return self._deformed(name, strains)

    def prestressed(self, name: str, tendons: Tendons, stress: Array, modulus: float) -> Case:
        """The nodal loads that do the same work as all that the tendons exert on the concrete.

        Anchors, curves, kinks and friction are in equilibrium with the tension on any cut, so
        those loads follow from the primary forces along each member. The reactions that they
        cause are the secondary ones.
        """
        run, force = np.diff(self.stations.x), tendons.area * stress
        sag = (tendons.slope[:-1] - tendons.slope[1:]) * run[:, None] / 8
        pulls, z = (np.array([v[:-1], (v[:-1] + v[1:]) / 2, v[1:]]) for v in (force, tendons.z))
        z[1] += sag
        axial, moment = (v.sum(axis=-1)[:, None] for v in (pulls, pulls * z))
        (strains,) = self.deformations(axial, moment, self.member_shapes.gross) / modulus
        return self._deformed(name, strains)

    @cached_property
    def _member_of(self) -> Indices:
        """Of each stretch between two stations."""
        x = self.stations.x
        return np.searchsorted(self.nodes[1:-1], (x[:-1] + x[1:]) / 2)

    @cached_property
    def _sums(self) -> Sparse:
        run = np.diff(self.stations.x)
        return sparse(run, np.arange(len(run)), self._member_of, (len(run), len(self.middles)))

    def integral(self, between: Array) -> Array:
        """Along each member, of values between the stations (..., stretch)."""
        flat = between.reshape(-1, between.shape[-1]) @ self._sums
        return np.asarray(flat).reshape(*between.shape[:-1], -1)

    def deformations(self, axial: Array, moment: Array, own: Properties) -> Array:
        """Of members with these stiffnesses, by Simpson's rule: (channel, member, 3).

        N and M about z = 0 are (start middle end, channel, stretch between stations).
        """
        x, member = self.stations.x, self._member_of
        places = x[:-1] + np.outer([0, 0.5, 1], np.diff(x)) - self.nodes[member]
        t, bending = (
            (places / np.diff(self.nodes)[member])[:, None],
            moment - axial * own.centroid[member],
        )
        parts = ((-axial, own.area), (bending * (t - 1), own.inertia), (bending * t, own.inertia))
        return np.stack(
            [self.integral((v[0] + 4 * v[1] + v[2]) / 6) / by for v, by in parts], axis=-1
        )

    def forces_of(self, x: Array, loads: Array, stations: Indices | slice = slice(None)) -> Array:
        """N, M, V and T (4, station, ...) from all that stands to the left: (point, 4, ...)."""
        along, up, couple, torque = np.moveaxis(loads, 1, 0)
        columns = (slice(None),) + (None,) * (along.ndim - 1)
        running = np.cumsum([along, up, couple + up * x[columns], torque], axis=1)
        running = np.concatenate([np.zeros((4, 1, *along.shape[1:])), running], axis=1)
        axial, shear, turning, twisting = running[
            :, np.searchsorted(x, self.stations.probe[stations])
        ]
        at, level = self.stations.x[stations][columns], self.shape.gross.centroid[stations][columns]
        return np.array([axial, shear * at - axial * level - turning, shear, twisting])

    def reaction_forces(self, reactions: Array, stations: Indices | slice = slice(None)) -> Array:
        """The part of the forces that comes from reactions (4, support, ...)."""
        levels = self.frame.nodes[self.feet, 1].reshape(-1, *[1] * (reactions.ndim - 2))
        moved = reactions.copy()
        moved[TURN] -= levels * reactions[ALONG]
        return self.forces_of(self.deck.support_x, np.moveaxis(moved, 0, 1), stations)

    def displacements(self, cases: Sequence[Case]) -> Array:
        """(freedom of the frame, case)."""
        solutions = solve_frame(self.frame, [case.frame for case in cases])
        return np.column_stack([solution.displacements.ravel() for solution in solutions])

    def solve(self, cases: Sequence[Case], modulus: float | None = None) -> list[Effects]:
        frame = replace(self.frame, modulus=modulus or self.modulus)
        deflection, found = self.deflection_operator(self.stations.x), []
        for case, solved in zip(cases, solve_frame(frame, [c.frame for c in cases]), strict=True):
            torques = -self.torque_shares(case.x) @ case.loads[:, 3]
            reactions = np.vstack([solved.reactions[self.feet].T, torques])
            forces = self.reaction_forces(reactions) + self.forces_of(case.x, case.loads)
            reactions[UP] += case.pier_weights
            moved = deflection @ solved.displacements.ravel(), solved.displacements[self.seats].T
            found.append(Effects(forces, reactions, *moved, solved.imbalance))
        return found
