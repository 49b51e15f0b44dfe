"""How a deck is built, from the file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tablier.beam import stage_schema as schema
from tablier.beam.geometry import SHORTEST, SUPPORTS
from tablier.beam.schema import BeamStudy
from tablier.input.actions import extent
from tablier.input.schema import nearest, require
from tablier.models.beam.deck import BeamDeck
from tablier.models.phrase import Phrase
from tablier.models.stages.launching import Launching
from tablier.models.stages.methods import Cantilevers, span_by_span
from tablier.models.stages.stage import Equipment, Hold, Phase, Range, Stage

CURING = 28.0  # days from the last stage to the permanent loads, where the file gives none
_METHODS = ("cantilevers", "span_by_span", "launching")


@dataclass(frozen=True, eq=False)
class Building:
    phases: list[Phase]
    launching: Launching | None
    method: str  # of the redistribution by creep
    allowance: float
    steps: int  # for each tenfold of time
    dry_joints: list[float]

    @property
    def checked(self) -> list[Phase]:
        """Not the last permanent loads, which the checks at opening cover."""
        last = max(phase.number for phase in self.phases if not phase.stage.permanent)
        return self.phases[:last]


def is_staged(study: BeamStudy) -> bool:
    return any(getattr(study, key) for key in ("stages", *_METHODS))


def tendon_indices(study: BeamStudy, names: Sequence[str], key: str) -> list[int]:
    known = [tendon.name for tendon in study.tendons]
    for name in names:
        require(
            name in known,
            f"{key}: no tendon is named '{name}'{nearest(name, known) if known else ''}",
        )
    return [known.index(name) for name in dict.fromkeys(names)]


def _place(deck: BeamDeck, x: float, key: str) -> float:
    extent([x], key, deck.ends)
    exact = np.r_[deck.ends, deck.support_x]
    return (
        float(exact[np.abs(exact - x).argmin()]) if np.abs(exact - x).min() < 1e-6 else round(x, 6)
    )


def _hold(deck: BeamDeck, given: schema.Hold, key: str) -> Hold:
    given.require_relevant(key, f'for a support of kind "{given.kind}"')
    x, final = (
        _place(deck, given.x, f"{key}.x"),
        dict(zip(deck.support_x, deck.supports, strict=True)),
    )
    require(
        given.kind != "final" or x in final,
        f'{key}.kind: the finished deck has no support at x = {x:g}; give "simple" or "fixed"',
    )
    support = final[x] if given.kind == "final" else SUPPORTS.get(given.kind)
    return Hold(x, support, given.lift, given.spacing, given.tie_down)


def _equipment(deck: BeamDeck, given: schema.Load, key: str) -> Equipment:
    start, end = extent(given.x, f"{key}.x", deck.ends)
    require((given.point is None) != (given.line is None), f"{key}: give either point or line")
    require(
        (start == end) == (given.line is None),
        f"{key}.x: a point load needs one x, and a line load two",
    )
    return Equipment(given.name, (start, end), given.point or given.line or 0)


def _stage(study: BeamStudy, deck: BeamDeck, given: schema.Stage, key: str) -> Stage:
    def places(name: str, values: Sequence[float]) -> list[float]:
        return [_place(deck, x, f"{key}.{name}") for x in values]

    def ranges(name: str) -> list[Range]:
        return [(a, b) for a, b in (places(name, pair) for pair in getattr(given, name))]

    require(given.cast or given.age is None, f"{key}.age: has no meaning without cast")
    return Stage(
        key=f"{key} ('{given.name}')" if given.name else key,
        name=given.name or "",
        day=given.day,
        pour=ranges("pour"),
        cast=ranges("cast"),
        age=given.age,
        topping=ranges("topping"),
        holds=[_hold(deck, h, f"{key}.supports[{n}]") for n, h in enumerate(given.supports, 1)],
        hinges=places("hinges", given.hinges),
        locks=places("lock", given.lock),
        stress=tendon_indices(study, given.stress, f"{key}.stress"),
        loads=[_equipment(deck, q, f"{key}.loads[{n}]") for n, q in enumerate(given.loads, 1)],
        unloads=given.remove,
    )


def _by_method(study: BeamStudy, deck: BeamDeck, named: set[int]) -> list[Stage]:
    """`named` are the tendons that are stressed elsewhere."""
    methods = [key for key in _METHODS if getattr(study, key)]
    require(len(methods) < 2, f"{' and '.join(methods)}: give only one of them")
    if cantilevers := study.cantilevers:
        require(cantilevers.age < cantilevers.cycle, "cantilevers.age: must be less than the cycle")
        return Cantilevers(**dict(cantilevers)).stages(deck)
    if spans := study.span_by_span:
        require(spans.age <= spans.cycle, "span_by_span.age: must be no more than the cycle")
        return span_by_span(deck, spans.joint, spans.cycle, spans.age)
    if not (given := study.launching):
        return []
    require(given.end >= given.age, "launching.end: comes before launching.age")
    first = tendon_indices(study, given.tendons, "launching.tendons")
    others = sorted(set(range(len(study.tendons))) - named - set(first))
    launched = Stage(
        key="launching", name=Phrase("stage.launch"), day=given.age, cast=[deck.ends], stress=first
    )
    last = Stage(key="launching.end", name=Phrase("stage.launched"), day=given.end, stress=others)
    return [launched, *([last] if others else [])]


def _dated(study: BeamStudy, last: float) -> Iterator[Stage]:
    """A tendon or a permanent load that has its own day is a stage."""
    days = [tendon.day for tendon in study.tendons]
    for day in sorted({day for day in days if day is not None}):
        stress = [index for index, own in enumerate(days) if own == day]
        yield Stage(key=f"tendons[{stress[0] + 1}].day", name="", day=day, stress=stress)
    usual = max([last, *filter(None, days)]) + CURING
    days = [usual if load.day is None else load.day for load in study.permanent]
    for day in sorted({day for day in days if day is not None}):
        names = [load.name for load, own in zip(study.permanent, days, strict=True) if own == day]
        yield Stage(key=f"permanent[{days.index(day) + 1}].day", name="", day=day, permanent=names)


def stages_of(study: BeamStudy, deck: BeamDeck) -> list[Stage]:
    own = [_stage(study, deck, given, f"stages[{n}]") for n, given in enumerate(study.stages, 1)]
    named = {index for stage in own for index in stage.stress}
    named |= {index for index, tendon in enumerate(study.tendons) if tendon.day}
    listed = [*_by_method(study, deck, named), *own]
    for stage in _dated(study, listed[-1].day):
        later = (index for index, other in enumerate(listed) if other.day > stage.day)
        index = next(later, len(listed))
        before = listed[index - 1] if index else None
        if before and before.day == stage.day and stage.stress:  # it bears the weight of that day
            listed[index - 1] = replace(before, stress=[*before.stress, *stage.stress])
        else:
            listed.insert(index, stage)
    require(
        len(listed) <= schema.MOST_STAGES,
        f"stages: there are {len(listed)}, past the limit of {schema.MOST_STAGES}",
    )
    return listed


def with_joints(deck: BeamDeck, stages: Sequence[Stage]) -> BeamDeck:
    joints = {x: stage.key for stage in stages for x in stage.joints}
    places = np.unique(
        np.r_[deck.ends, deck.support_x, [s.x for s in deck.sections], list(joints)].round(6)
    )
    for x, key in joints.items():
        near = places[np.abs(places - x) < SHORTEST - 1e-9]
        require(
            len(near) == 1,
            f"{key}: x = {near[0]:g} and x = {near[-1]:g} must coincide or be {1000 * SHORTEST:g} "
            "mm apart, "
            "as joints, supports or changes of section",
        )
    return replace(deck, joints=tuple(sorted(joints)))


def _launching(given: schema.Launching, deck: BeamDeck) -> Launching:
    require(
        len({section.outline.height for section in deck.sections}) == 1,
        "launching: the deck must be of constant depth",
    )
    require(
        all(s.is_bearing and np.isinf(s.vertical) and not s.rotational for s in deck.supports),
        "launching: the supports must be rigid bearings",
    )
    props = [extent([x], "launching.props", (0, float(deck.support_x[-1])))[0] for x in given.props]
    gaps = np.diff(np.sort(np.r_[deck.support_x, props]))
    require(gaps.min() >= 1, "launching.props: each must stand 1 m or more from any other support")
    spacing = given.yard_spacing or max(min(deck.spans) / 3, 2)
    require(
        2 * spacing < np.ptp(deck.ends), "launching.yard_spacing: leaves the deck too few supports"
    )
    return Launching(given.nose, given.nose_weight, given.nose_stiffness, spacing, tuple(props))


def _allowance(study: BeamStudy) -> float:
    """SETRA guide to BPEL 83, chapter 1, 3.1."""
    if study.creep.allowance is not None:
        return study.creep.allowance
    if study.span_by_span or study.launching:
        return 0.5
    return 1.0 if study.construction.joints == "dry" else 1.5


def building_of(study: BeamStudy, deck: BeamDeck, phases: list[Phase]) -> Building:
    ends = {x for phase in phases for pair in phase.stage.cast for x in pair} - set(deck.ends)
    dry = study.construction.joints == "dry"
    require(
        ends or not dry, 'construction.joints = "dry": the stages cast the deck without a joint'
    )
    require(not (dry and deck.topping), 'construction.joints = "dry": not covered under a topping')
    topped = phases[-1].topped.max() if deck.topping else -np.inf
    for number, load in enumerate(study.permanent, 1):
        require(
            (load.min is None and load.max is None) or load.day is None or load.day > topped,
            f"permanent[{number}]: a load with min or max must come after the last topping",
        )
    return Building(
        phases=phases,
        launching=_launching(study.launching, deck) if study.launching else None,
        method=study.creep.method,
        allowance=_allowance(study),
        steps=study.creep.steps,
        dry_joints=sorted(ends) if dry else [],
    )
