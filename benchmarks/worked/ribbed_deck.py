"""The two-span ribbed deck of the SETRA guide to BPEL 83 (1985), chapters 2 and 3.

Units are MN, m and MPa, and places are fractions of the first span. The outline and the profiles
are rebuilt from the guide's figures. Geometry, losses and moments come from that raw input.
Section checks come from the printed forces, since 1 % of prestress moves a cracked stress by 3 to
8 %; what the raw input gives stands beside them.
"""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import tablier
from benchmarks.worked.reading import example, first
from benchmarks.worked.row import Row

_GUIDE = "guide"
_LAYERS = ("upper", "lower")
_LISTED = (0, 4, 7, 10)  # tenths


@functools.cache
def _deck() -> tablier.Results:
    return tablier.run(example("ribbed-deck"))


def _along(
    name: str,
    printed: Sequence[float | None],
    ours: Callable[[float], float],
    tolerance: float,
    **how: Any,
) -> list[Row]:
    """At four tenth points, and at the worst of the others. `printed` starts at the abutment."""
    how = {"source": _GUIDE, "absolute": True} | how
    rows = {
        tenth: Row(f"{name} at {tenth / 10:g}", value, ours(2 * tenth), tolerance, **how)
        for tenth, value in enumerate(printed)
        if value is not None
    }
    others = sorted(rows.keys() - _LISTED, key=lambda tenth: abs(rows[tenth].difference))
    return [row for tenth, row in rows.items() if tenth in (*_LISTED, *others[-1:])]


def _tendon(results: tablier.Results, name: str, column: str) -> Callable[[float], float]:
    return lambda x: first(results, "tendons", tendon=name, x=x)[column]


def _moment(action: str, x: float, end: str = "max") -> float:
    return first(_deck(), "forces", action=action, x=x)[f"M_{end}"] / 1000


def geometry() -> list[Row]:
    printed = {
        ("gross", "", 8): (4.3340, 0.4215, 0.7368),
        ("net, 0.4", "_net", 8): (4.3066, 0.4169, 0.7218),
        ("net, 1", "_net", 20): (4.3066, 0.4227, 0.7353),
        ("homogenised, 0.4", "_homogenised", 8): (4.3400, 0.4225, 0.7400),
        ("homogenised, 1", "_homogenised", 20): (4.3400, 0.4212, 0.7371),
    }
    rows = []
    for (name, suffix, x), values in printed.items():
        found = first(_deck(), "properties", x=x)
        for symbol, column, value in zip("BvI", ("area", "v", "inertia"), values, strict=True):
            tolerance = 2e-4 if suffix else 1e-4
            rows.append(
                Row(f"{symbol}, {name}", value, found[column + suffix], tolerance, _GUIDE, True)
            )
    heights = (
        [1.1200, 0.8422, 0.6136, 0.4612, 0.3850, 0.3850, 0.4612, 0.6136, 0.8418, 1.1019, 1.2985],
        [0.1800, 0.1654, 0.1507, 0.1361, 0.1214, 0.1250, 0.2012, 0.3536, 0.5818, 0.8419, 1.0385],
    )
    for layer, values in zip(_LAYERS, heights, strict=True):
        rows += _along(f"z, {layer}", values, _tendon(_deck(), layer, "z"), 2e-4)
    return rows


def _with_mean_tendon() -> tablier.Results:
    study = example("ribbed-deck")
    points = [(0, 0.65, -0.0733615), (1.68152, 0.526641, -0.0733615), (8.6155, 0.246908, -0.007323)]
    points += [(15.825, 0.689125, 0.13), (19.025, 1.105125, 0.13), (20, 1.1685, 0)]
    profile = [{"x": x, "z": z, "slope": slope} for x, z, slope in points]
    tendon = study["tendons"][0] | {"name": "mean", "count": 8, "profile": profile}
    del study["traffic"]
    return tablier.run(study | {"tendons": [tendon]})


