"""From stages to the structure after each, refusing what cannot be built."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from tablier.models.arrays import Mask
from tablier.models.beam.deck import BeamDeck
from tablier.models.errors import InputError
from tablier.models.prestress.tendon import Tendon
from tablier.models.stages.stage import Equipment, Hold, Phase, Range, Stage

YOUNGEST_TOPPING = 4.0  # days. The codes' laws do not give the properties of younger concrete
_YOUNGEST = 0.5
_SAME = 1e-4


def _covered(extent: Range, runs: Sequence[Range]) -> bool:
    return any(start - _SAME <= extent[0] and extent[1] <= end + _SAME for start, end in runs)


def _is_mechanism(phase: Phase, piece: Range) -> bool:
    """Its unknowns are a translation, a rotation, and a kink at each hinge."""
    (start, end), rows = piece, []
    origins = np.array([start, *(x for x in phase.hinges if start < x < end)])
    for hold in phase.holds_under(piece):
        assert hold.support
        rows.append(np.r_[1, np.maximum(hold.x - origins, 0) / (end - start)])
        if hold.support.pier or hold.support.rotational:
            rows.append(np.r_[0, hold.x >= origins])
    return not rows or bool(np.linalg.matrix_rank(np.array(rows), 1e-9) <= len(origins))


class _Site:
    """What stands, as the stages go by."""

    def __init__(
        self,
        deck: BeamDeck,
        tendons: Sequence[Tendon],
        named: set[int],
        loaded: Mapping[str, Range],
    ) -> None:
        self._deck, self._tendons, self._named, self._loaded = deck, tendons, named, loaded
        self._joints = np.unique(np.r_[deck.ends, deck.joints])
        count = len(self._joints) - 1
        self._hard, self._stressed = np.zeros(count, bool), np.zeros(len(tendons), bool)
        self._poured, self._topped = np.full((2, count), np.inf)
        self._final = dict(zip(deck.support_x.tolist(), deck.supports, strict=True))
        self._holds = {x: Hold(x, support) for x, support in self._final.items()}
        self._hinges: set[float] = set()
        self._equipment: dict[str, Equipment] = {}
        self._permanent: set[str] = set()
        self._stage = Stage(key="", name="", day=0)

    def _require(self, condition: object, cause: str) -> None:
        if not condition:
            raise InputError(f"{self._stage.key}: {cause}")

    def _within(self, extent: Range) -> Mask:
        return (self._joints[:-1] >= extent[0]) & (self._joints[1:] <= extent[1])

    def _concrete(self, before: float) -> None:
        stage = self._stage
        for extent in stage.cast:
            new, told = self._within(extent), f"x = {extent[0]:g} to {extent[1]:g}"
            self._require(not self._hard[new].any(), f"casts {told}, some of which is already cast")
            direct = new & np.isinf(self._poured)
            self._require(
                direct.any() or stage.age is None, "has an age for concrete whose pour gives it one"
            )
            self._poured[direct] = before if stage.age is None else stage.day - stage.age
            self._require(
                stage.day - self._poured[new].max() >= _YOUNGEST,
                f"the concrete of {told} would bear on the day that it is poured; give a later "
                "day, or its age",
            )
            self._hard |= new
        for extent in stage.pour:
            new = self._within(extent)
            self._require(
                np.isinf(self._poured[new]).all(),
                f"pours x = {extent[0]:g} to {extent[1]:g}, some of which is already there",
            )
            self._poured[new] = stage.day
        for extent in stage.topping:
            new, told = self._within(extent), f"x = {extent[0]:g} to {extent[1]:g}"
            self._require(self._deck.topping, "casts a topping, and the file has no [topping]")
            self._require(self._hard[new].all(), f"the topping of {told} has no girder under it")
            self._require(
                np.isinf(self._topped[new]).all(), f"some of the topping of {told} is already cast"
            )
            self._topped[new] = stage.day
        ages = stage.day - self._topped
        self._require(
            not ((ages > 0) & (ages < YOUNGEST_TOPPING)).any(),
            f"comes less than {YOUNGEST_TOPPING:g} days after a topping; give its day, for the "
            "girder to bear alone, or a later one",
        )

    def _supports(self) -> None:
        stage = self._stage
        for hold in stage.holds:
            standing, place = self._holds.get(hold.x), f"x = {hold.x:g}"
            self._require(
                standing or hold.support, f"removes a support at {place}, where there is none"
            )
            final = self._final.get(hold.x)
            self._require(
                not (final and final.pier) or hold.support == final,
                f"the pier at {place} is one with the deck, and cannot be changed",
            )
            self._holds.pop(hold.x, None)
            self._holds |= {hold.x: hold} if hold.support else {}
        for x in stage.locks:
            self._require(x in self._hinges, f"locks a hinge at x = {x:g}, where there is none")
        self._hinges = (self._hinges - set(stage.locks)) | set(stage.hinges)

    def _loads(self) -> None:
        for name in self._stage.unloads:
            self._require(
                self._equipment.pop(name, None),
                f"removes the load '{name}', which is not on the deck",
            )
        for load in self._stage.loads:
            self._require(
                load.name not in self._equipment, f"the load '{load.name}' is already on the deck"
            )
            self._equipment[load.name] = load
        self._permanent |= set(self._stage.permanent)

    def _stress(self, phase: Phase) -> list[int]:
        """Those that it names, and any that no stage names and that can now be stressed."""
        chosen = []
        for index, tendon in enumerate(self._tendons):
            start, end = tendon.extent
            ready = _covered(tendon.extent, phase.pieces)
            crossed = [x for x in phase.hinges if start + _SAME < x < end - _SAME]
            name, named = tendon.bundle.name, index in self._stage.stress
            if named:
                self._require(not self._stressed[index], f"'{name}' is already stressed")
                self._require(
                    ready,
                    f"stresses '{name}', which runs from x = {start:g} to {end:g}, in concrete "
                    "that is not yet cast",
                )
            if named or (
                ready and not crossed and index not in self._named and not self._stressed[index]
            ):
                self._stressed[index] = True
                chosen.append(index)
            for x in crossed if self._stressed[index] else ():
                self._require(False, f"the stressed tendon '{name}' crosses the hinge at x = {x:g}")
        return chosen

    def _require_sound(self, phase: Phase) -> None:
        self._require(phase.pieces, "nothing is cast yet")
        for start, end in phase.runs(phase.wet):
            self._require(
                phase.tips((start, end)),
                f"no hardened concrete carries the pour of x = {start:g} to {end:g}; on falsework, "
                "give it as cast",
            )
        for start, end in phase.pieces:
            self._require(
                not _is_mechanism(phase, (start, end)),
                f"leaves a mechanism: the deck from x = {start:g} to {end:g} has too few supports, "
                "or too many hinges",
            )
        for x in phase.hinges:
            support = phase.holds[x].support if x in phase.holds else None
            self._require(
                not (support and (support.pier or support.rotational)),
                f"the hinge at x = {x:g} is at a support that resists turning",
            )
        for hold in phase.stage.holds:
            self._require(
                not hold.lift or hold.x in phase.holds,
                f"lifts x = {hold.x:g}, where no support bears concrete",
            )
        extents = {load.name: load.x for load in phase.equipment}
        for name, extent in (extents | {n: self._loaded[n] for n in phase.permanent}).items():
            self._require(
                _covered(extent, phase.runs(np.isfinite(phase.poured))),
                f"the load '{name}' stands where there is no concrete yet",
            )

    def after(self, stage: Stage, number: int) -> Phase:
        before, self._stage = self._stage.day, stage
        self._require(
            stage.day >= before, f"goes back in time, to day {stage.day:g} after day {before:g}"
        )
        self._concrete(before)
        self._supports()
        self._loads()
        phase = Phase(
            number=number,
            stage=stage,
            joints=self._joints,
            hard=self._hard.copy(),
            poured=self._poured.copy(),
            topped=self._topped.copy(),
            holds={},
            hinges=[],
            stressed=self._stressed,
            equipment=list(self._equipment.values()),
            permanent=frozenset(self._permanent),
        )
        phase = replace(
            phase,
            holds={x: h for x, h in self._holds.items() if _covered((x, x), phase.pieces)},
            hinges=sorted(x for x in self._hinges if any(a < x < b for a, b in phase.pieces)),
        )
        self._require_sound(phase)
        stage = replace(stage, stress=self._stress(phase))
        return replace(phase, stage=stage, stressed=self._stressed.copy())

    def require_finished(self, last: Phase) -> None:
        """It must be the deck that goes into service."""
        left = [f"x = {a:g} to {b:g} is not cast" for a, b in last.runs(~last.hard)]
        bare = last.runs(np.isinf(last.topped)) if self._deck.topping else []
        left += [f"x = {a:g} to {b:g} has no topping" for a, b in bare]
        left += [f"the hinge at x = {x:g} is not locked" for x in sorted(self._hinges)]
        standing = {x: hold.support for x, hold in self._holds.items()}
        left += [
            f"the support at x = {x:g} is not that of deck.supports"
            for x in sorted(standing | self._final)
            if standing.get(x) != self._final.get(x)
        ]
        left += [f"the load '{name}' is still there" for name in self._equipment]
        left += [
            f"'{self._tendons[i].bundle.name}' is not stressed"
            for i in np.flatnonzero(~last.stressed).tolist()
        ]
        self._require(
            not left, f"is the last stage, and leaves the deck unfinished: {'; '.join(left[:5])}"
        )


def unfold(
    deck: BeamDeck, stages: Sequence[Stage], tendons: Sequence[Tendon], loaded: Mapping[str, Range]
) -> list[Phase]:
    """`loaded` is the extent of each permanent load."""
    site = _Site(deck, tendons, {index for stage in stages for index in stage.stress}, loaded)
    phases = [site.after(stage, number) for number, stage in enumerate(stages, 1)]
    site.require_finished(phases[-1])
    return phases
