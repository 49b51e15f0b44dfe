"""A section's stages, and what they lock into a topping. SETRA guide to BPEL 83, chapter 3."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tablier.checks.factors import SLS_CONSTRUCTION
from tablier.checks.member.code import MemberCode
from tablier.checks.member.sections import Sections, Webs
from tablier.checks.member.state import Envelope, Prestress, Situation, State
from tablier.models.arrays import Array
from tablier.models.member import Member
from tablier.models.phrase import Phrase
from tablier.models.section.slices import Plane
from tablier.postprocess.figures import Chart, Curve
from tablier.postprocess.findings import Findings
from tablier.section.problem import SectionProblem, Step

_FIBRES = ("stress_top", "stress_bottom", "stress_topping", "stress_topping_soffit")


class History:
    def __init__(self, problem: SectionProblem) -> None:
        self._problem, self._steps = problem, problem.history
        self._alone = [step for step in self._steps if not step.composite]

    def _member(self, step: Step) -> Member:
        whole = self._problem.member
        tendons = replace(whole.tendons, area=whole.tendons.area * (step.stress > 0))
        return Member.of(
            whole.girder,
            tendons,
            whole.composite.topping if whole.composite else None,
            step.composite,
        )

    def _values(self, step: Step) -> dict[str, Array]:
        code, tendons = self._problem.code, self._problem.member.tendons
        return {"Pm": step.stress} | (
            code.bounds(tendons, step.stress) if code and step.stress.size else {}
        )

    def gap(self, label: str, final: bool = True) -> Plane | None:
        """The topping starts without stress, and in the end has shrunk more than the girder."""
        if not self._problem.member.composite:
            return None
        last = self._alone[-1]
        girder = self._member(last).under(
            np.array([[0], [last.moments[1]]]), self._values(last)[label]
        )
        return Plane(-girder.origin - final * self._problem.shrinkage_stress, -girder.slope)

    def _prestresses(self, step: Step) -> list[Prestress]:
        values = self._values(step).items()
        return [
            Prestress(label, stress, np.zeros((3, 1)), self.gap(label, False))
            for label, stress in values
        ]

    def states(self, code: MemberCode, finished: Sections) -> Iterator[State]:
        """With the limits of the construction."""
        none, concrete = np.zeros((2, 1)), self._problem.concrete
        for number, step in enumerate(self._steps, 1):
            member, (mean, *bounds) = self._member(step), self._prestresses(step)
            sections = replace(
                finished,
                member=member,
                webs=Webs.of(member, finished.webs.cosine),
                clear=np.zeros(1, bool),
            )
            moments = step.moments[[0, 2], None]
            situation = Situation.of("stressing", step.day, concrete)
            if member.composite and step.composite:
                age = step.day - self._alone[-1].day
                situation = replace(
                    situation,
                    topping=Situation.of("stressing", age, member.composite.topping.concrete),
                )
            envelope = Envelope(none, moments, none, none, (none, moments))
            state = State.of(
                sections,
                situation,
                SLS_CONSTRUCTION,
                code.elasticity,
                bounds or [mean],
                mean,
                envelope,
            )
            yield replace(state, stage=np.full(len(state.side), number))

    def add(self, findings: Findings) -> None:
        """The greater prestress goes with the least moment, and the lesser with the greatest."""
        fibres = _FIBRES if self._problem.member.composite else _FIBRES[:2]
        columns = {"M": "kN·m", "force": "kN"} | dict.fromkeys(fibres, "MPa")
        table = findings.table(
            "history", stage=None, stage_name=None, day="days", prestress=None, **columns
        )
        curves = []
        for number, step in enumerate(self._steps, 1):
            member = self._member(step)
            for value, moment in zip(
                self._prestresses(step), step.moments[[1, 0, 2]].tolist(), strict=False
            ):
                plane = member.under(np.array([[0], [moment]]), value.stress, value.gap)
                stresses, force = (
                    member.fibres(plane, value.gap)[0],
                    float(member.primary(value.stress)[0, 0]),
                )
                cells = (None if np.isnan(s) else round(s, 9) for s in stresses.tolist())
                table.add(number, step.name, step.day, value.label, moment, force, *cells)
                if value.label == "Pm":
                    z = np.r_[
                        member.girder.faces[0],
                        np.nan,
                        member.composite.faces[0] if member.composite else [],
                    ]
                    line = np.insert(stresses, 2, np.nan)
                    curves.append(
                        Curve(
                            Phrase("situation.stage", number=number),
                            line,
                            z,
                            number - 1,
                            number > 6,
                        )
                    )
        findings.pictures["history"] = Chart(
            caption=Phrase("picture.history"),
            x_label="σ [MPa]",
            symbol="z",
            unit="m",
            curves=curves,
        )
