"""The special vehicles of load model 3. EN 1991-2:2003, annex A, tables A1 and A2."""

from tablier.fem.moving.base import Wheel
from tablier.models.traffic.vehicle import Vehicle

_LINE_SPACING, _GROUP_GAP = 1.5, 12.0
_PATCH, _PATCH_PITCH = (0.15, 1.2), 1.5

# The load on each axle line in kN, group by group.
SPECIAL_VEHICLES: dict[str, tuple[list[int], ...]] = {
    **{f"{150 * lines}/150": ([150] * lines,) for lines in (4, 6, 8, 10, 12)},
    **{f"{200 * lines}/200": ([200] * lines,) for lines in (6, 9, 12, 15, 18)},
    "1500/200": ([200] * 7 + [100],),
    "2400/240": ([240] * 10,),
    "3000/240": ([240] * 12 + [120],),
    "3600/240": ([240] * 15,),
    "2400/200/200": ([200] * 6, [200] * 6),
    "3000/200/200": ([200] * 8, [200] * 7),
    "3600/200/200": ([200] * 9, [200] * 9),
}


def takes_two_lanes(name: str) -> bool:
    return name.endswith("/240")


def special_vehicle(name: str, factor: float) -> Vehicle:
    patches = 3 if takes_two_lanes(name) else 2
    wheels, x = [], 0.0
    for group in SPECIAL_VEHICLES[name]:
        for load in group:
            across = (_PATCH_PITCH * (k - (patches - 1) / 2) for k in range(patches))
            wheels += [Wheel(x, y, *_PATCH, factor * load / 1000 / patches) for y in across]
            x += _LINE_SPACING
        x += _GROUP_GAP - _LINE_SPACING
    return Vehicle("LM3", tuple(wheels))
