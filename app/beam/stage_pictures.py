"""The structure and its stresses at one stage."""

from typing import Literal

import numpy as np

from tablier.beam.construction import Construction
from tablier.beam.design import BeamDesign
from tablier.checks.factors import SLS_CONSTRUCTION
from tablier.models.arrays import Array
from tablier.models.phrase import Phrase
from tablier.models.stages.stage import Phase, Range
from tablier.postprocess.figures import Band, Chart, Curve, Sketch

_Kind = Literal["absent", "old", "new", "wet"]
_Mark = Literal["bearing", "clamp", "hinge", "load"]
_FACES = ("top", "bottom", "topping")


def _sketch(construction: Construction, phase: Phase) -> Sketch:
    problem, member = construction.problem, construction.member
    x, probe, (top, soffit) = problem.stations.x, problem.stations.probe, member.girder.faces.T

    def ring(extent: Range, faces: Array) -> Array:
        at = (probe > extent[0]) & (probe < extent[1])
        return np.column_stack([np.r_[x[at], x[at][::-1]], np.r_[faces[at, 0], faces[at, 1][::-1]]])

    runs: dict[_Kind, list[Range]] = {
        "absent": [problem.deck.ends],
        "old": phase.pieces,
        "new": list(phase.stage.cast),
        "wet": phase.runs(phase.wet),
    }
    solids = [(ring(extent, member.girder.faces), kind) for kind in runs for extent in runs[kind]]
    if member.composite:
        runs = {
            "old": phase.runs(phase.topped < phase.day),
            "wet": phase.runs(phase.topped == phase.day),
        }
        solids += [(ring(run, member.composite.faces), kind) for kind in runs for run in runs[kind]]
    lines = [
        (
            np.column_stack([along := tendon.profile.samples(9), tendon.profile.z(along)]),
            index in phase.stage.stress,
        )
        for index, tendon in enumerate(problem.tendons)
        if phase.stressed[index] and tendon.bundle.count
    ]
    marks: list[tuple[float, float, _Mark]] = [
        (
            at,
            float(np.interp(at, x, soffit)),
            "bearing" if hold.support and hold.support.is_bearing else "clamp",
        )
        for at, hold in phase.holds.items()
    ]
    marks += [(at, float(np.interp(at, x, (top + soffit) / 2)), "hinge") for at in phase.hinges]
    for load in phase.equipment:
        marks += [
            (at, problem.deck.top, "load") for at in np.unique(np.linspace(*load.x, 5)).tolist()
        ]
    return Sketch(solids, lines, marks)


def _ranges(design: BeamDesign, phase: Phase, shape: tuple[int, ...]) -> Array:
    """Of what is checked: (least or greatest, fibre, station)."""
    ends = np.full((2, *shape[::-1]), np.nan)
    for state in design.states:
        if state.combination == SLS_CONSTRUCTION and state.stage is not None:
            rows = state.stage == phase.number
            stresses = state.fibres()[rows, : shape[0]]
            np.fmin.at(ends[0], state.station[rows], stresses)
            np.fmax.at(ends[1], state.station[rows], stresses)
    return ends.swapaxes(1, 2)


def of_phase(
    construction: Construction, phase: Phase, stresses: Array, design: BeamDesign | None
) -> Chart:
    """`stresses` are (fibre, station)."""
    x, shown = construction.problem.stations.x, np.flatnonzero(~np.isnan(stresses).all(axis=1))
    ranges = _ranges(design, phase, stresses.shape) if design else None
    told = Phrase("picture.stage", number=phase.number, day=phase.day)
    name = (
        Phrase("term.plain", text=phase.stage.name)
        if isinstance(phase.stage.name, str)
        else phase.stage.name
    )
    return Chart(
        caption=Phrase("stage.named", stage=told, name=name) if phase.stage.name else told,
        x_label="x [m]",
        symbol="σ",
        unit="MPa",
        curves=[Curve(Phrase(f"word.{_FACES[k]}"), x, stresses[k], k) for k in shown.tolist()],
        bands=[] if ranges is None else [Band("", x, ranges[:, k], k) for k in shown.tolist()],
        sketch=_sketch(construction, phase),
    )
