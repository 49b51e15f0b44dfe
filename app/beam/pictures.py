"""The drawings of a beam, and the diagrams of its forces and deflections."""

import numpy as np

from tablier.beam.analysis import BeamAnalysis
from tablier.beam.cases import GoverningCase
from tablier.beam.movements import Displacements
from tablier.beam.prestress import BeamPrestress
from tablier.beam.problem import BeamProblem
from tablier.beam.tendon_results import MOST_SHOWN, pressure_line
from tablier.checks.factors import CHARACTERISTIC, QUASI_PERMANENT, ULS
from tablier.member.results import section_drawing
from tablier.models.arrays import Array
from tablier.models.beam.model import AXIAL, MOMENT, SHEAR, TORQUE
from tablier.models.phrase import Phrase
from tablier.postprocess.figures import Band, Chart, Curve, LoadPlan, Plan
from tablier.postprocess.findings import Findings
from tablier.postprocess.words import action_name

_DIAGRAMS = {"M": (MOMENT, "kN·m"), "V": (SHEAR, "kN"), "N": (AXIAL, "kN"), "T": (TORQUE, "kN·m")}


def sections(problem: BeamProblem) -> dict[str, Chart]:
    named = enumerate(list(problem.outlines.items())[:MOST_SHOWN], 1)
    return {
        f"section-{number}": section_drawing(Phrase("picture.outline", name=name), outline)
        for number, (name, outline) in named
    }


def elevation(
    problem: BeamProblem, prestress: BeamPrestress | None = None, zone: Band | None = None
) -> Chart:
    shape = problem.deck.shape(problem.stations.probe)
    deck, x, (top, soffit) = problem.deck, problem.stations.x, shape.faces.T
    solids: list[tuple[Array, ...]] = [
        (np.column_stack([np.r_[x, x[::-1]], np.r_[soffit, top[::-1]]]),)
    ]
    for support, place in zip(deck.supports, deck.support_x.tolist(), strict=True):
        # A pier is drawn as a stub, so that the deck keeps its scale.
        half = np.ptp(x) / 150
        head = 0 if support.is_bearing else half
        corners = np.array([(-head, 0), (head, 0), (half, -1), (-half, -1)])
        level = soffit[np.abs(x - place).argmin()]
        solids.append((corners * [1, deck.top * (0.4 if support.pier else 0.12)] + [place, level],))
    curves = [Curve(Phrase("legend.centroid"), x, shape.gross.centroid, 5, dashed=True)]
    for index, tendon in enumerate(t for t in problem.tendons if t.bundle.count):
        along = tendon.profile.samples(25)
        label = tendon.bundle.name if len(problem.tendons) <= MOST_SHOWN else ""
        curves.append(Curve(label, along, tendon.profile.z(along), (0, 4, 3)[index % 3]))
    if prestress and problem.tendons:
        line = pressure_line(prestress.member, prestress.times[-1])
        shown = np.where(np.abs(line - deck.top / 2) < 1.5 * deck.top, line, np.nan)
        curves.append(Curve(Phrase("legend.pressure_line"), x, shown, 1, dashed=True))
    if prestress and zone and len(problem.tendons) > 1:
        force, moment, _ = prestress.member.primary(prestress.times[-1].stress)
        mean = shape.gross.centroid + moment / np.where(force > 0, force, np.nan)
        curves.append(Curve(Phrase("legend.mean_tendon"), x, mean, 2))
    return Chart(
        caption=Phrase("picture.elevation"),
        x_label="x [m]",
        symbol="z",
        unit="m",
        curves=curves,
        bands=[zone] if zone else [],
        solids=solids,
        from_zero=False,
    )


def _add_envelopes(findings: Findings, analysis: BeamAnalysis) -> None:
    x, combined = analysis.problem.stations.x, [ULS, CHARACTERISTIC, QUASI_PERMANENT]
    names = (
        combined
        if analysis.combinations
        else [*analysis.applied[:2], *(a.name for a in analysis.problem.fixed)][:6]
    )
    for symbol, (component, unit) in _DIAGRAMS.items():
        bands = [
            Band(action_name(name), x, analysis.forces[name][:, component], k)
            for k, name in enumerate(names)
        ]
        if max(np.abs(band.edges).max() for band in bands) > 1e-6:
            findings.pictures[f"envelope-{symbol}"] = Chart(
                caption=Phrase(f"picture.envelope_{symbol}"),
                x_label="x [m]",
                symbol=symbol,
                unit=unit,
                curves=[],
                bands=bands,
                downward=component == MOMENT,
            )


def _plan(problem: BeamProblem) -> Plan:
    (start, end), (low, high) = problem.deck.ends, problem.deck.loaded_sides
    road = problem.traffic.roadway if problem.traffic else None
    return Plan(
        np.array([(start, low), (end, low), (end, high), (start, high), (start, low)]),
        [np.array([(x, low), (x, high)]) for x in problem.deck.support_x],
        [np.array([(start, y), (end, y)]) for y in (road.kerbs if road else ())],
    )


def add(
    findings: Findings,
    analysis: BeamAnalysis,
    prestress: BeamPrestress,
    zone: Band | None,
    lasting: dict[str, Displacements],
    cases: list[GoverningCase],
) -> None:
    problem = analysis.problem
    findings.pictures |= sections(problem) | {"elevation": elevation(problem, prestress, zone)}
    _add_envelopes(findings, analysis)
    curves = [
        Curve(Phrase(f"word.{name}"), problem.stations.x, found.deflections, k)
        for k, (name, found) in enumerate(lasting.items())
    ]
    findings.pictures["camber"] = Chart(
        caption=Phrase("picture.camber"), x_label="x [m]", symbol="w", unit="mm", curves=curves
    )
    for number, case in enumerate(cases, 1):
        if layouts := list(case.layouts.values()):
            findings.pictures[f"case-{number}"] = LoadPlan(
                caption=Phrase("picture.case", number=number),
                plan=_plan(problem),
                layout=sum(layouts[1:], layouts[0]),
                point=(case.x, analysis.model.shear_centre),
            )
