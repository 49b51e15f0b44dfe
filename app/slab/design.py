"""The steel of a slab, designed or given, and its checks."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from tablier.checks.factors import CHARACTERISTIC, REPORTED, ULS
from tablier.checks.record import Check
from tablier.checks.slab import steel
from tablier.checks.slab.code import LoadedArea, Pressed, PunchingRule, SpanSag
from tablier.checks.slab.layers import bending_checks
from tablier.checks.slab.shear import SlabShear
from tablier.fem.arrays import Array
from tablier.models.phrase import Phrase
from tablier.models.slab.deck import Bearing
from tablier.models.slab.model import Reaction
from tablier.models.slab.perimeters import control_perimeter, full_depth_strip, sharing_groups
from tablier.slab.field import SlabField
from tablier.slab.prestress import SlabPrestress
from tablier.slab.prestressed_facets import PrestressedFacets
from tablier.slab.problem import DesignRules


def support_place(reaction: Reaction) -> Phrase:
    return Phrase(f"where.{reaction.kind}", support=reaction.support + 1, y=reaction.y)


class SlabDesign:
    def __init__(
        self, field: SlabField, rules: DesignRules, prestress: SlabPrestress | None = None
    ) -> None:
        self.field, self._rules, self._deck = field, rules, field.analysis.problem.deck
        self.code, bars = rules.code, rules.reinforcement
        self._moments, shears = {name: field.moments(name) for name in REPORTED}, field.shears(ULS)
        self._pressed = Pressed({}, self.code.criteria())
        self.facets = PrestressedFacets(field, prestress, rules) if prestress else None
        if self.facets:
            self._moments, self._pressed = self.facets.for_steel(self.code)
            shears = shears + self.facets.shears()
        self.layers = bars.layers(self._deck, field.points.x, field.points.y, field.thickness)
        if bars.designed:
            self.layers = steel.design(self.code, self.layers, self._moments, self._pressed)
        self.shear = SlabShear.of(
            self.code, self.layers, shears, self._moments[ULS], field.clear_of_supports
        )
        self.links = (
            self.shear.design_links() if bars.designed else np.full(len(field.points), bars.links)
        )

    def _reactions(self, combination: str) -> Array:
        """With the secondary ones."""
        return self.field.analysis.reactions[combination] + (
            self.facets.reactions() if self.facets else 0
        )

    @property
    def widest_gap(self) -> float:
        """The greatest angle that a facet's normal can make with the nearer layer of bars."""
        between = np.arcsin(np.abs(np.sin(np.diff(self.layers.angles, axis=0))).min())
        return float(np.pi - between) / 2

    @cached_property
    def punchings(self) -> list[tuple[Phrase, PunchingRule, float]]:
        """For each bearing: its place, its figures, and its links."""
        analysis, bars = self.field.analysis, self._rules.reinforcement
        found = []
        reactions = dict(zip(self._deck.bearings, self._reactions(ULS)[1].tolist(), strict=False))
        for index, bearing in enumerate(self._deck.bearings):
            punching = self._punching(bearing, reactions)
            links = punching.design_links() if bars.designed else bars.punching_links
            found.append((support_place(analysis.supports[index]), punching, links))
        return found

    def _punching(self, bearing: Bearing, reactions: dict[Bearing, float]) -> PunchingRule:
        """ρl is the mean of the top steel within 3d of the bearing. EN 1992-1-1:2004, 6.4.4(1)."""
        field, layers = self.field, self.layers
        (low, high), height = full_depth_strip(self._deck, bearing)
        x, y = field.points.x, field.points.y
        distance = np.asarray(shapely.distance(bearing.contact, shapely.points(x, y)))
        nearest = int(distance.argmin())
        depth = height - float(layers.thickness[nearest] - layers.depth[0, :, nearest].mean())
        near = (distance <= 3 * depth) & (y >= low) & (y <= high)
        weights = field.areas * (near | (distance == distance[: field.node_count].min()))
        first, second = layers.area[0] @ weights / weights.sum()
        # The geometric mean over the two square directions in which skew bars are best and worst.
        skew = abs(np.sin(layers.angles[1, nearest] - layers.angles[0, nearest]))
        ratio = float(np.sqrt(first * second) * skew / depth)
        reach = self.code.punching_distance(height, depth)
        perimeter, reaction = (
            control_perimeter(self._deck, [bearing], reach),
            reactions[bearing],
        )
        for group in sharing_groups(self._deck, bearing, reach) if reaction > 0 else ():
            share = reaction / sum(max(reactions[member], 0) for member in group)
            length = share * control_perimeter(self._deck, group, reach).length
            perimeter = replace(perimeter, length=min(perimeter.length, length))
        return self.code.punching(
            LoadedArea(reaction, bearing.size, perimeter, height, depth, ratio)
        )

    def _uplift(self) -> Iterator[Check]:
        analysis = self.field.analysis
        for index, support in enumerate(analysis.supports):
            if support.kind != "line":
                least = {
                    name: float(self._reactions(name)[0, index]) for name in analysis.combinations
                }
                yield self._rules.factors.uplift(support_place(support), index, least)

    def _sag(self) -> Iterator[Check]:
        """Measured from the chord between the supports, each at its bearings' mean level."""
        field, deck, analysis = self.field, self._deck, self.field.analysis
        problem = analysis.problem
        weights = [action.name for action in problem.family("permanent")]
        carried = analysis.nominal(analysis.unit_reactions)
        sunk = [
            np.mean(
                [carried[i] / b.stiffness for i, b in enumerate(deck.bearings) if b.support == k]
                or [0]
            )
            for k in range(len(deck.supports))
        ]
        permanent = -sum(field.components(name)[0, -1] for name in weights)
        permanent = np.maximum(
            permanent - np.interp(field.stations, deck.support_stations, sunk), 0
        )
        thermal = np.zeros(len(permanent))
        for action in problem.family("thermal"):
            thermal += self._rules.factors.lasting_thermal * np.maximum(
                -field.components(action.name)[0, -1], 0
            )
        sagging, strips = (
            self._moments[CHARACTERISTIC][1],
            steel.facet_strips(self.layers),
        )
        for span, length in enumerate(deck.spans):
            offset = field.stations - deck.support_stations[span]
            inside = np.flatnonzero((offset > -1e-9) & (offset < length + 1e-9))
            facet, worst = np.unravel_index(
                sagging[:, inside].argmax(), (len(sagging), len(inside))
            )
            point, section = inside[permanent[inside].argmax()], (facet, inside[worst])
            place = Phrase("where.span", number=span + 1)
            sag = SpanSag(
                length,
                strips[1][section],
                float(sagging[section]),
                float(permanent[point]),
                float(thermal[inside].max()),
            )
            yield from self.code.sag_checks(field.zones.located(place, int(point)), sag)

    def section_checks(self) -> list[Check]:
        code, zones, layers = self.code, self.field.zones, self.layers
        least = steel.minimum_steel(code, layers, self._moments[CHARACTERISTIC])
        least = np.maximum(least, code.SECONDARY_SHARE * layers.area[:, ::-1])
        return [
            *(
                check if check.combination in REPORTED else replace(check, cause=None)
                for check in bending_checks(self._pressed, zones, layers, self._moments)
            ),
            *code.detailing_checks(zones, layers, least),
            *self.shear.checks(zones, self.links),
        ]

    def checks(self) -> list[Check]:
        return [
            *(self.facets.checks() if self.facets else ()),
            *self.section_checks(),
            *(
                check
                for index, (where, punching, links) in enumerate(self.punchings)
                for check in punching.checks(where, index, links)
            ),
            *self._uplift(),
            *(() if self.facets else self._sag()),
        ]
