"""The stresses of a prestressed slab's uncracked facets, against the limits of a member's code.

Arrays are (face, facet, point), with the top first.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tablier.checks.member.code import MemberCode
from tablier.checks.member.state import NO_TENSION, Situation
from tablier.checks.record import Cause, Check, Figure
from tablier.checks.slab.facets import FACETS
from tablier.checks.zones import Zones
from tablier.models.arrays import Array, Mask
from tablier.models.phrase import Phrase
from tablier.models.section.slices import Plane
from tablier.models.slab.reinforcement import FACES


@dataclass(frozen=True, eq=False)
class Fibres:
    """Under one combination and one value of the prestress, with the moment that stretches each
    face.
    """

    situation: Situation
    label: str
    combination: str
    height: float
    plane: Plane
    moment: Array
    compression: Array  # (facet, point)

    def at(self, depth: Array | float, opposite: bool = False) -> Array:
        """So far inside each face, or inside the other."""
        top = (np.arange(2) == opposite)[:, None, None]
        return self.plane.origin + self.plane.slope * np.where(top, self.height - depth, depth)


def fibre_checks(
    code: MemberCode, fibres: Fibres, zones: Zones, governed: Mask, clear: Mask, cover: Array
) -> Iterator[Check]:
    """Compression in every direction, and tension on the facets that are `governed` by prestress.

    `clear` are the points away from anchors. `cover` is from each face to the tendons' zone,
    and NaN where no tendon passes.
    """
    situation = fibres.situation
    for limit in (
        limit for limit in code.stress_limits() if limit.combination == fibres.combination
    ):
        pressed, most = limit.zone == "compression", limit.limit(situation)
        depth = np.minimum(cover, fibres.height)[:, None] if limit.zone == "cover" else 0.0
        demand = fibres.at(0.0, True) if pressed else -fibres.at(depth)
        demand = np.where(np.abs(demand) < NO_TENSION, 0, demand)
        demand = np.where(clear & (pressed | governed) & ~np.isnan(depth), demand, -np.inf)
        for points in (points for points in zones.members() if len(points)):
            own = demand[..., points]
            side, facet, rank = map(int, np.unravel_index(own.argmax(), own.shape))
            point, worst = int(points[rank]), float(own.max())
            if worst == -np.inf:
                continue
            told = [
                zones.place(point, face=FACES[1 - side if pressed else side]),
                Phrase(f"situation.{situation.name}", day=situation.day),
                Phrase("term.plain", text=fibres.label),
            ]
            figures = (
                Figure("θ", float(FACETS[facet]), "°"),
                Figure("n", float(fibres.compression[facet, point]), "kN/m"),
                Figure("m", float(fibres.moment[side, facet, point]), "kN·m/m"),
            )
            cause = Cause("moment", point, facet, side) if situation.in_service else None
            where = Phrase.joined("term.comma", told)
            yield Check(limit.rule, where, fibres.combination, worst, most, figures, cause)