# At 0.5 the guide's Δσb28 of -0.91 and final stress of 1207.70 are slips, and are put right here.
_MEAN_TENDON = {
    "after_friction": (
        0.5,
        "1416 1409.5 1398.55 1387.68 1376.9 1362.59 1346.85 1331.29 1316.79 1311.53 1272.76",
    ),
    "after_draw_in": (
        0.5,
        "1264.63 1270.47 1280.42 1290.44 1300.55 1314.2 1329.56 1331.26 1316.79 1311.53 1272.76",
    ),
    "concrete_at_stressing": (0.15, "3.21 3.37 3.41 3.38 3.34 3.23 2.81 2.17 1.75 2.01 2.26"),
    "concrete at 28 days": (0.03, "0 -0.28 -0.59 -0.82 -0.91 -0.81 -0.52 -0.16 0.1 0.01 -0.43"),
    "concrete_final": (0.25, "2.87 2.6 2.17 1.78 1.59 1.65 1.75 1.76 1.75 1.85 1.45"),
    "elastic": (0.5, "9.62 8.54 6.95 5.55 4.94 5.16 5.51 5.63 5.79 6.06 4.41"),
    "initial": (
        1,
        "1255.01 1261.93 1273.47 1284.89 1295.61 1309.04 1324.05 1325.66 1311 1305.47 1268.35",
    ),
    "shrinkage": (0.05, "36.48"),
    "creep": (1.5, "36.45 35.73 33.42 30.93 29.54 29.21 27.28 23.5 21.01 23.09 22.25"),
    "relaxation before 5/6": (
        0.2,
        "52.54 53.56 55.3 57.04 58.69 60.79 63.17 63.42 61.09 60.23 54.53",
    ),
    "final": (
        2,
        "1138.3 1145.09 1157.49 1169.95 1180.68 1192.69 1207.65 1212.83 1202.6 1195.71 1164.18",
    ),
}
_AT_STRESSING = (
    [1236.7, 1241.7, 1256.1, 1271.6, 1287.4, 1303.3, 1319.8, 1307.7, 1294.8, 1287.7, 1248.8],
    [1268.1, 1276.0, 1283.2, 1289.7, 1296.2, 1309.2, 1326.4, 1341.7, 1329.4, 1322.9, 1282.8],
)
_FINAL = (
    [1138.4, 1132.4, 1139.6, 1150.9, 1164.1, 1178.6, 1196.3, 1191.3, 1183.0, 1172.8, 1136.8],
    [1127.1, 1140.7, 1151.1, 1159.5, 1166.6, 1179.1, 1198.8, 1219.6, 1214.5, 1207.6, 1170.9],
)


def losses() -> list[Row]:
    mean, rows = _with_mean_tendon(), []
    column = functools.partial(_tendon, mean, "mean")
    derived = {
        "concrete at 28 days": lambda x: (
            column("concrete_loaded")(x) - column("concrete_at_stressing")(x)
        ),
        "relaxation before 5/6": lambda x: 1.2 * column("relaxation")(x),
    }
    for name, (tolerance, printed) in _MEAN_TENDON.items():
        values, ours = [float(word) for word in printed.split()], derived.get(name) or column(name)
        rows += _along(f"mean tendon: {name.replace('_', ' ')}", values, ours, tolerance)
    reach = mean.tables["jacking"][0]["draw_in_start"]
    rows.append(Row("mean tendon: draw-in length", 13.112, reach, 0.03, _GUIDE, True))
    for layer, early, final in zip(_LAYERS, _AT_STRESSING, _FINAL, strict=True):
        rows += _along(f"{layer}: at 15 days", early, _tendon(_deck(), layer, "at_stressing"), 4)
        # The printed layers lie below the guide's own mean tendon, by up to 18 MPa.
        rows += _along(
            f"{layer}: final", final, _tendon(_deck(), layer, "final"), 0.02, absolute=False
        )
    return [
        *rows,
        Row(
            "Mh at the pier, 15 days",
            4.95,
            _moment("prestress_secondary_initial", 20),
            0.005,
            _GUIDE,
        ),
        Row("Mh at the pier, final", 4.48, _moment("prestress_secondary", 20), 0.015, _GUIDE),
    ]


