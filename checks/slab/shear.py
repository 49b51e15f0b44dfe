"""One-way shear in a slab, on every facet."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tablier.checks.factors import ULS
from tablier.checks.record import Cause, Check, Figure
from tablier.checks.slab.code import SlabCode
from tablier.checks.slab.facets import SHEAR_FACETS
from tablier.checks.slab.steel import facet_strips, round_up, stretching
from tablier.checks.zones import Zones
from tablier.models.arrays import Array, Mask
from tablier.models.slab.reinforcement import Layers


@dataclass(frozen=True, eq=False)
class SlabShear:
    """Arrays are (shear facet, point)."""

    code: SlabCode
    envelope: Array  # (least or greatest, ...)
    checked: Mask  # (point,): at least d from any support, 6.2.1(8)
    depth: Array
    ratio: Array
    takes_links: Mask

    @staticmethod
    def of(
        code: SlabCode, layers: Layers, shears: Array, moments: Array, checked: Mask
    ) -> "SlabShear":
        """The tension steel is that of the weaker of the faces that the ULS can stretch."""
        strips, stretched = facet_strips(layers)[:, ::2], stretching(moments)[:, ::2] > 0
        stretched |= ~stretched.any(axis=0)
        depth = np.where(stretched, strips.depth, np.inf).min(axis=0)
        ratio = np.where(stretched, strips.area, np.inf).min(axis=0) / depth
        thick = layers.thickness >= code.THINNEST_WITH_LINKS
        return SlabShear(code, shears, checked, depth, ratio, thick)

    @property
    def demand(self) -> Array:
        return np.asarray(np.abs(self.envelope).max(axis=0))

    @property
    def by_concrete(self) -> Array:
        return self.code.shear_by_concrete(self.depth, self.ratio)

    def design_links(self) -> Array:
        """The area of links per square metre: (point,)."""
        short = (self.demand > self.by_concrete) & self.checked & self.takes_links
        beside, per_link = self.code.shear_by_links(self.depth)
        needed = (self.demand - beside) / per_link
        links = np.where(short, np.maximum(needed, self.code.least_links), 0.0)
        return round_up(links.max(axis=0))

    def checks(self, zones: Zones, links: Array) -> Iterator[Check]:
        counted = links * (self.takes_links & (links >= self.code.least_links))
        demand, concrete = self.demand, self.by_concrete
        beside, per_link = self.code.shear_by_links(self.depth)
        resistance = np.maximum(concrete, (counted > 0) * beside + counted * per_link)
        section, struts = self.code.SHEAR_RULES
        for rule, shear, limit in (
            (section, demand * self.checked, resistance),
            (struts, demand, self.code.shear_by_struts(self.depth)),
        ):
            for facet, point in zones.governing(shear, limit, shear):
                at = facet, point
                figures = [
                    Figure("α", float(SHEAR_FACETS[facet]), "°"),
                    Figure("d", float(self.depth[at]), "mm"),
                ]
                if rule is section:
                    figures += [
                        Figure("ρ_{l}", float(self.ratio[at]), "%"),
                        Figure("V_{Rd,c}", float(concrete[at]), "kN/m"),
                        Figure("ρ_{w}", float(counted[point]), "cm²/m²"),
                    ]
                side = int(np.abs(self.envelope[:, facet, point]).argmax())
                where, cause = zones.place(point), Cause("shear", point, facet, side)
                yield Check(
                    rule, where, ULS, float(shear[at]), float(limit[at]), tuple(figures), cause
                )
