"""The tables of a frame's plane model."""

import numpy as np

from tablier.checks.factors import REPORTED, ULS
from tablier.frame import transverse
from tablier.frame.analysis import PlaneAnalysis, PlanePhase
from tablier.frame.phases import merged
from tablier.models.arrays import Array, Indices
from tablier.models.frame.geometry import SIDES
from tablier.models.frame.loading import marston
from tablier.models.frame.plane import AXIAL, MOMENT, SHEAR, SOIL, Stations
from tablier.models.table import Table
from tablier.postprocess.combinations import combinations_table
from tablier.postprocess.findings import Findings

PLACE = {"member": None, "x": "m", "side": None}
_FORCES = {"M": (MOMENT, "kN·m"), "V": (SHEAR, "kN"), "N": (AXIAL, "kN")}
ENDS = ("min", "max")


def add_rows(
    table: Table,
    stations: Stations,
    keys: tuple[object, ...],
    columns: Array,
    rows: Indices | None = None,
) -> None:
    """The table's columns are those of the keys, PLACE, then `columns` (column, station)."""
    cells = zip(
        stations.member.tolist(),
        stations.x.tolist(),
        stations.side.tolist(),
        columns.T.round(9).tolist(),
        strict=True,
    )
    for row, (*place, values) in enumerate(cells):
        if rows is None or row in rows:
            table.add(*keys, *place, *values)


def key_sections(stations: Stations) -> Indices:
    """The ends and the middle of each member."""
    own = [stations.of(name) for name in dict.fromkeys(stations.member.tolist())]
    return np.array(
        [(s[0], s[np.abs(stations.x[s] - stations.x[s[-1]] / 2).argmin()], s[-1]) for s in own]
    ).ravel()


def _bedded(analysis: PlaneAnalysis) -> Indices:
    names = (name for name, bar in analysis.frame.bars.items() if bar.part == "base")
    return np.concatenate([analysis.model.stations.of(name) for name in names])


def _add_model(findings: Findings, analysis: PlaneAnalysis) -> None:
    frame, history, problem = analysis.frame, analysis.history, analysis.problem
    final = analysis.phases["final"]
    findings.values |= {
        "span": (frame.span, "m"),
        "height": (frame.rise, "m"),
        "width": (frame.width, "m"),
        **{f"{part}_thickness": (value, "m") for part, value in frame.thickness.items()},
        "elastic_modulus": (history.brief.modulus, "MPa"),
        "soil_modulus": (history.soil_modulus, "MPa/m"),
        "marston": (marston(frame, final.phase.profile), ""),
        "creep": (history.creep, ""),
        "shrinkage": (history.shrinkage, ""),
        "equivalent_span": (analysis.equivalent_span, "m"),
        "mechanical_skew": (final.plates["slab"].mechanical_skew, "grad"),
    }
    table = findings.table(
        "members",
        member=None,
        length="m",
        given_thickness="m",
        thickness="m",
        breadth="m",
        area="m²",
        inertia="m⁴",
    )
    for name, bar in frame.bars.items():
        depth = bar.thickness * frame.breadth(bar) / frame.width
        given = problem.frame.thickness[bar.part]
        table.add(
            name,
            bar.length,
            given,
            bar.thickness,
            frame.breadth(bar),
            frame.width * depth,
            frame.width * depth**3 / 12,
        )
    table, unit = findings.table("unit_load", x="m", M="kN·m", N="kN", w="m"), analysis.unit
    stations = analysis.model.stations
    for cells in zip(
        stations.x[stations.of("slab")],
        *unit.forces[[MOMENT, AXIAL]],
        unit.deflections,
        strict=True,
    ):
        table.add(*map(float, cells))


def _add_influence(findings: Findings, analysis: PlaneAnalysis) -> None:
    stations = analysis.model.stations
    own = stations.of("slab")
    x = stations.x[own[stations.regular[own]]]
    lines, heads = analysis.influence.on_slab(x), [stations.of(f"{side}_wall")[0] for side in SIDES]
    units = dict.fromkeys(("x", "M_left", "M_middle", "M_right"), "m") | {
        "N_left": "",
        "N_right": "",
        "w_middle": "mm/MN",
    }
    table = findings.table("influence_lines", **units)
    columns = (
        x,
        lines[:, MOMENT, key_sections(stations)[:3]],
        lines[:, AXIAL, heads],
        analysis.influence.midspan_deflection(x),
    )
    for cells in np.column_stack(columns).tolist():
        table.add(*cells)


