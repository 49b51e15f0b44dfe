"""Strands, and families of like tendons."""

from dataclasses import dataclass

import numpy as np

from tablier.models.arrays import Array
from tablier.models.prestress.profile import Profile

# A constant force is carried as this stress on as much area as gives it.
NOMINAL_STRESS = 1000.0


@dataclass(frozen=True)
class Strand:
    area: float
    fpk: float
    fp01: float
    modulus: float
    relaxation: float  # per cent at 1000 hours
    low_relaxation: bool
    diameter: float


@dataclass(frozen=True)
class Jacking:
    """Of a post-tensioned tendon."""

    friction: float
    wobble: float
    draw_in: float
    ends: str  # "start", "end" or "both"


@dataclass(frozen=True)
class Bed:
    """Of pretensioned strands."""

    loss: float  # before transfer
    transfer_length: float
    debonded: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Bundle:
    """Tendons side by side, as a section sees them."""

    name: str
    strand: Strand | None  # none for a constant force, which is not bonded and loses nothing
    area: float  # of them all
    count: int
    duct: float
    jacking_stress: float
    pretensioned: bool


@dataclass(frozen=True, eq=False)
class Tendon:
    bundle: Bundle
    profile: Profile
    day: float
    stressing: Jacking | Bed | None

    @property
    def extent(self) -> tuple[float, float]:
        """Between which it acts on the concrete."""
        before, after = self.stressing.debonded if isinstance(self.stressing, Bed) else (0, 0)
        return float(self.profile.knots[0]) + before, float(self.profile.knots[-1]) - after

    @property
    def transfer_length(self) -> float:
        return self.stressing.transfer_length if isinstance(self.stressing, Bed) else 0.0

    def developed(self, x: Array, length: float) -> Array:
        """A share that grows from 0 to 1 over a length from each end."""
        start, end = self.extent
        return np.asarray(np.clip(np.minimum(x - start, end - x) / max(length, 1e-12), 0, 1))

    def along_axis(self, x: Array) -> Array:
        """The share of its force that acts along x. A constant force is that component itself."""
        return 1 / np.hypot(1, self.profile.slope(x) * bool(self.bundle.strand))
