"""The shell of a deck's plates and diaphragms, and the responses that are read from it."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from tablier.fem.arrays import Array, Indices, Sparse, sparse
from tablier.fem.cuts import Cuts, SidedGrid
from tablier.fem.frame import ALONG, TURN, UP, FrameCase, FrameModel, solve_frame
from tablier.fem.grid import DeckGrid
from tablier.fem.meshing import lattice_quads
from tablier.fem.model import RX, UX, UY, UZ, Pad, ShellModel
from tablier.models.beam.deck import BeamDeck
from tablier.models.folded.section import Plates, Template, plates
from tablier.models.materials import ElasticMaterial
from tablier.models.slab.mesh import Division, refined

_RIGID = 1e6
_LONGER = 1.25  # an element along the deck, than across it


@dataclass(frozen=True, eq=False)
class Folding:
    deck: BeamDeck
    size: float
    diaphragms: Array  # their x, the supports included
    diaphragm: float  # their thickness

    @cached_property
    def template(self) -> Template:
        return Template.of(list(self.deck.named_outlines.values()), self.size)

    @property
    def midspans(self) -> Array:
        return (self.deck.support_x[:-1] + self.deck.support_x[1:]) / 2

    @cached_property
    def along(self) -> Division:
        """Nearly even: a long element of a web locks in shear, and a change of length would show
        in the stresses as if it were shear lag."""
        deck, step = self.deck, _LONGER * self.size
        needed = np.r_[deck.ends, self.diaphragms].round(9).tolist()
        tenths = deck.support_x[:-1, None] + np.outer(deck.spans, np.arange(11) / 10)
        wished = np.r_[tenths.ravel(), [section.x for section in deck.sections]].round(9).tolist()
        return refined(needed, wished, np.zeros((0, 2)), (step, step))

    @property
    def node_count(self) -> int:
        return (self.along.total + 1) * self.template.size


class FoldedModel:
    """Nodes are numbered section by section; those inside the diaphragms come last."""

    def __init__(self, folding: Folding, material: ElasticMaterial) -> None:
        self.folding, self.template, self.x = folding, folding.template, folding.along.nodes
        template, x = self.template, self.x
        self.lattice = np.arange(len(x) * template.size).reshape(len(x), -1)
        sides = [np.array([p.points for p in self._plates(x + nudge)]) for nudge in (-1e-7, 1e-7)]
        self.sections = np.mean(sides, axis=0).round(9)  # (column, node, yz)
        self.middles = self._plates((x[:-1] + x[1:]) / 2)
        nodes = np.dstack([x[:, None] + 0 * self.lattice, self.sections]).reshape(-1, 3)
        first, second = template.strips.T
        quads = np.stack(
            [
                self.lattice[a, b]
                for a, b in (
                    (np.s_[:-1], first),
                    (np.s_[1:], first),
                    (np.s_[1:], second),
                    (np.s_[:-1], second),
                )
            ],
            axis=-1,
        )
        self.swept = quads.shape[0] * quads.shape[1]
        nodes, inner = self._diaphragms(nodes)
        thickness = np.ravel([p.thickness for p in self.middles]).round(9)
        feet, deck = template.webs[0, -1], folding.deck
        fixed, seats = np.zeros((len(nodes), 6), bool), self.lattice[self.columns(deck.support_x)]
        fixed[seats[0, feet], [UX, UY]] = fixed[seats[-1, feet], UY] = True
        # A bearing holds its whole web, so that it does not sink into it as a point would.
        weights = np.r_[0.5, np.ones(template.levels - 1), 0.5] / template.levels
        self.shell = ShellModel(
            nodes=nodes,
            quads=np.vstack([quads.reshape(-1, 4), *inner]),
            thickness=np.r_[thickness, np.full(sum(map(len, inner)), folding.diaphragm)],
            modulus=material.modulus,
            poisson=material.poisson,
            fixed=fixed,
            pads=tuple(
                Pad(seat[web], weights, min(support.vertical / len(template.heads), _RIGID))
                for seat, support in zip(seats, deck.supports, strict=True)
                for web in template.webs
            ),
        )
        top = DeckGrid(x[:, None].repeat(len(template.y), axis=1), template.y)
        self.sided = SidedGrid(top, self.lattice[:, : len(template.y)].ravel())

    def _plates(self, x: Array) -> list[Plates]:
        outlines, which = self.folding.deck.outlines(x)
        found = [plates(self.template, outline) for outline in outlines]
        return [found[index] for index in which.tolist()]

    def columns(self, x: Array) -> Indices:
        return np.asarray(np.abs(self.x[:, None] - x).argmin(axis=0))

    def _diaphragms(self, nodes: Array) -> tuple[Array, list[Indices]]:
        template, quads = self.template, []
        for own in self.lattice[self.columns(self.folding.diaphragms)]:
            for left, right in pairwise(template.webs):
                cell = np.full((right[0] - left[0] + 1, len(left)), -1)
                cell[0], cell[-1], cell[:, 0] = own[left], own[right], own[left[0] : right[0] + 1]
                if template.closed:
                    cell[:, -1] = own[
                        template.bottom[np.arange(left[0], right[0] + 1) - template.heads[0]]
                    ]
                new, places = cell < 0, np.linspace(nodes[own[left]], nodes[own[right]], len(cell))
                cell[new] = len(nodes) + np.arange(new.sum())
                nodes = np.vstack([nodes, places[new]])
                quads.append(cell.ravel()[lattice_quads(*cell.shape)])
        return nodes, quads

    @cached_property
    def cuts(self) -> Cuts:
        """Through each web with its slabs, all about the section's centroid."""
        template, shell, count = self.template, self.shell, len(self.template.heads)
        own = np.zeros((count, template.size))
        own[template.web_of_strips[:, None], template.strips] = 1
        shares = np.tile(own / own.sum(axis=0), len(self.x))
        level = self.folding.deck.shape(self.x).gross.centroid
        origins = np.column_stack([self.x, 0 * self.x, level])
        return Cuts(
            model=shell,
            column=self.columns(shell.nodes[:, 0]),
            part=np.r_[
                np.tile(template.web_of_strips, len(self.x) - 1),
                np.full(len(shell.quads) - self.swept, -1),
            ],
            shares=np.pad(shares, ((0, 0), (0, len(shell.nodes) - self.lattice.size))),
            origins=np.array([origins] * count),
            headings=np.zeros((count, len(self.x))),
            jumps=np.isin(np.arange(len(self.x)), self.columns(self.folding.diaphragms)),
        )

    def _round(self, column: int) -> Indices:
        return np.clip([column - 1, column + 1], 0, len(self.x) - 1)

    def stresses(self, start: float, end: float) -> Sparse:
        """From the displacements to the mean compression along each line of nodes between two x.

        It is E times the strain.
        """
        columns = np.searchsorted(self.x[1:-1], [start, end])
        onward = ([start, end] - self.x[columns]) / np.diff(self.x)[columns]
        nodes = self.lattice[columns[:, None] + np.arange(2)]  # (start or end, column, node)
        shares = np.column_stack([1 - onward, onward]) * [[1], [-1]]
        run = -np.einsum("ec,ecnk->nk", shares, self.shell.nodes[nodes])
        values = np.multiply.outer(shares, self.shell.modulus * run / (run**2).sum(axis=1)[:, None])
        shape = (self.template.size, self.shell.fixed.size)
        return sparse(
            values, np.arange(shape[0])[:, None], 6 * nodes[..., None] + np.arange(3), shape
        )

    def stresses_at(self, column: int) -> Sparse:
        return self.stresses(*self.x[self._round(column)].tolist())

    def distortion(self, column: int) -> Sparse:
        """From the displacements to the mean turn of the outer webs, less that of the top between
        them.
        """
        webs, points = self.template.webs, self.sections[column]
        chords = np.array([webs[0, [0, -1]], webs[-1, [0, -1]], webs[[0, -1], 0]])
        run = np.diff(points[chords], axis=1)[:, 0]
        normal = run[:, ::-1] * [-1, 1] / (run**2).sum(axis=1, keepdims=True) * [[0.5], [0.5], [-1]]
        columns = 6 * self.lattice[column, chords][..., None] + [UY, UZ]
        return sparse(normal[:, None] * [[-1], [1]], 0, columns, (1, self.shell.fixed.size))

    def transverse_moments(self, column: int) -> Sparse:
        """From the joints' forces to the moment per metre at each (strip, end).

        It is positive when it stretches the underside of a slab, or a web's face of lesser y.
        """
        count, length = len(self.template.strips), float(np.ptp(self.x[self._round(column)])) / 2
        strips, rows = np.arange(count)[:, None], np.arange(2 * count).reshape(-1, 2)
        joints = np.array(
            [4 * ((column - 1) * count + strips) + [1, 2], 4 * (column * count + strips) + [0, 3]]
        )
        return sparse(
            np.array([-1, 1]) / length,
            rows,
            6 * joints + RX,
            (2 * count, 6 * len(self.shell.joints)),
        )

    def slice_moments(self, column: int) -> Array:
        """The same by a plane frame that stands on its webs, under a unit weight at each node:
        (strip and end, node)."""
        template, thickness = self.template, self.middles[column].thickness
        held = np.zeros((template.size, 3), bool)
        held[template.webs[:, -1], UP] = held[template.webs[0, -1], ALONG] = True
        frame = FrameModel(
            nodes=self.sections[column],
            members=template.strips,
            offsets=np.zeros((len(thickness), 2, 2)),
            area=thickness,
            inertia=thickness**3 / 12,
            modulus=self.shell.modulus,
            fixed=held,
            springs=np.zeros(held.shape),
        )
        cases = [
            FrameCase(name="slice", forces=-np.outer(at, np.eye(3)[UP]))
            for at in np.eye(template.size)
        ]
        return np.column_stack(
            [(s.end_forces[..., TURN] * [-1, 1]).ravel() for s in solve_frame(frame, cases)]
        )

    def slice_surfaces(self, column: int) -> Array:
        """The slice's moments when a load spreads at 45° to its web: (node of the grid, strip and
        end).
        """
        template, grid = self.template, self.sided.grid
        reach = 2 * np.abs(template.y[:, None] - template.y[template.heads]).min(axis=1)
        reach += self.middles[column].thickness[len(template.y) - 1]
        along = np.maximum(1 - np.abs(grid.x - self.x[column]) / reach, 0)
        along /= np.trapezoid(along, grid.x, axis=0)
        lines = self.slice_moments(column)[:, : len(template.y)].T
        return np.asarray(along[..., None] * lines).reshape(grid.size, -1)