def _add_loads(findings: Findings, analysis: PlaneAnalysis, own: PlanePhase) -> None:
    phase, frame = own.phase, analysis.frame
    cover = phase.profile.cover
    platform = sum(share * (b - a) for (a, b), share in phase.profile.cover_shares())
    table = findings.table(
        "covers", profile=None, thickness="m", marston="", cover_load="kN/m", wheel_spread="m"
    )
    factor, middle = marston(frame, phase.profile), np.array(sum(phase.profile.carriageway) / 2)
    table.add(
        phase.name,
        cover.thickness,
        factor,
        factor * cover.pressure * platform,
        float(phase.spread(middle)),
    )
    sharing = findings.table(
        "load_sharing",
        profile=None,
        member=None,
        action=None,
        dynamic_factor="",
        K_service="",
        K_ultimate="",
    )
    behind = findings.table(
        "backfill", profile=None, action=None, on_slab="kN/m", wall_head="kN/m", wall_foot="kN/m"
    )
    for number, load in enumerate(phase.loads):
        for name, ways in load.behind.items():
            for member, shared in own.shared.items():
                sharing.add(
                    phase.name,
                    member,
                    name,
                    load.dynamic_factor,
                    *shared[number][name].factors.tolist(),
                )
            if ways and phase.thrusted:
                loading = load.on_backfill(
                    name, frame, phase.profile, analysis.problem.fills.mean_ka, "left"
                )
                pressures = loading.thrusts[0].pressures[[0, -3]] * frame.width / frame.sine
                behind.add(
                    phase.name, name, loading.strips[0].pressure * frame.width, *pressures.tolist()
                )
    for row in combinations_table(phase.combinations.values()).rows:
        findings.table(
            "combinations", profile=None, combination=None, leading=None, terms=None
        ).add(phase.name, *row.values())


def _add_forces(findings: Findings, analysis: PlaneAnalysis, own: PlanePhase) -> None:
    stations, profile = analysis.model.stations, own.phase.name
    units = {f"{name}_{end}": unit for name, (_, unit) in _FORCES.items() for end in ENDS}
    table = findings.table("forces", action=None, profile=None, **PLACE, **units)
    envelopes = own.loaded.fixed | own.plain | own.combined
    for name, envelope in envelopes.items():
        add_rows(
            table,
            stations,
            (name, profile),
            np.vstack([envelope[:, force] for force, _ in _FORCES.values()]),
        )
    table = findings.table(
        "soil_pressure", action=None, profile=None, **PLACE, p_min="kN/m²", p_max="kN/m²"
    )
    for name in ("permanent", *own.combined):
        add_rows(table, stations, (name, profile), envelopes[name][:, SOIL], _bedded(analysis))
    table = findings.table("deflections", profile=None, x="m", w="m", w_relative="m")
    x, w = stations.x[stations.of("slab")], analysis.model.deflections(own.loaded.nominal)
    for cells in np.column_stack([x, w, w - np.interp(x, x[[0, -1]], w[[0, -1]])]).tolist():
        table.add(profile, *cells)
    units = {f"my_{state}_{end}": "kN·m/m" for state in ("service", "ultimate") for end in ENDS}
    table = findings.table(
        "transverse_moments", action=None, profile=None, member=None, y="m", **units
    )
    for member, plate in own.plates.items():
        for name, moments in transverse.by_action(analysis, own, member).items():
            cells = np.vstack([plate.fibres, moments.reshape(4, -1).round(9)]).T[plate.nine_fibres]
            for row in cells.tolist() if moments.any() else ():
                table.add(name, profile, member, *row)


def _add_digests(findings: Findings, analysis: PlaneAnalysis) -> None:
    """For the note."""
    stations, frame = analysis.model.stations, analysis.frame
    corner, middle, _, _, wall, foot, *base = key_sections(stations).tolist()
    on_base = base[4] if not frame.footing else stations.of("left_toe")[0]
    sections = {"corner": corner, "midspan": middle, "wall": wall, "foot": foot, "base": on_base}
    table = findings.table(
        "key_moments",
        profile=None,
        action=None,
        **{f"{n}_{end}": "kN·m" for n in sections for end in ENDS},
    )
    for profile, own in analysis.phases.items():
        for name, envelope in (own.loaded.fixed | own.plain).items():
            if envelope.any():
                table.add(
                    profile,
                    name,
                    *envelope[:, MOMENT, list(sections.values())].T.ravel().round(8).tolist(),
                )
    worst = merged(
        [{"permanent": own.plain["permanent"], **own.combined} for own in analysis.phases.values()]
    )
    table = findings.table("soil_extremes", action=None, p_min="kN/m²", p_max="kN/m²")
    for name, envelope in worst.items():
        pressures = envelope[:, SOIL, _bedded(analysis)]
        table.add(name, float(pressures.min()), float(pressures.max()))
    if names := [name for name in REPORTED if name in worst]:
        units = {f"{name}_{end}": "kN·m" for name in names for end in ENDS} | {
            f"V_{end}": "kN" for end in ENDS
        }
        columns = np.vstack([*(worst[name][:, MOMENT] for name in names), worst[ULS][:, SHEAR]])
        add_rows(findings.table("envelopes", **PLACE, **units), stations, (), columns)


def add(findings: Findings, analysis: PlaneAnalysis) -> None:
    _add_model(findings, analysis)
    _add_influence(findings, analysis)
    _add_digests(findings, analysis)
    for own in analysis.phases.values():
        _add_loads(findings, analysis, own)
        _add_forces(findings, analysis, own)
