"""The pictures of the whole deck, and its VTU file."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tablier.checks.factors import ULS
from tablier.fem.meshing import lattice_quads
from tablier.fem.model import UZ
from tablier.girders.analysis import DeckAnalysis
from tablier.girders.comparison import Sharing
from tablier.models.arrays import Array, Indices
from tablier.models.beam.model import MOMENT
from tablier.models.girders.model import GirdersModel
from tablier.models.girders.sharing import METHODS
from tablier.models.phrase import Phrase
from tablier.postprocess.figures import Band, Chart, Curve, LoadPlan, Map, Shell
from tablier.postprocess.findings import Findings, MeshFile
from tablier.postprocess.words import action_name
from tablier.slab.design import SlabDesign
from tablier.slab.pictures import curved, plan_of

_MOST_CHARTS = 3


def _solid(model: GirdersModel) -> tuple[Array, Indices, Indices]:
    """The slab with its girders and cross-beams: points, faces, and the node that each follows."""
    girders, grid = model.girders, model.grid
    outlines, which = girders.line.girders(model.stations)
    if len({len(outline.rings[0]) for outline in outlines}) > 1:
        which = np.full(len(which), which[len(which) // 2])
    rings = np.array([np.vstack([outlines[k].rings[0], outlines[k].rings[0][:1]]) for k in which])
    strips = []  # each a lattice of (x, y, z) and of nodes
    for nodes in model.axes:
        x, y, _ = grid.nodes[nodes].T[..., None]
        level = rings[..., 1] - girders.line.top - girders.thickness / 2
        strips.append(
            (x + 0 * level, y + rings[..., 0], level, nodes[:, None] + 0 * level.astype(int))
        )
    for column in model.columns(np.array(girders.cross_beams.stations)):
        nodes = model.axes[:, column, None].repeat(2, axis=1)
        x, y, z = np.moveaxis(grid.nodes[nodes], -1, 0)
        strips.append((x, y, z - girders.thickness / 2 - [0, girders.cross_beams.depth], nodes))
    points, quads, parents = [model.points], [grid.quads], [np.arange(grid.size)]
    for x, y, z, nodes in strips:
        quads.append(sum(map(len, points)) + lattice_quads(*x.shape))
        points.append(np.dstack([grid.in_plan(x, y), z]).reshape(-1, 3))
        parents.append(nodes.ravel())
    return np.vstack(points), np.vstack(quads), np.concatenate(parents)


def _add_deck(
    findings: Findings, deck: DeckAnalysis, girder: int, sharings: Sequence[Sharing]
) -> None:
    model, slab = deck.model, deck.slab
    points, quads, parents = _solid(model)
    findings.pictures["deck"] = Shell(caption=Phrase("picture.mesh"), points=points, quads=quads)
    sag = slab.nominal(np.array([solution.displacements[:, UZ] for solution in slab.solutions]))
    fields = {"permanent: w": (sag[parents], "m")}
    if sharings:
        sharing = max(sharings, key=lambda s: max(m[0, girder] for m in s.moments.values()))
        action = max(sharing.moments, key=lambda name: sharing.moments[name][0, girder])
        point = girder * deck.shape[1] + deck.place(model.girders.midspans[[sharing.span]])
        surface = deck.surfaces(point)[:, MOMENT, 0]
        layout = next(load for load in deck.moving if action in load.names).layout(action, surface)
        sag = slab.influence.deflected(1.0 * np.bincount(model.sided.parents, layout.forces))
        ordinates = np.bincount(model.sided.parents, surface) / np.bincount(model.sided.parents)
        fields |= {f"{action}: w": (sag[parents], "m"), "influence of M": (ordinates[parents], "m")}
        told = {"number": girder + 1, "span": sharing.span + 1}
        findings.pictures["deck-traffic"] = Shell(
            caption=Phrase("picture.deck_under", action=action_name(action), **told),
            points=points + np.outer(sag[parents], [0, 0, 1.5 / np.abs(sag).max()]),
            quads=quads,
            values=sag[parents],
            symbol="w",
            unit="mm",
        )
        findings.pictures["surface"] = Map(
            caption=Phrase("picture.girder_surface", **told),
            plan=curved(plan_of(model.deck, deck.problem.traffic), model.grid),
            points=model.points,
            quads=model.grid.quads,
            values=ordinates,
            symbol="M/P",
            unit="m",
        )
    findings.meshes["deck"] = MeshFile(points, quads, fields)


def _add_sharing(findings: Findings, y: Array, sharing: Sharing) -> None:
    greatest = sorted(sharing.moments, key=lambda name: -sharing.moments[name][0].max())
    for rank, action in enumerate(greatest[:_MOST_CHARTS], 1):
        curves = [
            Curve(Phrase(f"legend.by_{name}"), y, sharing.moments[action][k], k, dashed=k > 0)
            for k, name in enumerate(("shell", *METHODS))
        ]
        findings.pictures[f"sharing-{rank}"] = Chart(
            caption=Phrase("picture.sharing", action=action_name(action), span=sharing.span + 1),
            x_label="y [m]",
            symbol="M",
            unit="kN·m",
            curves=curves,
        )


def _add_slab(findings: Findings, design: SlabDesign) -> None:
    field, stations = design.field, design.field.stations.round(6)
    moments, bands = field.components(ULS)[:, 1], []
    for colour, station in enumerate(np.unique(stations[stations >= 0])[:2].tolist()):
        on = np.flatnonzero(stations == station)
        on = on[np.lexsort((field.points.toward_y[on], field.points.y[on]))]
        bands.append(
            Band(Phrase("stage.place", x=station), field.points.y[on], moments[:, on], colour)
        )
    findings.pictures["slab"] = Chart(
        caption=Phrase("picture.slab_moments"),
        x_label="y [m]",
        symbol="my",
        unit="kN·m/m",
        curves=[],
        bands=bands,
        downward=True,
    )


def add(
    findings: Findings,
    deck: DeckAnalysis,
    girder: int,
    sharings: Sequence[Sharing],
    slab: SlabDesign | None,
) -> None:
    girders = deck.problem.girders
    plan, y = plan_of(girders.slab, deck.problem.traffic), float(girders.y[girder])
    for name, picture in findings.pictures.items():
        if isinstance(picture, LoadPlan):
            point = float(girders.slab.x(picture.point[0], y)), y
            findings.pictures[name] = replace(picture, plan=plan, point=point)
    _add_deck(findings, deck, girder, sharings)
    if sharings:
        _add_sharing(findings, girders.y, max(sharings, key=lambda s: max(s.whole.values())))
    if slab:
        _add_slab(findings, slab)
