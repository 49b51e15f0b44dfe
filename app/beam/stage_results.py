"""The tables of a deck's construction."""

from collections.abc import Iterator, Sequence

import numpy as np

from tablier.beam import stability, stage_pictures
from tablier.beam.construction import LAST, METHODS, Construction
from tablier.beam.design import BeamDesign
from tablier.beam.stage_states import Stages
from tablier.beam.tables import PLACE, add_rows, cells
from tablier.fem.frame import TURN, UP
from tablier.models.arrays import Array
from tablier.models.beam.model import AXIAL, MOMENT, SHEAR
from tablier.models.phrase import Phrase
from tablier.models.stages.launching import Launch
from tablier.models.stages.stage import Phase, Range
from tablier.postprocess.figures import Band, Chart, Curve
from tablier.postprocess.findings import Findings

_FIBRES = ("stress_top", "stress_bottom", "stress_topping", "stress_topping_soffit")


def _ranges(ranges: Sequence[Range]) -> list[Phrase]:
    return [Phrase("stage.range", start=start, end=end) for start, end in sorted(ranges)]


def _deeds(construction: Construction, phase: Phase) -> Iterator[Phrase]:
    stage, tendons = phase.stage, construction.problem.tendons

    def words(names: Sequence[str]) -> list[Phrase]:
        return [Phrase("term.plain", text=name) for name in names]

    def places(values: Sequence[float]) -> list[Phrase]:
        return [Phrase("stage.place", x=x) for x in values]

    def supports(kind: str) -> list[Phrase]:
        kinds = {None: "unprop", True: "prop", False: "clamp"}
        return places(
            [h.x for h in stage.holds if kinds[h.support.is_bearing if h.support else None] == kind]
        )

    listed = {
        "hardens": _ranges(stage.cast),
        "pours": _ranges(stage.pour),
        "tops": _ranges(stage.topping),
        **{kind: supports(kind) for kind in ("prop", "clamp", "unprop")},
        "lifts": places([hold.x for hold in stage.holds if hold.lift]),
        "hinges": places(stage.hinges),
        "locks": places(stage.locks),
        "stresses": words(
            [tendons[i].bundle.name for i in stage.stress if tendons[i].bundle.count]
        ),
        "loads": [*words(stage.permanent), *places([load.x[0] for load in stage.loads])],
        "unloads": [Phrase("stage.count", count=len(stage.unloads))] if stage.unloads else [],
    }
    for deed, items in listed.items():
        if items:
            yield Phrase(f"stage.{deed}", items=Phrase.joined("term.comma", items))


def _fibres(stages: Stages, phase: Phase) -> Array:
    """(fibre, station), under the permanent loads, the mean prestress, and creep and shrinkage."""
    construction, instant, member = stages.construction, phase.number - 1, stages.member(phase)
    mean = construction.prestresses(instant)[0]
    slow = construction.creep(instant) + construction.shrinkage(instant)
    axial, moment = (construction.as_built(instant) + slow).forces[:2]
    drop = construction.member.shape.gross.centroid - member.shape.gross.centroid
    plane = member.under(np.array([axial, moment + axial * drop]), mean.stress, mean.gap)
    return np.where(
        construction.structures[instant].standing, member.fibres(plane, mean.gap).T, np.nan
    )


def _add_phases(findings: Findings, stages: Stages, design: BeamDesign | None) -> None:
    construction, stations = stages.construction, stages.construction.problem.stations
    listed = findings.table("stages", stage=None, day="days", stage_name=None, deeds=None)
    moments = ("M_self_weight", "M_permanent", "M_secondary", "M_creep")
    fibres = _FIBRES if construction.problem.deck.topping else _FIBRES[:2]
    columns = dict.fromkeys(moments, "kN·m") | {
        "V_permanent": "kN",
        "N_primary": "kN",
        "M_primary": "kN·m",
    }
    table = findings.table(
        "stage_forces", stage=None, **PLACE, **columns, **dict.fromkeys(fibres, "MPa"), w="m"
    )
    for instant, phase in enumerate(construction.building.phases):
        deeds = list(_deeds(construction, phase)) or [Phrase("stage.waits")]
        listed.add(phase.number, phase.day, phase.stage.name, Phrase.joined("term.list", deeds))
        loads = [effects.forces for effects in construction.permanent(instant).values()]
        now, whole, stresses = (
            construction.course.instants[instant],
            np.sum(loads, axis=0),
            _fibres(stages, phase),
        )
        others = construction.secondary(instant), construction.creep(instant)
        forces = [
            loads[0][MOMENT],
            whole[MOMENT],
            *(e.forces[MOMENT] for e in others),
            whole[SHEAR],
        ]
        primary = stages.member(phase).primary(now.stress)[[AXIAL, MOMENT]]
        values = np.vstack([*forces, primary, stresses, now.totals.deflections])
        standing = construction.structures[instant].standing
        add_rows(table, stations, (phase.number,), np.where(standing, values, np.nan))
        findings.pictures[f"stage-{phase.number}"] = stage_pictures.of_phase(
            construction, phase, stresses[:3], design
        )


