"""A member under one combination at one time.

Each row is a station, a bound of the prestress, and a side of the envelope. Side 0, the least
moment, is studied for tension at the top, and side 1 for tension at the soffit.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tablier.checks.member.sections import Sections
from tablier.checks.section import service
from tablier.models.arrays import Array, Batch, Indices, Mask, picked
from tablier.models.member import Bars, Member, Tendons
from tablier.models.section.slices import Plane

NO_TENSION = 1e-3  # MPa: any less is rounding


@dataclass(frozen=True)
class Situation:
    name: str  # "stressing", "opening", "long_term", or none
    day: float
    fc: float
    ft: float

    @property
    def in_service(self) -> bool:
        """Ducts are grouted only then."""
        return self.name != "stressing"


@dataclass(frozen=True)
class Elasticity:
    short_ratio: float  # for the homogenised section, and for decompression
    cracked_ratio: float
    grouted_share: float  # of a post-tensioned tendon's area, in the cracked section
    cracks: bool  # whether a section in tension is taken as cracked


@dataclass(frozen=True, eq=False)
class Prestress:
    label: str  # Pm, P1, ...
    stress: Array  # (station, tendon)
    secondary: Array  # N, M and V: (3, station)


@dataclass(frozen=True, eq=False)
class Envelope:
    """Of the external actions: (least or greatest, station)."""

    axial: Array  # that goes with each moment
    moment: Array
    shear: Array
    torque: Array
    permanent: tuple[Array, Array] | None  # its part of N and M, where it is known


@dataclass(frozen=True, eq=False)
class State(Batch):
    situation: Situation
    combination: str
    elasticity: Elasticity
    labels: Sequence[str]
    station: Indices
    side: Indices
    bound: Indices
    sections: Sections
    stress: Array  # (row, tendon)
    mean_stress: Array
    regain: Array  # of each tendon's stress, as the concrete round it is unloaded
    external: Array  # moment
    axial: Array  # external and secondary
    moment: Array
    shifted: Array  # that moment, by the shift rule
    shear: Array  # the greater magnitude, prestress included
    shear_side: Indices
    torque: Array  # magnitude
    by_prestress: Plane
    uncracked: Plane
    cycle: "State | None" = None  # the other end of a cycle of stress

    @staticmethod
    def of(
        sections: Sections,
        situation: Situation,
        combination: str,
        elasticity: Elasticity,
        bounds: Sequence[Prestress],
        mean: Prestress,
        envelope: Envelope,
    ) -> "State":
        """Permanent actions act on the net section, and the others on the homogenised one."""
        bound, side, station = np.indices((len(bounds), 2, len(sections.links))).reshape(3, -1)
        rows = sections[station]
        member, stress = rows.member, np.array([b.stress for b in bounds])[bound, station]
        secondary = np.array([b.secondary for b in bounds])[bound, :, station].T
        total = np.array([envelope.axial, envelope.moment])[:, side, station]
        lasting = np.array(envelope.permanent)[:, side, station] if envelope.permanent else total
        bonded = member.tendons.pretensioned | situation.in_service
        ratio = elasticity.short_ratio * bonded * member.tendons.bonded
        by_prestress = member.net.stress(*member.about_datum(secondary[:2], stress))
        permanent = by_prestress + member.net.stress(*member.about_datum(lasting))
        variable = member.homogenised(ratio).stress(*member.about_datum(total - lasting))
        shears = np.abs(envelope.shear[:, station] + secondary[2] + member.primary(stress)[2])
        return State(
            situation=situation,
            combination=combination,
            elasticity=elasticity,
            labels=[b.label for b in bounds],
            station=station,
            side=side,
            bound=bound,
            sections=rows,
            stress=stress,
            mean_stress=mean.stress[station],
            regain=ratio * permanent.at(member.tendons.z) * bool(envelope.permanent),
            external=total[1],
            axial=total[0] + secondary[0],
            moment=total[1] + secondary[1],
            shifted=total[1] + secondary[1],
            shear=shears.max(axis=0),
            shear_side=shears.argmax(axis=0),
            torque=np.abs(envelope.torque).max(axis=0)[station],
            by_prestress=by_prestress,
            uncracked=permanent + variable,
        )

    def with_steel(self, bars: Bars, links: Array) -> "State":
        """Both are given for each row."""
        cycle = self.cycle and self.cycle.with_steel(bars, links)
        return replace(self, sections=replace(self.sections, bars=bars, links=links), cycle=cycle)

    @property
    def member(self) -> Member:
        return self.sections.member

    @property
    def tendons(self) -> Tendons:
        return self.sections.member.tendons

    @property
    def bars(self) -> Bars:
        return self.sections.bars

    @property
    def sense(self) -> Array:
        """1 where the row studies sagging, and −1 for hogging."""
        return 2.0 * self.side - 1

    @property
    def prestressed(self) -> Mask:
        return np.asarray(self.tendons.present.any(axis=1))

    @property
    def bonded(self) -> Mask:
        """(row, tendon)."""
        return self.tendons.bonded & (self.tendons.pretensioned | self.situation.in_service)

    @cached_property
    def primary(self) -> Array:
        return self.member.primary(self.stress)

    @property
    def mean_compression(self) -> Array:
        return np.asarray((self.axial + self.primary[0]) / self.member.net.area)

    @property
    def face(self) -> Array:
        """The level of the face studied for tension."""
        return picked(self.member.shape.faces, self.side)

    def from_face(self, z: Array) -> Array:
        """How far some levels (row, level) lie inside that face."""
        return self.sense[:, None] * (z - self.face[:, None])

    def on_this_side(self, z: Array) -> Mask:
        """Whether they lie in its half of the depth."""
        return self.from_face(z) <= self.member.shape.height[:, None] / 2

    @property
    def tension(self) -> Array:
        """At that face, if the section does not crack."""
        return -self.uncracked.at(self.face[:, None])[:, 0]

    @property
    def steel_at_face(self) -> Array:
        return np.asarray((self.bars.area * self.on_this_side(self.bars.z)).sum(axis=1))

    @cached_property
    def is_cracked(self) -> Mask:
        stretched = self.uncracked.at(self.member.shape.faces).min(axis=1) < -NO_TENSION
        return np.asarray(stretched & self.elasticity.cracks)

    @cached_property
    def plane(self) -> Plane:
        """The concrete's stress, cracked where it must be; NaN where no steel holds the crack.

        The tendons act with their force at decompression, and resist with what they gain beyond.
        """
        origin, slope = self.uncracked.origin.copy(), self.uncracked.slope.copy()
        if self.is_cracked.any():
            rows, n = self[self.is_cracked], self.elasticity.cracked_ratio
            member, tendons = rows.member, rows.tendons
            share = np.where(tendons.pretensioned, 1, self.elasticity.grouted_share) * rows.bonded
            found = service.cracked(
                member.shape,
                n * np.hstack([rows.bars.area, share * tendons.area]),
                np.hstack([rows.bars.z, tendons.z]),
                *member.about_datum(np.array([rows.axial, rows.moment]), rows.stress + rows.regain),
            )
            kept = np.where(service.balanced(member.shape, found), 1, np.nan)
            origin[self.is_cracked], slope[self.is_cracked] = (
                kept * found.origin,
                kept * found.slope,
            )
        return Plane(origin, slope)

    @property
    def bar_stresses(self) -> Array:
        """Tension positive: (row, layer)."""
        return -self.elasticity.cracked_ratio * self.plane.at(self.bars.z)

    @property
    def overstresses(self) -> Array:
        """Of each tendon, beyond its stress under the permanent loads: (row, tendon)."""
        elasticity = self.elasticity
        ratio = np.where(self.is_cracked, elasticity.cracked_ratio, elasticity.short_ratio)
        return self.bonded * (self.regain - ratio[:, None] * self.plane.at(self.tendons.z))

    @property
    def compressed_depth(self) -> Array:
        """From the more compressed face to the neutral axis, or the whole depth."""
        shape, (low, high) = self.member.shape, self.plane.band(1)
        top, soffit = shape.faces.T
        return np.clip(high, soffit, top) - np.clip(low, soffit, top)


def greatest(values: Array, counted: Mask) -> Array:
    """Along the last axis, among those counted; NaN where none is."""
    found = np.where(counted, values, -np.inf).max(axis=-1, initial=-np.inf)
    return np.where(np.isinf(found), np.nan, found)


def only(where: Mask | np.bool_, values: Array) -> Array:
    """A demand of NaN says that a rule does not apply."""
    return np.where(where, values, np.nan)
