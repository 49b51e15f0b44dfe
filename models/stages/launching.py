"""A deck pushed towards the greater x, behind a nose: its forces over all its positions.

The supports are level and the deck is cast straight, so no position depends on those before it.
Behind the first abutment it rests on evenly spaced supports.
"""

from dataclasses import dataclass

import numpy as np

from tablier.fem.arrays import Array
from tablier.fem.frame import ALONG, UP, FrameCase, FrameModel, solve_frame
from tablier.models.beam.model import hermite
from tablier.models.stages.frame import Site

_DIVISIONS = 16  # of the longest span: between the positions solved, and between nodes
_SHORT = 0.02  # by which an end is off a support, as it reaches it or leaves it


@dataclass(frozen=True)
class Launching:
    nose: float
    nose_weight: float  # per metre
    nose_stiffness: float  # EI, over the deck's
    yard_spacing: float
    props: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Launch:
    forces: Array  # (case, least or greatest, M or V, station)
    supports: Array  # their x, from the first abutment on
    reactions: Array  # (case, least or greatest, support), while they bear the deck or its nose
    positions: int


class Launcher:
    """A topping comes after the launching, so it is the girder that bends."""

    def __init__(self, site: Site, launching: Launching) -> None:
        self._site, self._launching, deck = site, launching, site.model.deck
        self._rear, self._front = deck.ends
        self._tip, self._travel = self._front + launching.nose, self._front
        count = int(np.ceil((self._travel - self._rear) / launching.yard_spacing))
        yard = -launching.yard_spacing * np.arange(count, 0, -1)
        self._supports = np.unique(np.r_[yard, deck.support_x, launching.props])
        self._step = max(deck.spans) / _DIVISIONS
        self._gross = deck.girder(site.model.middles).gross

    def _positions(self) -> Array:
        """The distance that is left to go: even steps, and each side of every change of support."""
        landing, leaving = self._tip - self._supports, self._rear - self._supports
        changes = np.r_[landing, leaving]
        even = np.linspace(0, self._travel, int(np.ceil(self._travel / self._step)) + 1)[1:]
        even = even[np.abs(even[:, None] - changes).min(axis=1) > 2 * _SHORT]
        found = np.unique(np.r_[0, even, changes - _SHORT, changes + _SHORT].round(6))
        return np.asarray(found[(found >= 0) & (found <= self._travel)])

    def _reactions(self, left: float, x: Array, weights: Array, curvatures: Array) -> Array:
        """(case, support). `curvatures` are at the points x, each times its length."""
        model, under = self._site.model, self._supports + left
        bearing = (under >= self._rear) & (under <= self._tip)
        fixed = np.unique(np.r_[under[bearing], self._rear, self._tip].round(9))
        free = np.r_[np.arange(self._front, self._rear, -self._step)]
        nodes = np.sort(np.r_[fixed, free[np.abs(free[:, None] - fixed).min(axis=1) > 0.1]])
        middles = (nodes[:-1] + nodes[1:]) / 2
        gross = self._gross[np.searchsorted(model.nodes[1:-1], middles)]
        seats, held = np.searchsorted(nodes, under[bearing] - 1e-6), np.zeros((len(nodes), 3), bool)
        held[seats, UP] = held[seats[0], ALONG] = True
        frame = FrameModel(
            nodes=np.column_stack([nodes, 0 * nodes]),
            members=np.add.outer(np.arange(len(middles)), np.arange(2)),
            offsets=np.zeros((len(middles), 2, 2)),
            area=gross.area,
            inertia=gross.inertia
            * np.where(middles > self._front, self._launching.nose_stiffness, 1),
            modulus=model.modulus,
            fixed=held,
            springs=np.zeros(held.shape),
        )
        member = np.searchsorted(nodes[1:-1], x)
        t, operator = (x - nodes[member]) / np.diff(nodes)[member], hermite(nodes, x, held.size)
        cases = []
        for down, bent in zip(weights, curvatures, strict=True):
            turns = [np.bincount(member, bent * share, len(middles)) for share in (0, t - 1, t)]
            forces = (operator.T @ -down).reshape(-1, 3)
            cases.append(FrameCase(name="launching", forces=forces, strains=np.column_stack(turns)))
        found = np.full((len(cases), len(under)), np.nan)
        found[:, bearing] = [
            solution.reactions[seats, UP] for solution in solve_frame(frame, cases)
        ]
        return found

    def run(self, weights: Array, curvatures: Array) -> Launch:
        """Both are (case, point of the site); the nose's weight goes with the first case.

        The reactions are interpolated to every position that puts a station over a support.
        """
        site, model, launching = self._site, self._site.model, self._launching
        on_nose = self._front + launching.nose * (np.arange(60) + 0.5) / 60
        x, padded = np.r_[site.x, on_nose], ((0, 0), (0, len(on_nose)))
        loads, bent = np.pad(weights, padded), np.pad(curvatures * site.lengths, padded)
        loads[0, len(site.x) :] = launching.nose_weight * launching.nose / len(on_nose)
        solved = self._positions()
        reactions = np.array([self._reactions(left, x, loads, bent) for left in solved.tolist()])
        known, at = np.nan_to_num(reactions), model.stations.x
        own = model.forces_of(site.x, -weights.T[:, None] * np.eye(4)[UP][:, None])[1:3]
        forces = np.zeros((len(weights), 2, 2, len(at)))
        for station, place in enumerate(at.tolist()):
            over = (place - self._supports)[:, None] + [-1e-6, 1e-6]
            left = np.r_[solved, over[(over > 0) & (over < self._travel)]]
            before = np.clip(np.searchsorted(solved, left) - 1, 0, len(solved) - 2)
            share = ((left - solved[before]) / np.diff(solved)[before])[:, None, None]
            changing = (np.isnan(reactions[before]) != np.isnan(reactions[before + 1])).any(
                axis=(1, 2)
            )
            share[changing] = share[changing].round()
            left = solved[before] + share.ravel() * np.diff(solved)[before]
            held = known[before] + share * (known[before + 1] - known[before])
            arms = place - self._supports - left[:, None]
            inside = model.stations.probe[station] - place + arms > 0
            found = np.array([np.einsum("pcs,ps->pc", held, v * inside) for v in (arms, 1)])
            found += own[:, None, station]
            forces[..., station] = np.array([found.min(axis=1), found.max(axis=1)]).transpose(
                2, 0, 1
            )
        told = reactions[:, :, self._supports >= 0]
        extremes = np.stack([np.nanmin(told, axis=0), np.nanmax(told, axis=0)], axis=1)
        return Launch(forces, self._supports[self._supports >= 0], extremes, len(solved))
