"""Each code's laws for the losses that the concrete and time cause."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tablier.models.arrays import Array
from tablier.models.concrete import LONG_TERM, AgeingConcrete, Bpel91Concrete
from tablier.models.prestress.tendon import Strand


@dataclass(frozen=True, eq=False)
class Surroundings:
    """Of one tendon, at each station. Stresses of the concrete are at its level."""

    strand: Strand
    day: float
    initial: Array  # its own stress, after all the instantaneous losses
    elastic: Array  # the concrete's, under the initial prestress and all the permanent loads
    peak: Array  # the greatest on the way there
    final: Array
    restraint: Array  # (Ap / Ac) (1 + Ac z² / Ic), for all the tendons there


class LossLaws(ABC):
    TEXT: ClassVar[str]

    concrete: AgeingConcrete

    @abstractmethod
    def own_share(self, count: int) -> float:
        """Of the shortening caused by so many tendons, stressed in turn, that they undergo."""

    @abstractmethod
    def deferred(self, around: Surroundings, day: float) -> Array:
        """By shrinkage, creep and relaxation, as they add up: (3, station)."""

    @abstractmethod
    def relaxation(self, strand: Strand, stress: Array, days: float) -> Array:
        """So long after stressing, less what the concrete's shortening spares it."""

    @abstractmethod
    def transfer_length(self, strand: Strand, stress: float, day: float) -> float: ...


def bpel_relaxation(strand: Strand, stress: Array) -> Array:
    """BPEL 83, 3.3,23."""
    threshold = 0.43 if strand.low_relaxation else 0.30
    return 0.06 * strand.relaxation * np.maximum(stress / strand.fpk - threshold, 0) * stress


@dataclass(frozen=True)
class BpelLosses(LossLaws):
    TEXT = "beam.losses_bpel"

    concrete: Bpel91Concrete

    def own_share(self, count: int) -> float:
        """BPEL 83, 3.3,13."""
        return 0.5

    def deferred(self, around: Surroundings, day: float) -> Array:
        """BPEL 83, 3.3,2. A creep coefficient other than 2 scales the creep loss."""
        concrete, modulus, start = self.concrete, around.strand.modulus, around.day
        shrinkage = modulus * (concrete.shrinkage(LONG_TERM) - concrete.shrinkage(start))
        creep = (around.final + around.peak) * modulus / concrete.modulus(start)
        final = [
            np.full(len(creep), shrinkage),
            creep * concrete.creep(start, LONG_TERM) / 2,
            self.relaxation(around.strand, around.initial, LONG_TERM),
        ]
        return np.asarray(concrete.progress(day - start) * np.array(final))

    def relaxation(self, strand: Strand, stress: Array, days: float) -> Array:
        return 5 / 6 * bpel_relaxation(strand, stress) * self.concrete.progress(days)

    def transfer_length(self, strand: Strand, stress: float, day: float) -> float:
        """The bond length of a seven-wire strand, 75 φ, in proportion to its stress. Annex 4."""
        return 75 * strand.diameter * stress / strand.fpk


def eurocode_relaxation(strand: Strand, stress: Array, hours: float) -> Array:
    """EN 1992-1-1:2004, (3.28) and (3.29)."""
    share = stress / strand.fpk
    factor, growth = (0.66, 9.1) if strand.low_relaxation else (5.39, 6.7)
    time = (hours / 1000) ** (0.75 * (1 - share))
    return np.asarray(stress * factor * strand.relaxation * np.exp(growth * share) * time * 1e-5)


@dataclass(frozen=True)
class EurocodeLosses(LossLaws):
    TEXT = "beam.losses_ec2"

    concrete: AgeingConcrete

    def own_share(self, count: int) -> float:
        """j. EN 1992-1-1:2004, (5.44)."""
        return (count - 1) / (2 * count)

    def deferred(self, around: Surroundings, day: float) -> Array:
        """EN 1992-1-1:2004, (5.46)."""
        concrete, strand, start = self.concrete, around.strand, around.day
        ratio, creep = strand.modulus / concrete.final_modulus, concrete.creep(start, day)
        shrinkage = strand.modulus * (concrete.shrinkage(day) - concrete.shrinkage(start))
        free = [
            np.full(len(around.initial), shrinkage),
            ratio * creep * around.elastic,
            self.relaxation(strand, around.initial, day - start),
        ]
        return np.asarray(np.array(free) / (1 + ratio * around.restraint * (1 + 0.8 * creep)))

    def relaxation(self, strand: Strand, stress: Array, days: float) -> Array:
        """It ends at 500 000 hours."""
        return 0.8 * eurocode_relaxation(strand, stress, min(24 * days, 5e5))

    def transfer_length(self, strand: Strand, stress: float, day: float) -> float:
        """Of a strand in good bond, released gradually. EN 1992-1-1:2004, (8.15) and (8.16)."""
        bond = 3.2 * 0.7 * self.concrete.tensile_strength(day) / 1.5
        return 0.19 * strand.diameter * stress / bond
