"""Each girder's share of a load, by the simplified methods."""

from dataclasses import dataclass

import numpy as np

from tablier.models.arrays import Array
from tablier.models.girders.layout import Girders
from tablier.models.simplified import continuous_beam, guyon_massonnet

METHODS = ("courbon", "guyon_massonnet", "equal")


@dataclass(frozen=True)
class Grillage:
    """Of one span, as Guyon and Massonnet see it."""

    half_width: float
    theta: float
    alpha: float

    @staticmethod
    def of(girders: Girders, span: int, poisson: float) -> "Grillage":
        deck, cross, middle = girders.slab, girders.cross_beams, girders.midspans[[span]]
        spacing, plate = float(np.diff(girders.y).mean()), girders.thickness**3 / 12
        along, across = float(np.median(girders.composite(middle)[1])) / spacing, plate
        twist = girders.stiffer * girders.sections(middle)[0][0, 3] / spacing + 4 * plate
        start, end = deck.support_stations[span : span + 2]
        if inner := sum(start + 1e-6 < x < end - 1e-6 for x in cross.stations):
            area, inertia, _, constant = cross.section
            apart = deck.spans[span] / (inner + 1)
            flange = girders.thickness * min(apart, cross.width + np.ptp(girders.y) / 5)
            lever = (cross.depth + girders.thickness) / 2
            across += (inertia + area * flange / (area + flange) * lever**2) / apart
            twist += girders.torsion_share * constant / apart
        length = max(continuous_beam.equivalent_spans(deck.spans)[span], 0.1 * deck.spans[span])
        half = len(girders.y) * spacing / 2
        alpha = twist / (4 * (1 + poisson) * np.sqrt(along * across))
        return Grillage(half, float(half / length * (along / across) ** 0.25), float(alpha))


def shares(girders: Girders, grillage: Grillage, e: Array) -> Array:
    """Of a load at each y: (method, girder, y)."""
    count, centre = len(girders.y), girders.y.mean()
    y, e = girders.y - centre, e - centre
    courbon = 1 / count + np.outer(y, e) / (y @ y)
    inside = np.linspace(-1, 1, 201)
    k = guyon_massonnet.orthotropic(grillage.theta, grillage.alpha, y / grillage.half_width, inside)
    # Beyond the active width, the lines carry on straight.
    piece = np.searchsorted(inside[1:-1], e / grillage.half_width)
    onward = (e / grillage.half_width - inside[piece]) / (inside[1] - inside[0])
    k = k[:, piece] + onward * np.diff(k)[:, piece]
    return np.array([courbon, k / count, np.full(k.shape, 1 / count)])