def moments() -> list[Row]:
    def road(end: str) -> Callable[[float], float]:
        worst = max if end == "max" else min
        return lambda x: worst(_moment(load, x, end) for load in ("A", "Bc", "Bt"))

    def of(action: str, end: str = "max") -> Callable[[float], float]:
        return functools.partial(_moment, action, end=end)

    weight = [0, 1.409, 2.384, 2.926, 3.034, 2.709, 1.950, 0.759, -0.867, -2.926, -5.418]
    greatest = [None, 1.470, 2.561, 3.272, 3.604, 3.557, 3.130, 2.324]
    least = [None, -0.237, -0.474, -0.711, -0.948, -1.186, -1.423, -1.660, -1.897, -2.134, -3.228]
    omitted = "guide, which leaves out Bt"
    rows = [
        *_along("Mg", weight, of("self_weight"), 0.002),
        Row("gradient of 12 °C at 1", 3.240, _moment("gradient", 20), 0.005, _GUIDE, True),
        Row("gradient of 6 °C at 1", 1.525, _moment("gradient_construction", 20), 0.02, _GUIDE),
        *_along("Qr max", greatest, road("max"), 0.002),
        Row("Qr max at 0.8", 1.156, road("max")(16), None, omitted, True),
        Row("Qr max at 0.9", 0.399, road("max")(18), None, omitted, True),
        Row("A max at 0.9", 0.399, _moment("A", 18), 0.002, _GUIDE, True),
        *_along("Qr min", least, road("min"), 0.002),
    ]
    footways = [
        ("max", 8, 0.154),
        ("max", 18, 0.010),
        ("min", 8, -0.040),
        ("min", 18, -0.120),
        ("min", 20, -0.202),
    ]
    for end, x, value in footways:
        rows.append(
            Row(f"Qt {end} at {x / 20:g}", value, _moment("footway", x, end), 0.002, _GUIDE, True)
        )
    # The guide swaps the frequent extremes at the pier.
    combined = {
        ("rare", "sls_characteristic"): {8: (2.556, 9.505), 20: (-11.894, -3.428)},
        ("frequent", "sls_frequent"): {8: (3.027, 7.065), 20: (-10.263, -5.048)},
        ("quasi-permanent", "sls_quasi_permanent"): {8: (3.734, 4.378), 20: (-7.818, -6.668)},
        ("ULS", "uls"): {8: (2.153, 11.923), 20: (-16.042, -6.668)},
    }
    for (name, action), places in combined.items():
        for x, pair in places.items():
            for end, value in zip(("min", "max"), pair, strict=True):
                rows.append(
                    Row(
                        f"{name} {end} at {x / 20:g}",
                        value,
                        _moment(action, x, end),
                        0.006,
                        _GUIDE,
                        True,
                    )
                )
    return rows


def _section(
    tenth: int, end: str, printed: dict[str, float], bars: dict[float, float], law: str = "parabola"
) -> list[tablier.Results]:
    """From the printed forces, then from those of the raw input. `bars` are cm² by level."""
    x, study = 2 * tenth, example("section")
    study["rules"]["parameters"] = {"stress_block": law}
    study["bars"] = [{"area": f"{area} cm2", "z": z} for z, area in bars.items()]
    actions = {"permanent": "sls_quasi_permanent", "secondary": "prestress_secondary"}
    printed = printed | {"secondary": 0.448 * tenth}
    raw = {name: _moment(actions.get(name, name), x, end) for name in printed}
    found = []
    for forces in (printed, raw):
        for tendon, layer, final in zip(study["tendons"], _LAYERS, _FINAL, strict=True):
            ours = first(_deck(), "tendons", tendon=layer, x=x)
            tendon |= {"z": ours["z"], "stress": ours["final"] if forces is raw else final[tenth]}
        found.append(tablier.run(study | {"moments": {k: f"{v} MN.m" for k, v in forces.items()}}))
    return found


def _compared(
    name: str,
    printed: float,
    both: list[tablier.Results],
    read: Callable[[tablier.Results], float],
    tolerance: float | None,
    absolute: bool = False,
) -> Row:
    return Row(name, printed, read(both[0]), tolerance, _GUIDE, absolute, read(both[1]))


def service_checks() -> list[Row]:
    over_pier, in_span = {1.358: 38.42, 1.345: 48.24, 0.055: 48.24}, {0.093: 48.24, 0.055: 80.40}
    rare, frequent = "sls_characteristic", "sls_frequent"
    hogging = _section(10, "min", {"permanent": -7.818, rare: -11.894}, over_pier)
    eased = _section(10, "max", {"permanent": -6.668, rare: -3.428}, over_pier)
    near = _section(9, "max", {"permanent": -3.601, rare: -0.682}, over_pier)
    span = _section(4, "max", {"permanent": 4.378, rare: 9.505, frequent: 7.065}, in_span)

    def stress(combination: str, column: str) -> Callable[[tablier.Results], float]:
        def read(results: tablier.Results) -> float:
            row = first(results, "stresses", combination=combination)
            return (row | {"beyond": row["overstress"] - row["decompression"]})[column]

        return read

    def minimum(results: tablier.Results) -> float:
        return next(check.demand for check in results.checks if check.name == "minimum_steel")

    rows = [
        _compared(
            "uncracked soffit at 0.4", -5.69, span, stress(rare, "uncracked_bottom"), 0.1, True
        ),
        _compared("uncracked top at 0.4", 5.04, span, stress(rare, "uncracked_top"), 0.1, True),
        _compared("minimum steel at 1, cm²", 81.6, hogging, minimum, 0.01),
        _compared("minimum steel at 0.9, cm²", 36.2, near, minimum, 0.01),
        _compared("minimum steel at 0.4, cm²", 47.5, span, minimum, 0.01),
    ]
    columns = {"y": "neutral_axis_depth", "σb": "concrete_max", "σs": "bar_max"}
    columns |= {"Δ′σp": "decompression", "Δ″σp": "beyond"}
    cracked = [
        ("rare min at 1", hogging, rare, (0.955, 10.09, 63.9, 4.8, 54.5)),
        ("rare max at 1", eased, rare, (0.669, 3.34, 50.6)),
        ("rare at 0.4", span, rare, (0.437, 5.68, 177.2, 5.9, 164.2)),
        ("frequent at 0.4", span, frequent, (0.677, 3.85, 56.8)),
    ]
    for name, both, combination, values in cracked:
        for rank, ((symbol, column), value) in enumerate(
            zip(columns.items(), values, strict=False)
        ):
            tolerance = (0.5, True) if rank >= 2 and len(values) == 5 else (0.005, False)
            rows.append(
                _compared(f"{name}: {symbol}", value, both, stress(combination, column), *tolerance)
            )
    return rows


