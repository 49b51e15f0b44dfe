"""The change of governing values from one mesh to a coarser one, in the results."""

from collections.abc import Sequence
from dataclasses import dataclass

from tablier.models import units
from tablier.models.phrase import Phrase
from tablier.postprocess.findings import Findings

WARNED_ABOVE = 0.05


@dataclass(frozen=True)
class MeshError:
    quantity: Phrase
    unit: str
    fine: float
    coarse: float

    @property
    def shown(self) -> tuple[float, float]:
        """Both values in `unit`."""
        return self.fine / units.factor(self.unit), self.coarse / units.factor(self.unit)

    @property
    def change(self) -> float:
        """The error of the fine mesh at first order, and three times that error at second."""
        return abs(self.fine - self.coarse) / abs(self.fine)


def report(findings: Findings, errors: Sequence[MeshError]) -> None:
    table = findings.table("mesh_error", quantity=None, fine="", coarse="", unit=None, change="%")
    for error in errors:
        table.add(error.quantity, *error.shown, error.unit, error.change)
    if not errors:
        return
    worst = max(errors, key=lambda error: error.change)
    findings.values["mesh_error"] = worst.change, "%"
    if count := sum(error.change > WARNED_ABOVE for error in errors):
        told = {"count": count, "quantity": worst.quantity, "change": 100 * worst.change}
        findings.warnings.append(Phrase("warning.mesh_error", **told))
