"""The fixed actions through a frame's life, on its plane model or on its shell."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from tablier.fem.posed import Posed
from tablier.models.arrays import Array
from tablier.models.concrete import LONG_TERM, EurocodeConcrete
from tablier.models.frame.choices import FrameChoices
from tablier.models.frame.geometry import Frame
from tablier.models.frame.loading import Loading, Part
from tablier.models.frame.soil import Soil
from tablier.models.materials import ElasticMaterial

STRUCK = 28.0  # the day on which the frame starts to carry itself
AGEING = 0.8  # χ of the age-adjusted modulus
_PRINTED_DAYS = (STRUCK, 128, 328, 1028, 3028, 10028, 30028)


@dataclass(frozen=True)
class Stiffness:
    modulus: float
    soil: float
    closed: bool = True  # the slab is there
    held: str | None = None  # the side whose wall is held at its head


@dataclass(frozen=True, eq=False)
class Effects:
    """Of one loading. Each model gives them shapes of its own, and all are linear in the load."""

    applied: Array  # (node, freedom)
    soil: Array  # its forces on the nodes
    moved: Array
    internal: Array
    local: Array  # what the members carry between their nodes

    def plus(self, other: "Effects", factor: float = 1.0) -> "Effects":
        return Effects(
            *(
                a + factor * b
                for a, b in zip(vars(self).values(), vars(other).values(), strict=True)
            )
        )


class Structure(ABC):
    frame: Frame

    @abstractmethod
    def solve(self, cases: Sequence[Loading | Array], stiffness: Stiffness) -> list[Effects]:
        """An array is of nodal forces."""

    @abstractmethod
    def posed(self, case: Loading, stiffness: Stiffness) -> Posed:
        """For another program. The frame is closed, and no wall is held."""

    @abstractmethod
    def responses(self, effects: Effects) -> Array:
        """(response, point), each to be enveloped on its own."""


@dataclass(frozen=True, eq=False)
class Materials:
    elastic: ElasticMaterial
    weight_factors: tuple[float, float]
    concrete: EurocodeConcrete
    soil: Soil


class History:
    def __init__(self, structure: Structure, materials: Materials, choices: FrameChoices) -> None:
        self._structure, self._materials, self._choices = structure, materials, choices
        frame, modulus = structure.frame, materials.elastic.modulus
        self.soil_modulus = materials.soil.modulus(frame.founded_on)
        self.brief = Stiffness(modulus, materials.soil.short_term_ratio * self.soil_modulus)
        self.lasting = Stiffness(modulus / choices.lasting_ratio, self.soil_modulus)
        depth = frame.thickness["slab"]  # it dries from below and from its edges
        self._slab = replace(
            materials.concrete, mean_radius=depth * frame.width / (frame.width + 2 * depth)
        )
        self._walls = walls = replace(materials.concrete, mean_radius=frame.thickness["walls"] / 2)
        self.creep = (self._slab.creep(STRUCK, LONG_TERM) + walls.creep(STRUCK, LONG_TERM)) / 2
        self.final_shrinkage = self._slab.shrinkage(LONG_TERM)
        self.shrinkage = self.final_shrinkage - self._slab.shrinkage(STRUCK)
        self._adjusted = Stiffness(modulus / (1 + AGEING * self.creep), self.soil_modulus)

    def _self_weight(self) -> Effects:
        """The base and the walls stand alone before the slab is cast."""
        solve, weight = self._structure.solve, self._materials.elastic.unit_weight
        first = [name for name in self._structure.frame.bars if name != "slab"]
        (before,) = solve(
            [Loading(weighed=first, unit_weight=weight)], replace(self.brief, closed=False)
        )
        return before.plus(solve([Loading(weighed=["slab"], unit_weight=weight)], self.brief)[0])

    def _creep(self, start: Effects) -> Effects:
        """By the age-adjusted modulus, while the soil goes from its short to its long term."""
        share = self.creep * self._adjusted.modulus / self.brief.modulus
        released = -start.soil * (1 - self._adjusted.soil / self.brief.soil)
        (found,) = self._structure.solve(
            [share * (start.applied + start.soil) + released], self._adjusted
        )
        return replace(
            found, soil=found.soil + released, internal=found.internal - share * start.internal
        )

    def _shrunk(self, start: float, end: float) -> Loading:
        slab, walls = (c.shrinkage(start) - c.shrinkage(end) for c in (self._slab, self._walls))
        return Loading(strain=slab, wall_strain=walls)

    def _shrinkage(self) -> Effects:
        solve, concrete = self._structure.solve, self._slab
        if self._choices.shrinkage_rule == "relaxed":
            return solve([self._shrunk(STRUCK, LONG_TERM)], self._adjusted)[0]
        (total,) = solve([Loading()], self.brief)
        for start, end in pairwise(_PRINTED_DAYS):
            modulus = self.brief.modulus * math.pow(concrete.hardening(end), 0.3)
            stiffness = Stiffness(modulus, self.soil_modulus)
            total = total.plus(solve([self._shrunk(start, end)], stiffness)[0])
        return total

    def own(self) -> dict[str, list[tuple[Effects, Part]]]:
        """The actions of the concrete itself."""
        weight, unit = self._self_weight(), Part(Loading(), (1, 1))
        found = {"self_weight": [(weight, Part(Loading(), self._materials.weight_factors))]}
        if self._choices.weight_creep == "counted":
            found["creep"] = [(self._creep(weight), unit)]
        return found | {"shrinkage": [(self._shrinkage(), unit)]}

    def solved(
        self, actions: Mapping[str, Sequence[Part]], stiffness: Stiffness
    ) -> dict[str, list[tuple[Effects, Part]]]:
        cases = [part.loading for parts in actions.values() for part in parts]
        found = iter(self._structure.solve(cases, stiffness) if cases else ())
        return {name: [(next(found), part) for part in parts] for name, parts in actions.items()}

    def thermal(self, gradient: Sequence[float], uniform: Sequence[float]) -> dict[str, list[Part]]:
        """Of the slab alone."""
        expansion, depth = (
            self._materials.elastic.expansion,
            self._structure.frame.thickness["slab"],
        )
        listed = {
            "gradient": (gradient, Loading(curvature=-expansion / depth)),
            "temperature": (uniform, Loading(strain=expansion)),
        }
        return {name: [Part(unit, (min(v), max(v)))] for name, (v, unit) in listed.items() if v}

    def envelope(self, parts: Sequence[tuple[Effects, Part]]) -> Array:
        """(least or greatest, response, point)."""
        ends = (np.multiply.outer(p.factors, self._structure.responses(e)) for e, p in parts)
        return np.asarray(sum(np.sort(pair, axis=0) for pair in ends))