def ultimate_checks() -> list[Row]:
    cases = {
        "hogging": (10, "min", (-7.818, -16.042), {1.345: 86.66}, (-10.114, -10.601, 6.24)),
        "sagging": (4, "max", (4.378, 11.923), {0.070: 128.64}, (8.075, 10.307, 8.12)),
    }
    rows = []
    for sense, (tenth, end, (permanent, uls), bars, (demand, capacity, curvature)) in cases.items():
        forces, place = {"permanent": permanent, "uls": uls}, f"at {tenth / 10:g}"
        block, parabola = (
            _section(tenth, end, forces, bars, law) for law in ("rectangle", "parabola")
        )

        def read(
            column: str, scale: float = 1e-3, sense: str = sense
        ) -> Callable[[tablier.Results], float]:
            return lambda results: scale * first(results, "resistance", sense=sense)[column]

        rows += [
            _compared(f"Mu {place}", demand, block, read("M_u"), 0.005, True),
            _compared(f"capacity {place}, block", capacity, block, read("M_limit"), 0.002),
            _compared(f"capacity {place}, parabola", capacity, parabola, read("M_limit"), None),
            _compared(
                f"limit curvature {place}, per km", curvature, block, read("curvature", 1), 0.005
            ),
        ]
    return rows


def plastic_hinges() -> list[Row]:
    """From the raw input, at the sections and with the bars and the block that the guide takes."""
    study = example("ribbed-deck")
    study["rules"]["parameters"] = {"stress_block": "rectangle"}
    study["bars"] = [{"area": "86.66 cm2", "z": 1.345, "x": [15, 25]}]
    study["bars"] += [{"area": "128.64 cm2", "z": 0.07, "x": x} for x in ([0, 15], [25, 40])]
    results = tablier.run(study | {"plastic": {"at": [8, 20, 32]}})
    pier, span = (first(results, "elastic_factors", time="long_term", x=x) for x in (20, 8))
    factors, hinge = (first(results, name, time="long_term") for name in ("load_factors", "hinges"))
    raw = "recomputed from the raw input"
    forces = {"permanent": -7.818, "uls": -16.042}
    printed = first(
        _section(10, "min", forces, {1.345: 86.66}, "rectangle")[0], "resistance", sense="hogging"
    )
    variable = forces["uls"] - 1.35 * forces["permanent"]
    spare = (printed["M_limit"] - printed["M_u"]) / 1000 / variable
    shift = (1 + spare - factors["factor_mechanism"] / 1.6) * variable
    return [
        Row(
            "elastic factor at 1",
            1.742,
            1.6 * (1 + spare),
            0.003,
            _GUIDE,
            True,
            pier["factor_hogging"],
        ),
        Row("the same, by the beam", 1.754, pier["factor_hogging"], 0.003, raw, True),
        Row("elastic factor at 0.4", 2.189, span["factor_sagging"], 0.003, raw, True),
        Row("plastic factor", 2.073, factors["factor_mechanism"], 0.004, _GUIDE, True),
        Row("shift of the moment", 1.136, shift, 0.004, _GUIDE, True, hinge["shift"] / 1000),
        Row("rotation, mrad", 0.601, hinge["rotation"], None, "guide, for a shift of 1.136"),
        Row("with the spans' hinges, mrad", 3.63, hinge["rotation_with_spans"], 0.01, _GUIDE),
        Row("its limit, mrad", 2.91, hinge["rotation_limit"], 0.01, _GUIDE),
    ]


CASES = [geometry, losses, moments, service_checks, ultimate_checks, plastic_hinges]
