"""The pressure under the base, on either model."""

from collections.abc import Callable

from tablier.checks.factors import CHARACTERISTIC, ULS
from tablier.checks.record import Check, Rule
from tablier.frame.phases import Envelopes
from tablier.frame.problem import FrameProblem
from tablier.models.phrase import Phrase
from tablier.postprocess.findings import Findings

_BEARING = Rule("soil_pressure", "EN 1997-1, 6.5.2.1", "p_{Ed} ≤ p_{Rd}", "kN/m²")
_NO_PULL = 1e-3


def add(
    findings: Findings, problem: FrameProblem, pressures: Envelopes, place: Callable[[int], Phrase]
) -> None:
    """`pressures` are by combination: (least or greatest, point)."""
    least, greatest = pressures[CHARACTERISTIC][0], pressures[ULS][1]
    if limit := problem.study.soil.resistance:
        where = place(int(greatest.argmax()))
        findings.checks.append(Check(_BEARING, where, ULS, float(greatest.max()), limit))
    if least.min() < -_NO_PULL:
        pull, where = -1000 * float(least.min()), place(int(least.argmin()))
        findings.warnings.append(Phrase("warning.soil_pulls", pressure=pull, place=where))
