"""The deck through time, by linear viscoelasticity, step by step.

Each increment of stress creeps from the middle of its own step, by the law of its own concrete at
its own age. Strains are planes, shortening positive. Concrete is uncracked, bars are left out, and
a tendon follows the concrete at its level from the day it is stressed.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tablier.models.arrays import Array, Mask
from tablier.models.concrete import AgeingConcrete
from tablier.models.member import Member
from tablier.models.prestress.laws import LossLaws
from tablier.models.prestress.tendon import Tendon
from tablier.models.section.slices import Plane, Properties
from tablier.models.stages.frame import Structure
from tablier.models.stages.increments import Increment, Totals, advance
from tablier.models.stages.sequence import YOUNGEST_TOPPING
from tablier.models.stages.weights import Weights

PIER_AGE = 28.0  # when the deck first bears on it
_FIRST_STEP = 0.25
_HORIZON = 1e9  # days, by which the slowest law is within 0.1 % of its end
ELASTIC, SHRINKAGE, CREEP, RELAXATION = range(4)


class _Ageing:
    """The stresses of places that are each of one age: (step, place, value)."""

    def __init__(
        self, concrete: AgeingConcrete, born: Array, values: int, youngest: float = 0.0
    ) -> None:
        self._concrete, self._youngest = concrete, youngest
        self._born, self._group = np.unique(born, return_inverse=True)
        self._loaded: list[float] = []
        self._changes = np.zeros((64, len(born), values))
        self._crept: Array = np.zeros((0, len(self._born)))

    def _ages(self, day: float | Array) -> Array:
        return np.maximum(np.subtract.outer(day, self._born), 1e-6)

    def open(self, start: float, end: float, bearing: Mask) -> tuple[Array, Array, Array]:
        """For a new step: the effective modulus, the creep of the earlier ones, the shrinkage."""
        concrete, count = self._concrete, len(self._loaded)
        self._loaded.append((start + end) / 2)
        loaded = self._ages(np.array(self._loaded))
        crept = concrete.creep_by_age(loaded, self._ages(end) - loaded) / concrete.final_modulus
        grown, self._crept = crept[:-1] - self._crept, crept
        moduli, shrinkage = np.zeros((2, len(self._born)))
        for group in np.unique(self._group[bearing]).tolist():
            elastic = concrete.modulus(max(loaded[-1, group], self._youngest))
            moduli[group] = 1 / (1 / elastic + crept[-1, group])
            before, after = (concrete.shrinkage(self._ages(day)[group]) for day in (start, end))
            shrinkage[group] = after - before
        creep = np.einsum("sp,spv->pv", grown[:, self._group], self._changes[:count])
        return moduli[self._group] * bearing, creep, shrinkage[self._group]

    def close(self, change: Array) -> None:
        if len(self._loaded) > len(self._changes):
            self._changes = np.concatenate([self._changes, 0 * self._changes])
        self._changes[len(self._loaded) - 1] = change


@dataclass(frozen=True, eq=False)
class Instant:
    totals: Totals
    stress: Array  # (station, tendon)
    losses: Array  # since its stressing: (cause, station, tendon)
    planes: Sequence[Plane]  # the stresses of the girder, then of any topping


@dataclass(frozen=True, eq=False)
class Course:
    """Each phase, then the opening and the long term."""

    instants: list[Instant]
    before: list[Array]  # the tendons' stresses, as each phase is about to start
    steps: int


class Viscoelastic:
    """Without `weights`, it follows the shrinkage alone."""

    def __init__(
        self,
        structures: Sequence[Structure],
        member: Member,
        laws: LossLaws,
        weights: Weights | None = None,
        tendons: Sequence[Tendon] = (),
        anchored: Array | float = 0.0,
    ) -> None:
        self._structures, self._member, self._laws = structures, member, laws
        self._weights, self._tendons, self._anchored = weights, tendons, anchored
        self._site, last = structures[0].site, structures[-1].phase
        self._probe, steel = self._site.model.stations.probe, member.tendons
        self._powers = np.array([steel.z**power for power in range(3)])
        ducts = (steel.count * np.pi * steel.duct**2 / 4 * self._powers).sum(axis=2)
        at = last.stretch(self._probe)
        self._parts = [(_Ageing(laws.concrete, last.poured[at], 2), member.girder.whole - ducts)]
        if composite := member.composite:
            topping = _Ageing(composite.topping.concrete, last.topped[at], 2, YOUNGEST_TOPPING)
            self._parts.append((topping, composite.slab.whole))
        self._count = count = len(self._site.model.middles)
        built = np.array([structure.members[count:] for structure in structures]).argmax(axis=0)
        born = np.array([structure.phase.day for structure in structures])[built] - PIER_AGE
        self._piers = _Ageing(laws.concrete, born, 6)
        zero = np.zeros(steel.z.shape)
        none = Plane(0 * self._probe, 0 * self._probe)
        self._now = Instant(
            Totals.none(self._site, 1), zero, np.array([zero] * 4), [none] * len(self._parts)
        )
        self._stressed: dict[int, tuple[float, Array]] = {}  # its day, and its stress then
        self._steps = 0

    def _jacked(self, structure: Structure) -> tuple[Array, Array]:
        """The stress that a stage puts in each tendon, and the share of the strain it feels."""
        steel = self._member.tendons
        new = np.isin(np.arange(steel.z.shape[1]), structure.phase.stage.stress) & bool(
            self._tendons
        )
        counts = np.maximum((steel.count * new).sum(axis=1), 1).astype(int)
        own = np.array([self._laws.own_share(count) for count in counts.tolist()])[:, None]
        return self._anchored * new + 0 * own, 1.0 * new * np.where(steel.pretensioned, 1, own)

    def _relaxation(self, day: float) -> Array:
        lost = np.zeros(self._now.stress.shape)
        for index, (start, stress) in self._stressed.items():
            if strand := self._tendons[index].bundle.strand:
                lost[:, index] = self._laws.relaxation(strand, stress, day - start)
        return lost

    def _step(self, structure: Structure, start: float, end: float) -> None:
        """A stage itself takes no time."""
        now, phase, site, steel = self._now, structure.phase, self._site, self._member.tendons
        sudden, relaxed = start == end, self._relaxation(end)
        imposed, share = (
            self._jacked(structure) if sudden else (now.losses[RELAXATION] - relaxed, 0)
        )
        bond = steel.modulus * (share + np.isin(np.arange(steel.z.shape[1]), list(self._stressed)))
        stiffness = (steel.area * bond * self._powers).sum(axis=2)
        locked = (steel.area * imposed * self._powers[:2]).sum(axis=2)
        bearing = [structure.standing, phase.composite(self._probe, later=not sudden)]
        opened = [
            ageing.open(start, end, on)
            for (ageing, _), on in zip(self._parts, bearing, strict=False)
        ]
        free = [Plane(creep[:, 0] + shrinkage, creep[:, 1]) for _, creep, shrinkage in opened]
        for (_, moments), (modulus, _, _), strain in zip(self._parts, opened, free, strict=True):
            stiffness += modulus * moments
            locked += modulus * strain.resultant(moments)
        stiffness = np.where(structure.standing, stiffness, self._parts[0][1])
        moduli, pier_creep, _ = self._piers.open(start, end, structure.members[self._count :])
        of_members = site.averaged(stiffness)
        slope = (steel.area * imposed * steel.slope).sum(axis=1)
        loaded = self._weights if sudden else None
        totals = advance(
            now.totals,
            structure,
            Increment(
                stiffness=of_members,
                weights=(loaded.nominal @ loaded.during(phase))[None] if loaded else None,
                strains=site.strains(locked[None], slope[None], of_members),
                lifted=np.ones(1) if loaded else None,
                piers=moduli / site.model.modulus,
                pier_creep=(moduli[:, None] * pier_creep).reshape(1, -1, 2, 3),
            ),
        )
        self._piers.close((totals.pier_forces - now.totals.pier_forces).reshape(-1, 6))
        added = self._member.about_datum((totals.forces - now.totals.forces)[0, :2])
        strain = Properties.of(*stiffness).stress(*(locked + added)) * (1.0 * structure.standing)
        changes = [
            (strain - own) * modulus for own, (modulus, _, _) in zip(free, opened, strict=True)
        ]
        for (ageing, _), change in zip(self._parts, changes, strict=True):
            ageing.close(np.column_stack([change.origin, change.slope]))
        lost, shrunk = bond * strain.at(steel.z), bond * opened[0][2][:, None]
        losses = now.losses + np.array(
            [lost * sudden, shrunk, (lost - shrunk) * (not sudden), 0 * lost]
        )
        losses[RELAXATION] = relaxed
        planes = [plane + change for plane, change in zip(now.planes, changes, strict=True)]
        self._now, self._steps = (
            Instant(totals, now.stress + imposed - lost, losses, planes),
            self._steps + 1,
        )
        for index in phase.stage.stress if sudden and self._tendons else ():
            self._stressed[index] = end, self._now.stress[:, index]

    def _wait(self, structure: Structure, start: float, end: float, per_decade: int) -> None:
        """In steps that grow with the time since the last stage."""
        origin = structure.phase.day - _FIRST_STEP
        if end > start:
            count = math.ceil(per_decade * math.log10((end - origin) / (start - origin)))
            days = origin + np.geomspace(start - origin, end - origin, count + 1)
            for first, second in pairwise([start, *days[1:-1].tolist(), end]):
                self._step(structure, first, second)

    def run(self, opening: float, per_decade: int) -> Course:
        instants, before = [], []
        days = [structure.phase.day for structure in self._structures]
        for structure, (day, until) in zip(
            self._structures, pairwise([*days, opening]), strict=True
        ):
            before.append(self._now.stress)
            self._step(structure, day, day)
            instants.append(self._now)
            self._wait(structure, day, until, per_decade)
        instants.append(self._now)
        self._wait(self._structures[-1], opening, _HORIZON, per_decade)
        return Course([*instants, self._now], before, self._steps)
