"""The French exceptional convoys of 1983, as simplified rectangles, at their nominal weight.

They rest on one second-hand source, which gives no tractors for D and E. A vehicle of the file
with the same name takes the place of one.
"""

from tablier.fem.moving.base import Wheel
from tablier.models.traffic.vehicle import Vehicle

_AXLE = 0.15  # the length of its contact, as for LM3


def _convoy(name: str, width: float, *loads: tuple[float, float, float]) -> Vehicle:
    """Each load is its tonnes, its start and its end."""
    wheels = (Wheel((a + b) / 2, 0, max(b - a, _AXLE), width, t / 100) for t, a, b in loads)
    return Vehicle(name, tuple(wheels))


CONVOYS = {
    convoy.name: convoy
    for convoy in (
        _convoy("C1", 3.2, (6, 0, 0), (12, 2.75, 2.75), (12, 4.1, 4.1), (64, 8.325, 16.075)),
        _convoy(
            "C2", 3.2, (7, 0, 0), (12.75, 2.75, 2.75), (12.75, 4.1, 4.1), (87.5, 6.825, 14.575)
        ),
        _convoy("D2F1", 3.2, (245, 0, 21.7)),
        _convoy("D3F1", 5.15, (250, 0, 17.05)),
        _convoy("D3F2", 5.15, (125, 0, 9.3), (125, 24, 33.3)),
        _convoy("E2F1", 3.2, (350, 0, 31)),
        _convoy("E3F1", 5.15, (400, 0, 26.35)),
        _convoy("E3F2", 5.15, (188, 0, 12.4), (188, 24, 36.4)),
    )
}
