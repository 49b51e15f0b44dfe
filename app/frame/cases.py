"""The load cases behind the plane model's greatest ULS moments and shear."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tablier.checks.factors import ULS
from tablier.checks.record import Check
from tablier.fem.moving.base import SIGNS
from tablier.frame.analysis import PlaneAnalysis, PlanePhase
from tablier.frame.design import PlaneDesign
from tablier.models.frame.plane import MOMENT, SHEAR
from tablier.models.phrase import Phrase
from tablier.postprocess.findings import Findings


@dataclass(frozen=True)
class Extreme:
    station: int
    force: int
    side: int

    def phase(self, analysis: PlaneAnalysis, combination: str) -> PlanePhase:
        """The one in which it is worst."""
        having = (own for own in analysis.phases.values() if combination in own.combined)
        return max(
            having,
            key=lambda own: (
                SIGNS[self.side] * own.combined[combination][self.side, self.force, self.station]
            ),
        )

    def governing(self, own: PlanePhase, combination: str) -> tuple[str, dict[str, float]]:
        effects = {
            name: e[:, self.force, self.station].round(8)
            for name, e in own.effects(combination).items()
        }
        return own.phase.combinations[combination].governing(effects, self.side)


def led(analysis: PlaneAnalysis, design: PlaneDesign, profile: str, check: Check) -> Check:
    """With the action that leads its combination."""
    assert check.cause
    run, cause = design.run_of(check.cause.point), check.cause
    if not run.main:
        return check.led_by(
            design.transverse[profile, run.member][check.combination][cause.side].leading
        )
    extreme = Extreme(cause.point, SHEAR if cause.effect == "shear" else MOMENT, cause.side)
    return check.led_by(extreme.governing(analysis.phases[profile], check.combination)[0])


def _peaks(analysis: PlaneAnalysis) -> Iterator[Extreme]:
    """Of the slab, the walls and the base: both moments, and the slab's shear."""
    stations, bars = analysis.model.stations, analysis.frame.bars
    forces = np.array([own.combined[ULS] for own in analysis.phases.values()])
    for part in analysis.frame.thickness:
        rows = np.concatenate([stations.of(name) for name, bar in bars.items() if bar.part == part])
        for force, side in [(MOMENT, 0), (MOMENT, 1), *[(SHEAR, 1)] * (part == "slab")]:
            size = (SIGNS[side] * forces[:, side, force, rows]).max(axis=0).round(6)
            if size.max() > 0:
                yield Extreme(int(rows[size.argmax()]), force, side)


def _placing(own: PlanePhase, action: str, extreme: Extreme) -> Phrase | str:
    if action not in own.on_slab:
        return ""
    at = extreme.side, extreme.force, extreme.station
    if own.effects(ULS)[action][at] != own.with_sharing[1][action][at]:
        return Phrase("frame.on_backfill")
    factor = own.with_sharing[1][action][at] / own.on_slab[action][at]
    reach = own.surface.grid.x[[0, -1], 0]
    wheels = own.layout(action, extreme.station, extreme.force, extreme.side).wheels
    x = sorted(
        {round(w.x, 2) for w in wheels if reach[0] - w.length / 2 < w.x < reach[1] + w.length / 2}
    )
    if not x:
        return Phrase("frame.on_slab", factor=factor)
    places = Phrase.joined("term.list", (Phrase("term.metres", value=value) for value in x))
    return Phrase("frame.wheels_at", factor=factor, x=places)


def add(findings: Findings, analysis: PlaneAnalysis, design: PlaneDesign) -> None:
    summary = findings.table(
        "cases", case=None, profile=None, where=None, effect=None, leading=None
    )
    table = findings.table(
        "case_actions", case=None, action=None, factor="", M="kN·m", V="kN", placing=None
    )
    for number, extreme in enumerate(_peaks(analysis), 1):
        own = extreme.phase(analysis, ULS)
        leading, factors = extreme.governing(own, ULS)
        summary.add(
            number,
            own.phase.name,
            design.place(extreme.station),
            "V" if extreme.force == SHEAR else "M",
            leading,
        )
        for name, factor in {**factors, ULS: None}.items():
            value = float(
                (own.effects(ULS) | own.combined)[name][
                    extreme.side, extreme.force, extreme.station
                ]
            )
            if factor != 0 and abs(value) > 1e-8:
                cells = (None, value) if extreme.force == SHEAR else (value, None)
                table.add(
                    number, name, factor and float(factor), *cells, _placing(own, name, extreme)
                )