def _add_supports(findings: Findings, stages: Stages) -> None:
    table = findings.table(
        "stage_reactions", stage=None, x="m", R_min="kN", R_max="kN", C_min="kN·m", C_max="kN·m"
    )
    for loading in stages.loadings:
        for hold, envelope in stability.reactions(stages, loading):
            table.add(loading.phase.number, hold.x, *cells(envelope[:, [UP, TURN]].T))
    worst: dict[float, stability.Balance] = {}
    for balance in sorted(stability.balances(stages), key=lambda b: b.moment / (b.limit or 1)):
        worst[balance.hold.x] = balance
    for x, b in sorted(worst.items()):
        table = findings.table("overturning", x="m", stage=None, M="kN·m", N="kN", M_limit="kN·m")
        table.add(x, b.stage, b.moment, b.weight, b.limit)


def _add_creep(findings: Findings, construction: Construction) -> None:
    stations, shape = construction.problem.stations, construction.member.shape
    moments = {"as_built": construction.as_built(LAST), "one_go": construction.in_one_go}
    moments |= {method: construction.creep(LAST, method) for method in METHODS}
    forces = np.array([effects.forces for effects in moments.values()])
    soffit = [
        shape.gross.stress(*construction.member.about_datum(f[:2])).at(shape.faces)[:, 1]
        for f in forces[2:]
    ]
    columns = {f"M_{name}": "kN·m" for name in moments} | {f"soffit_{m}": "MPa" for m in METHODS}
    add_rows(
        findings.table("creep", **PLACE, **columns),
        stations,
        (),
        np.vstack([forces[:, MOMENT], soffit]),
    )
    curves = [
        Curve(Phrase(f"legend.{m}"), stations.x, forces[2 + k, MOMENT], k)
        for k, m in enumerate(METHODS)
    ]
    whole = forces[1, MOMENT] - forces[0, MOMENT]
    curves.append(Curve(Phrase("legend.whole_change"), stations.x, whole, 5, dashed=True))
    if max(np.abs(curve.y).max() for curve in curves) > 1e-6:
        findings.pictures["creep"] = Chart(
            caption=Phrase("picture.creep"),
            x_label="x [m]",
            symbol="M",
            unit="kN·m",
            curves=curves,
            downward=True,
        )
    moment, stress = construction.time_errors()
    findings.values |= {
        "stage_count": (len(construction.building.phases), ""),
        "time_steps": (construction.course.steps, ""),
        "time_error_moment": (moment, "kN·m"),
        "time_error_stress": (stress, "MPa"),
    }
    rise = -construction.course.instants[LAST].totals.deflections[0]
    table = findings.table("precamber", x="m", side=None, w_formwork="m")
    joints = np.isin(stations.x.round(6), np.round(construction.problem.deck.joints, 6))
    for at in np.flatnonzero(stations.reported | joints).tolist():
        side = ("", "right", "left")[stations.side[at]] if joints[at] else stations.labels[at]
        table.add(float(stations.x[at]), side, *cells(rise[at]))
    findings.pictures["precamber"] = Chart(
        caption=Phrase("picture.precamber"),
        x_label="x [m]",
        symbol="w",
        unit="mm",
        curves=[Curve("", stations.x, rise, 0)],
    )


def _add_launch(findings: Findings, stages: Stages, launch: Launch) -> None:
    stations, weights = stages.construction.problem.stations, launch.forces[0]
    table = findings.table("launch", **PLACE, M_min="kN·m", M_max="kN·m", V_min="kN", V_max="kN")
    add_rows(table, stations, (), weights.swapaxes(0, 1).reshape(4, -1))
    table = findings.table("launch_reactions", x="m", R_min="kN", R_max="kN")
    for x, pair in zip(launch.supports.tolist(), launch.reactions[0].T, strict=True):
        table.add(x, *cells(pair))
    findings.values["launch_positions"] = launch.positions, ""
    for index, (symbol, unit) in enumerate((("M", "kN·m"), ("V", "kN"))):
        findings.pictures[f"launch-{symbol}"] = Chart(
            caption=Phrase(f"picture.launch_{symbol}"),
            x_label="x [m]",
            symbol=symbol,
            unit=unit,
            curves=[],
            bands=[Band("", stations.x, weights[:, index], 0)],
            downward=not index,
        )


def add(findings: Findings, stages: Stages, design: BeamDesign | None) -> None:
    _add_phases(findings, stages, design)
    _add_supports(findings, stages)
    _add_creep(findings, stages.construction)
    if stages.launch:
        _add_launch(findings, stages, stages.launch)
