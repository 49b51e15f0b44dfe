"""The folded plates beside beam theory: their tables, their pictures and their part of the note."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tablier.beam.analysis import BeamAnalysis
from tablier.beam.folded_analysis import SECONDARY, FoldedAnalysis
from tablier.beam.prestress import BeamPrestress
from tablier.beam.tables import PLACE, cells
from tablier.fem.model import UZ
from tablier.models.arrays import Array
from tablier.models.beam.model import MOMENT, SHEAR
from tablier.models.folded.model import Folding
from tablier.models.phrase import Phrase
from tablier.postprocess import mesh_error
from tablier.postprocess.figures import Band, Chart, Curve, Shell
from tablier.postprocess.findings import (
    Block,
    Findings,
    MeshFile,
    PictureView,
    Progress,
    Section,
    TableView,
)
from tablier.postprocess.mesh_error import MeshError
from tablier.postprocess.words import action_name

_AGREED = 0.02


def _add_forces(findings: Findings, folded: FoldedAnalysis, prestress: BeamPrestress) -> None:
    """A difference is the greatest along the deck, over the greatest value of the frame."""
    analysis, stations = folded.analysis, folded.analysis.problem.stations
    shown = np.flatnonzero(
        stations.reported & np.isin(stations.x.round(6), folded.model.x.round(6))
    )
    places = folded.place(stations.probe[shown])
    pairs = {
        a.name: [
            folded.forces[a.name].sum(axis=1)[:, places],
            a.nominal * analysis.one_go[a.name].forces[:, shown],
        ]
        for a in folded.weights
    }
    if SECONDARY in folded.forces:
        stress = prestress.times[-1].stress
        primary = np.pad(prestress.member.primary(stress), ((0, 1), (0, 0)))[:, shown]
        secondary = [
            folded.forces[SECONDARY].sum(axis=1)[:, places],
            prestress.effects([stress])[0].forces[:, shown],
        ]
        pairs["prestress"] = [forces + primary for forces in secondary]
    units = {
        f"{s}_{model}": unit
        for s, unit in (("M", "kN·m"), ("V", "kN"))
        for model in ("shell", "frame")
    }
    table = findings.table("shell_forces", action=None, **PLACE, **units)
    summary = findings.table("shell_agreement", action=None, difference_M="%", difference_V="%")
    for name, pair in pairs.items():
        both = np.array(pair)[:, [MOMENT, SHEAR]]
        for column, at in enumerate(shown.tolist()):
            table.add(name, float(stations.x[at]), stations.labels[at], *cells(both[..., column].T))
        # Straight tendons give next to no shear, so that is set against their moment too.
        sizes = np.abs(both[1]).max(axis=1)
        sizes = np.maximum(sizes, [1e-9, 4 * sizes[0] / max(analysis.problem.deck.spans)])
        summary.add(name, *cells(np.abs(both[0] - both[1]).max(axis=1) / sizes))
    for name in analysis.applied:
        shell, beam = (ends[name][:, -1] for ends in vars(folded.web_moments).values())
        summary.add(name, float(np.abs(shell - beam).max() / max(np.abs(beam).max(), 1e-9)), None)
    worst = max(value or 0 for row in summary.rows for value in list(row.values())[1:])
    findings.values["shell_difference"] = worst, "%"
    if worst > _AGREED:
        findings.warnings.append(Phrase("warning.shell_differs", difference=100 * worst))


def _effective_share(folded: FoldedAnalysis, x: float) -> float:
    """Of the top slab. EN 1992-1-1:2004, 5.3.2.1."""
    template, deck = folded.model.template, folded.model.folding.deck
    span, last = int(np.searchsorted(deck.support_x, x - 1e-6)) - 1, len(deck.spans) - 1
    length = deck.spans[span] * (1 - 0.15 * ((span > 0) + (span < last)))
    if np.isclose(deck.support_x, x).any():
        length = 0.15 * (deck.spans[span] + deck.spans[span + 1])
    heads, web = template.y[template.heads], folded.model.middles[0].thickness[len(template.y) - 1]
    wings = np.r_[
        heads[0] - template.y[0], template.y[-1] - heads[-1], np.diff(heads).repeat(2) / 2
    ]
    wings = np.maximum(wings - web / 2, 0)
    lost = wings - np.minimum(wings, np.minimum(0.2 * wings + 0.1 * length, 0.2 * length))
    return float(1 - lost.sum() / np.ptp(template.y))


def _top_stresses(folded: FoldedAnalysis, x: float) -> Array:
    """Under the permanent loads: (shell or beam, node). They peak without bound at a bearing, so
    they are means over a length of one depth."""
    model, half = folded.model, float(folded.model.folding.deck.shape(np.array([x])).height[0]) / 2
    shell = model.stresses(x - half, x + half) @ folded.permanent("displacements").ravel()
    moments = np.sum([folded.forces[a.name][MOMENT] for a in folded.weights], axis=(0, 1))
    moment = np.interp(x + half * np.linspace(-0.98, 0.98, 50), folded.nudged, moments).mean()
    return np.array([shell, moment * folded.beam_stresses(x)])[:, : len(model.template.y)]


def _add_shear_lag(findings: Findings, folded: FoldedAnalysis) -> None:
    y, curves = folded.model.template.y, list[Curve]()
    table = findings.table(
        "shear_lag", x="m", shell="MPa", beam="MPa", ratio="", effective_shell="", effective_code=""
    )
    for x in folded.studied.tolist():
        shell, beam = _top_stresses(folded, x)
        if abs(beam[0]) > 1e-6:
            peak, mean = (
                float(shell[np.abs(shell).argmax()]),
                float(np.trapezoid(shell, y) / np.ptp(y)),
            )
            table.add(
                x,
                peak,
                float(beam[0]),
                float(peak / beam[0]),
                mean / peak,
                _effective_share(folded, x),
            )
            colour = len(curves) // 2
            curves += [
                Curve(Phrase("stage.place", x=x), y, shell, colour),
                Curve("", y, beam, colour, True),
            ]
    findings.pictures["shell_lag"] = Chart(
        caption=Phrase("picture.shear_lag"),
        x_label="y [m]",
        symbol="σ",
        unit="MPa",
        curves=curves[:6],
    )


def _peak(ends: Array) -> float:
    return float(ends.ravel()[np.abs(ends).round(9).argmax()])


def _beside(shell: float, beam: float) -> tuple[float, float, float | None]:
    return shell, beam, shell / beam if abs(beam) > 1e-7 else None


def _add_traffic(findings: Findings, folded: FoldedAnalysis) -> None:
    moments, shears, distortion = folded.web_moments, folded.web_shears, folded.distortion
    for name in folded.analysis.applied:
        table = findings.table(
            "web_moments", action=None, x="m", shell="kN·m", beam="kN·m", ratio=""
        )
        for place, x in enumerate(folded.studied.tolist()):
            side = int(x in folded.model.folding.midspans)
            table.add(
                name,
                x,
                *_beside(*(_peak(e[name][side, :-1, place]) for e in vars(moments).values())),
            )
        table = findings.table("web_shears", action=None, **PLACE, shell="kN", beam="kN", ratio="")
        for place, x in enumerate(folded.faces.round(6).tolist()):
            sizes = (abs(_peak(e[name][..., place])) for e in vars(shears).values())
            table.add(name, x, ("right", "left")[place % 2], *_beside(*sizes))
        table = findings.table(
            "distortion", action=None, x="m", shell="MPa", beam="MPa", ratio="", angle="mrad"
        )
        for place, x in enumerate(folded.model.folding.midspans.tolist()):
            stresses = (float(e[name][0, place, :2].min()) for e in vars(distortion).values())
            table.add(name, x, *_beside(*stresses), abs(_peak(distortion.shell[name][:, place, 2])))


def _slab_places(folded: FoldedAnalysis) -> Iterator[tuple[Phrase, tuple[int, int]]]:
    template, top = folded.model.template, len(folded.model.template.y) - 1
    for web, head in enumerate(template.heads.tolist()):
        own = {
            "before": (head - 1, 1),
            "after": (head, 0),
            "head": (top + web * template.levels, 0),
        }
        for name, at in own.items():
            if name == "head" or 0 <= at[0] < top:
                yield Phrase(f"where.web_{name}", number=web + 1), at
        if web + 1 < len(template.heads):
            yield (
                Phrase("where.web_between", number=web + 1),
                ((head + int(template.heads[web + 1])) // 2, 0),
            )


def _longest(folding: Folding) -> float:
    return float(folding.midspans[np.argmax(folding.deck.spans)])


def _add_transverse(findings: Findings, folded: FoldedAnalysis) -> None:
    template, x = folded.model.template, _longest(folded.model.folding)
    pair, unit = folded.transverse(x), "kN·m/m"
    columns = {f"{model}_{end}": unit for model in ("shell", "slice") for end in ("min", "max")}
    table = findings.table("transverse_bending", action=None, where=None, **columns)
    for name in pair.shell:
        for where, at in _slab_places(folded):
            table.add(name, where, *cells(np.array([e[name][:, *at] for e in vars(pair).values()])))
    top = slice(0, len(template.y) - 1)
    y, worst = (
        template.y[template.strips[top]].ravel(),
        max(pair.shell, key=lambda n: np.abs(pair.shell[n]).max()),
    )
    label = action_name(worst)
    findings.pictures["shell_transverse"] = Chart(
        caption=Phrase("picture.slab_across", x=x, action=label),
        x_label="y [m]",
        symbol="my",
        unit=unit,
        curves=[
            Curve(
                "" if side else Phrase("legend.slice"),
                y,
                pair.beam[worst][side, top].ravel(),
                1,
                True,
            )
            for side in range(2)
        ],
        bands=[Band(Phrase("legend.by_shell"), y, pair.shell[worst][:, top].reshape(2, -1), 0)],
        downward=True,
    )


def _add_pictures(findings: Findings, folded: FoldedAnalysis) -> None:
    model, shell = folded.model, folded.model.shell
    findings.pictures["shell_mesh"] = Shell(
        caption=Phrase("picture.mesh"), points=shell.nodes, quads=shell.quads
    )
    moved = np.sum([s.displacements for s in folded.solutions.values()], axis=0)
    stress = np.concatenate(
        [model.stresses_at(column) @ moved.ravel() for column in range(len(model.x))]
    )
    points, quads = shell.nodes[: len(stress)], shell.quads[: model.swept]
    fields = {
        "permanent: stress along x": (stress, "MPa"),
        "permanent: w": (moved[: len(stress), UZ], "m"),
    }
    findings.pictures["shell_stress"] = Shell(
        caption=Phrase("picture.shell_stress"),
        points=points,
        quads=quads,
        values=np.clip(stress, *np.percentile(stress, [1, 99])),
        symbol="σx",
        unit="MPa",
    )
    if applied := folded.analysis.applied:
        action = max(applied, key=lambda name: folded.web_moments.shell[name][1, 0].max())
        sag = folded.deflected(action, _longest(model.folding))[: len(stress)]
        fields[f"{action}: w"] = sag, "m"
        findings.pictures["shell_traffic"] = Shell(
            caption=Phrase("picture.shell_traffic", action=action_name(action)),
            points=points + np.outer(sag, [0, 0, 1.5 / max(np.abs(sag).max(), 1e-12)]),
            quads=quads,
            values=sag,
            symbol="w",
            unit="mm",
        )
    findings.meshes["shell"] = MeshFile(points, quads, fields)


def _mesh_errors(fine: Findings, coarse: Findings) -> Iterator[MeshError]:
    """The greatest value of each table, against the same row on the coarser mesh."""
    columns = dict.fromkeys(("shear_lag", "web_moments", "web_shears", "distortion"), "shell")
    for name, column in (columns | {"transverse_bending": "shell_min"}).items():
        if name in fine.tables and (rows := fine.tables[name].rows):
            row = max(range(len(rows)), key=lambda k: abs(rows[k][column]))
            values = rows[row][column], coarse.tables[name].rows[row][column]
            if values[0]:
                yield MeshError(
                    Phrase(f"folded.title.{name}"), fine.tables[name].columns[column] or "", *values
                )


def _add_tables(findings: Findings, folded: FoldedAnalysis) -> None:
    _add_shear_lag(findings, folded)
    if folded.analysis.applied:
        _add_traffic(findings, folded)
    _add_transverse(findings, folded)


def _outline(findings: Findings, folded: FoldedAnalysis) -> Iterator[Block]:
    model, plates = folded.model, folded.model.middles[len(folded.model.middles) // 2]
    middle = len(model.middles) // 2
    gross = model.folding.deck.shape(model.x[middle : middle + 2].mean(keepdims=True)).gross[0]
    sizes = {
        "area": float(plates.area / gross.area),
        "inertia": float(plates.inertia / gross.inertia),
    }
    yield Phrase(
        "folded.model", nodes=len(model.shell.nodes), elements=len(model.shell.quads), **sizes
    )
    yield from (
        PictureView(f"shell_{name}")
        for name in ("mesh", "stress", "traffic")
        if f"shell_{name}" in findings.pictures
    )
    pictures = {
        "shear_lag": [PictureView("shell_lag")],
        "transverse_bending": [PictureView("shell_transverse")],
    }
    for name in (
        "shell_agreement",
        "shear_lag",
        "distortion",
        "web_moments",
        "web_shears",
        "transverse_bending",
    ):
        if name in findings.tables:
            yield Section(
                Phrase(f"folded.title.{name}"),
                [Phrase(f"folded.{name}"), TableView(name), *pictures.get(name, [])],
            )
    yield Section(
        Phrase("slab.title.mesh_error"), [Phrase("folded.mesh_error"), TableView("mesh_error")]
    )


def add(
    findings: Findings,
    analysis: BeamAnalysis,
    prestress: BeamPrestress,
    folding: Folding,
    progress: Progress,
) -> None:
    progress("analysis", 0.6)
    folded = FoldedAnalysis(analysis, prestress, folding)
    _add_forces(findings, folded, prestress)
    _add_tables(findings, folded)
    _add_pictures(findings, folded)
    progress("mesh_error", 0.75)
    coarse = replace(findings, tables={}, pictures={})
    _add_tables(
        coarse, FoldedAnalysis(analysis, prestress, replace(folding, size=2 * folding.size))
    )
    mesh_error.report(findings, list(_mesh_errors(findings, coarse)))
    findings.values["nodes"] = len(folded.model.shell.nodes), ""
    section = Section(Phrase("folded.title.plates"), list(_outline(findings, folded)))
    findings.outline.after_checks = [section, *findings.outline.after_checks]
