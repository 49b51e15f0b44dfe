"""The drawings and the diagrams of a frame's plane model."""

import numpy as np
import shapely

from tablier.checks.factors import CHARACTERISTIC, QUASI_PERMANENT, ULS
from tablier.checks.frame.code import FACES
from tablier.frame.analysis import PlaneAnalysis
from tablier.frame.design import PlaneDesign
from tablier.frame.phases import Phase, merged
from tablier.models.arrays import Array
from tablier.models.frame.geometry import Frame
from tablier.models.frame.plane import MOMENT, SHEAR, SOIL
from tablier.models.phrase import Phrase
from tablier.postprocess.figures import Band, Chart, Curve
from tablier.postprocess.findings import Findings
from tablier.postprocess.words import action_name


def concrete(frame: Frame) -> list[list[Array]]:
    """Cut along the road."""
    shapes = []
    for bar in frame.bars.values():
        depth = bar.thickness * frame.breadth(bar) / frame.width
        over = frame.half_wall * bar.along * (bar.name in ("slab", "raft"))
        shapes.append(
            shapely.LineString([bar.start - over, bar.end + over]).buffer(
                depth / 2, cap_style="flat"
            )
        )
    whole = shapely.union_all(shapes).buffer(1e-6, join_style="mitre")
    solids: list[list[Array]] = [
        [shapely.get_coordinates(ring) for ring in shapely.get_rings(whole)]
    ]
    for side, slab in frame.transitions.items():
        (arm, depth), sense = frame.corbel(side), -1 if side == "left" else 1
        start = frame.span * (sense > 0) + sense * arm
        box = shapely.box(start, -depth, start + sense * slab.span, slab.slab.thickness - depth)
        solids.append([shapely.get_coordinates(box)])
    return solids


def cross_section(phase: Phase) -> Chart:
    profile, frame = phase.profile, phase.frame
    (left, right), top, depth = frame.sides, profile.cover.thickness, frame.thickness["slab"]
    solids = [[np.array([(left, -depth), (right, -depth), (right, 0), (left, 0)])]]
    y = np.array([profile.toes[0], *profile.platform, profile.toes[1]])
    curves = [Curve(Phrase("legend.cover"), y, top * np.array([0, 1, 1, 0]), 3)] if top else []
    curves.append(
        Curve(Phrase("legend.carriageway"), np.array(profile.carriageway), np.full(2, top + 0.1), 0)
    )
    if profile.footways:
        y = np.array([(*band, np.nan) for band in profile.footways.values()]).ravel()
        curves.append(Curve(Phrase("action.footway"), y, np.full(len(y), top + 0.2), 2))
    caption = Phrase("picture.profile", profile=Phrase(f"situation.{phase.name}"))
    return Chart.drawing(caption, "yz", solids, curves)


def _on_frame(analysis: PlaneAnalysis, name: str, moments: Array) -> Chart:
    """Each moment is drawn on the face that it stretches."""
    frame, stations = analysis.frame, analysis.model.stations
    scale = 0.22 * min(frame.span, frame.rise) / max(np.abs(moments).max(), 1e-9)
    curves, notes = [], []
    for side, end in enumerate(("min", "max")):
        lines = []
        for bar in frame.bars.values():
            own = stations.of(bar.name)
            line = (
                bar.start
                + np.outer(stations.x[own], bar.along)
                + scale * np.outer(moments[side, own], bar.inside)
            )
            lines += [line, np.full((1, 2), np.nan)]
            signed = (2 * side - 1) * moments[side, own]
            if signed.max() > 0.1 * np.abs(moments).max():
                x, z = line[signed.round(6).argmax()] + 0.05 * frame.span * (
                    2 * side - 1
                ) * np.array(bar.inside)
                notes.append((x, z, f"{1000 * signed.max():.0f}"))
        x, z = np.vstack(lines).T
        curves.append(Curve(Phrase(f"legend.M_{end}"), x, z, side))
    caption = Phrase("picture.frame_moments", action=action_name(name))
    return Chart(
        caption=caption,
        x_label="x [m]",
        symbol="z",
        unit="m",
        curves=curves,
        solids=concrete(frame),
        notes=notes,
        to_scale=True,
        tallest=5,
    )


def _by_member(findings: Findings, analysis: PlaneAnalysis, design: PlaneDesign | None) -> None:
    stations = analysis.model.stations
    worst = merged([own.plain | own.combined for own in analysis.phases.values()])
    shown = [name for name in (ULS, CHARACTERISTIC, QUASI_PERMANENT) if name in worst] or [
        "permanent"
    ]
    findings.pictures["moments"] = _on_frame(analysis, shown[0], worst[shown[0]][:, MOMENT])
    for member in (
        n for n in ("slab", "left_wall", "raft", "left_toe") if n in analysis.frame.bars
    ):
        own, named = stations.of(member), Phrase(f"word.{member}")
        diagrams = [("envelope", "V", SHEAR, "kN")] if member != "left_toe" else []
        diagrams += [("soil", "p", SOIL, "kN/m²")] * (member == "raft")
        for family, symbol, force, unit in diagrams:
            bands = [
                Band(action_name(name), stations.x[own], worst[name][:, force, own], k)
                for k, name in enumerate(shown)
            ]
            caption = Phrase(f"picture.frame_{symbol}", member=named)
            findings.pictures[f"{family}-{member}"] = Chart(
                caption=caption, x_label="x [m]", symbol=symbol, unit=unit, curves=[], bands=bands
            )
        if design and member != "left_toe":
            areas = design.bars[own].T / design.run_of(int(own[0])).breadth
            curves = [
                Curve(Phrase(f"word.{face}"), stations.x[own], areas[k], k)
                for k, face in enumerate(FACES)
            ]
            caption = Phrase("picture.frame_steel", member=named)
            findings.pictures[f"steel-{member}"] = Chart(
                caption=caption, x_label="x [m]", symbol="A", unit="cm²/m", curves=curves
            )


def add(findings: Findings, analysis: PlaneAnalysis, design: PlaneDesign | None) -> None:
    for name, own in analysis.phases.items():
        findings.pictures[f"profile-{name}"] = cross_section(own.phase)
    _by_member(findings, analysis, design)
    rows = findings.tables["influence_lines"].rows
    x, *lines = np.array(
        [[row[name] for name in ("x", "M_left", "M_middle", "M_right")] for row in rows]
    ).T
    curves = [
        Curve(Phrase(f"legend.M_{name}"), x, lines[k], k)
        for k, name in enumerate(("left", "middle", "right"))
    ]
    caption = Phrase("picture.influence_lines")
    findings.pictures["influence"] = Chart(
        caption=caption, x_label="x [m]", symbol="M/P", unit="m", curves=curves, downward=True
    )
