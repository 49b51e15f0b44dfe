"""The shell under every action, and its steel."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from tablier.checks.factors import ACCIDENTAL, ULS
from tablier.checks.frame.facets import MIX
from tablier.checks.frame.shell import Sheet, SheetDesign
from tablier.checks.frame.transverse import bar_angles
from tablier.checks.record import Check
from tablier.fem.moving import search
from tablier.fem.moving.base import MovingLoad, Surfaces
from tablier.fem.moving.wheels import RunningSurface
from tablier.frame.analysis import margin
from tablier.frame.phases import Envelopes, Life, Phase, merged, widest
from tablier.frame.problem import DesignRules, FrameProblem
from tablier.models.frame.shell import ARM, ShellFrame
from tablier.models.frame.shell_mesh import ShellPlan
from tablier.models.phrase import Phrase

STEPS = 0.25, 0.5  # along the road and across it


class _Numbered:
    """A load whose actions bear its number, since another table of traffic may have their names."""

    def __init__(self, load: MovingLoad, number: int) -> None:
        self.names = tuple(f"{number}:{name}" for name in load.names)
        self.extremes, self.layout = load.extremes, load.layout


class ShellAnalysis:
    def __init__(
        self,
        problem: FrameProblem,
        plan: ShellPlan,
        phases: list[Phase],
        progress: Callable[[float], None],
    ) -> None:
        self.model = model = ShellFrame(plan, problem.materials.elastic, MIX)
        life = Life(problem, model)
        self.loaded = {phase.name: life.under(phase) for phase in phases}
        self.effects: dict[str, Envelopes] = {}  # by profile, with the combinations
        loads = [(phase, load) for phase in phases for load in phase.loads]
        found: Envelopes = {}
        if loads:
            grid, ordinates = model.influence(life.history.brief, margin(phases))
            model.release()
            moving = [
                _Numbered(
                    load.build(RunningSurface(grid, phase.spread, *STEPS).eased(), False), number
                )
                for number, (phase, load) in enumerate(loads)
            ]
            points = np.arange(model.mesh.point_count)
            found = search.extremes_in_blocks(
                moving,
                lambda block: Surfaces(np.ascontiguousarray(ordinates[:, :, block]), MIX),
                points,
                progress,
            )
        for phase in phases:
            own = [
                {name: found[f"{n}:{name}"] for name in load.behind}
                for n, (p, load) in enumerate(loads)
                if p is phase
            ]
            effects = self.loaded[phase.name].effects(merged(own))
            self.effects[phase.name] = effects | {
                name: c.envelope(effects) for name, c in phase.combinations.items()
            }
        self.sheets = self._sheets(problem.rules, phases) if problem.rules else {}

    def _sheets(self, rules: DesignRules, phases: list[Phase]) -> dict[str, SheetDesign]:
        """The accidental combination is designed for as the ULS is."""
        worst = merged(
            [{name: self.effects[p.name][name] for name in p.combinations} for p in phases]
        )
        self.combined = worst | {ULS: widest([worst[ULS], worst.get(ACCIDENTAL, worst[ULS])])}
        found = {}
        for name, panel in self.model.mesh.panels.items():
            bar, upright = panel.bar, panel.bar.part == "walls"
            angles = (
                (0, math.pi / 2) if upright else bar_angles(rules.layout, self.model.frame.angle)
            )
            sheet = Sheet(
                rules.bases[bar.part],
                bar.thickness,
                ARM * bar.thickness,
                rules.faces[bar.part],
                angles,
                upright,
            )
            found[name] = SheetDesign(
                sheet, {n: e[..., panel.points.ravel()] for n, e in self.combined.items()}
            )
        return found

    def place(self, member: str, point: int) -> Phrase:
        mesh = self.model.mesh
        column, cell = divmod(point, mesh.plan.cells)
        x, y = float(mesh.panels[member].centres[column]), float(mesh.cell_y[cell])
        return Phrase("where.point", place=Phrase(f"word.{member}"), x=x, y=y)

    def place_of(self, point: int) -> Phrase:
        """Of a point numbered over the whole mesh."""
        panels = self.model.mesh.panels
        member = next(name for name, panel in panels.items() if point in panel.points)
        return self.place(member, point - int(panels[member].points.min()))

    def checks(self) -> Iterator[Check]:
        for member, sheet in self.sheets.items():
            yield from sheet.checks(partial(self.place, member))
