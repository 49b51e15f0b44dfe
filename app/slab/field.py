"""The envelopes over the whole slab, at its nodes and on the sections that govern shear."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
import shapely

from tablier.checks.slab.facets import FACETS, SHEAR_FACETS, facet_weights
from tablier.checks.zones import Zones, span_zones
from tablier.fem.arrays import Array, Mask
from tablier.fem.shell import tributary_areas
from tablier.models.slab.reinforcement import Reinforcement
from tablier.models.slab.sampling import Points
from tablier.slab.analysis import PLAIN, SlabAnalysis

MOMENT_MIX = np.pad(facet_weights(FACETS), ((0, 0), (0, 3)))
SHEAR_MIX = np.pad(np.column_stack([np.cos(SHEAR_FACETS), np.sin(SHEAR_FACETS)]), ((0, 0), (3, 1)))
_DESIGN_MIX = np.vstack([MOMENT_MIX, SHEAR_MIX, PLAIN[[2, 5]]])
_MOMENTS = slice(0, len(FACETS))
_SHEARS = slice(len(FACETS), len(FACETS) + len(SHEAR_FACETS))
_PLAIN_ROWS = [int(np.abs(_DESIGN_MIX - row).sum(axis=1).argmin()) for row in PLAIN]
_SECTION_STEP = 0.25


def _shear_sections(analysis: SlabAnalysis, bars: Reinforcement) -> tuple[Points, Mask]:
    """Points one effective depth from the supports, and which nodes are at least as far."""
    deck, nodes = analysis.problem.deck, analysis.sampler.nodes
    parts, far = [], np.ones(len(nodes), dtype=bool)
    for bearing in deck.bearings:
        zone = bearing.contact.buffer(
            float(bars.mean_depth(deck.thickness(bearing.y))), quad_segs=4
        )
        ring = shapely.get_coordinates(zone.exterior.segmentize(_SECTION_STEP))[:-1]
        parts.append(Points.on(deck, *ring.T))
        far &= ~shapely.contains_xy(zone, nodes.x, nodes.y)
    for support in deck.line_supports:
        station, sine = deck.support_stations[support], np.sin(deck.angles[support])
        offsets = nodes.x - deck.x(station, nodes.y)
        reach = bars.mean_depth(deck.thickness(nodes.y, nodes.toward_y)) / sine
        far &= np.abs(offsets) >= reach
        on = np.abs(offsets) < 1e-6
        x = nodes.x[on] + nodes.toward_x[on] * reach[on]
        parts.append(Points(x, nodes.y[on], nodes.toward_x[on], nodes.toward_y[on]))
    points = Points.joined(parts)
    return points[np.flatnonzero(deck.holds(points.x, points.y))], far


class SlabField:
    """Without rules, only the six components. `only` stands in for the nodes and sections."""

    def __init__(
        self, analysis: SlabAnalysis, progress: Callable[[float], None], only: Points | None = None
    ) -> None:
        self.analysis = analysis
        deck, rules = analysis.problem.deck, analysis.problem.rules
        self.points = only or analysis.sampler.nodes
        self.node_count = len(self.points)
        self.clear_of_supports = np.ones(len(self.points), dtype=bool)
        if rules and not only:
            sections, far = _shear_sections(analysis, rules.reinforcement)
            self.points = Points.joined([self.points, sections])
            self.clear_of_supports = np.r_[far, np.ones(len(sections), dtype=bool)]
        self._plain = _PLAIN_ROWS if rules else slice(None)
        mix = _DESIGN_MIX if rules else PLAIN
        self.effects = analysis.effects(self.points, mix, single=True, progress=progress)
        self.thickness = deck.thickness(self.points.y, self.points.toward_y)
        self.stations = deck.station(self.points.x, self.points.y)
        self.zones = Zones(
            *span_zones(deck.support_stations, self.stations),
            self.points.x,
            self.points.y,
            designed=bool(rules and rules.reinforcement.designed),
        )

    @cached_property
    def areas(self) -> Array:
        """The area that each node stands for; the sections have none."""
        shares = tributary_areas(self.analysis.model.shell).ravel()
        return np.asarray(
            np.bincount(self.analysis.sampler.quads.ravel(), shares, len(self.points)), float
        )

    def components(self, action: str) -> Array:
        """(least or greatest, component, point)."""
        return self.effects[action][:, self._plain]

    def moments(self, action: str) -> Array:
        """(least or greatest, facet, point)."""
        return self.effects[action][:, _MOMENTS]

    def shears(self, action: str) -> Array:
        return self.effects[action][:, _SHEARS]
