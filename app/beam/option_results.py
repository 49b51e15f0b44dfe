"""The tables of the plastic hinges, and of the fewest tendons."""

import numpy as np

from tablier.beam.plastic import Plastic
from tablier.beam.sizing import Sized
from tablier.beam.tables import PLACE, add_rows, cells
from tablier.models.phrase import Phrase
from tablier.postprocess.figures import Chart, Curve
from tablier.postprocess.findings import Findings

_FACTORS = ("elastic", "plastic", "mechanism")
_SENSES = ("hogging", "sagging")


def _add_plastic(findings: Findings, plastic: Plastic) -> None:
    stations, turns = plastic.stations, ("rotation", "rotation_with_spans", "rotation_limit")
    if plastic.rotations.any():
        shifts = ", ".join(f"{1000 * shift:.0f}" for shift in plastic.shifts)
        findings.conditions.append(Phrase("condition.redistributed", shifts=shifts))
    collapses = [collapse for collapse in plastic.collapses() if collapse]
    if len(collapses) < plastic.times:
        findings.warnings.append(Phrase("warning.no_load_factor"))
        return
    factors = findings.table("load_factors", time=None, **{f"factor_{n}": "" for n in _FACTORS})
    hinges = findings.table(
        "hinges", time=None, support=None, shift="kN·m", **dict.fromkeys(turns, "mrad")
    )
    sections = findings.table(
        "elastic_factors", time=None, **PLACE, **{f"factor_{n}": "" for n in _SENSES}
    )
    for found in collapses:
        factors.add(found.time, *(getattr(found, name) for name in _FACTORS))
        add_rows(sections, stations, (found.time,), found.by_station)
        columns = np.array([found.shifts, found.rotations, found.with_spans, found.limits])
        for support, row in zip(plastic.hinges.supports, columns.T, strict=True):
            hinges.add(found.time, support + 1, *cells(row))
    for name in _FACTORS:
        findings.values[f"factor_{name}"] = min(getattr(c, name) for c in collapses), ""
    shown = np.where(found.by_station < 3 * found.mechanism, found.by_station, np.nan)
    curves = [Curve(Phrase(f"word.{n}"), stations.x, shown[k], k) for k, n in enumerate(_SENSES)]
    level = np.full(2, found.plastic)
    curves.append(
        Curve(Phrase("legend.plastic_factor"), stations.x[[0, -1]], level, 2, dashed=True)
    )
    findings.pictures["load_factors"] = Chart(
        caption=Phrase("picture.load_factors"), x_label="x [m]", symbol="k", unit="", curves=curves
    )


def _add_sizing(findings: Findings, sized: Sized) -> None:
    table = findings.table("design", tendon=None, count_given=None, count=None)
    tendons = sized.analysis.problem.tendons
    for tendon, given in zip(tendons, sized.given, strict=True):
        table.add(tendon.bundle.name, given, tendon.bundle.count if sized.found else None)
    if not sized.found:
        findings.warnings.append(Phrase("warning.no_design"))
        return
    total = sum(tendon.bundle.count for tendon in tendons)
    findings.values |= {"tendon_count": (total, ""), "design_trials": (sized.trials, "")}
    findings.conditions.append(
        Phrase("condition.designed_tendons", count=total, given=sum(sized.given))
    )


def add(findings: Findings, plastic: Plastic | None, sized: Sized | None) -> None:
    if plastic:
        _add_plastic(findings, plastic)
    if sized:
        _add_sizing(findings, sized)
