"""A section under each combination, and under each row of a table of forces."""

from dataclasses import astuple, replace

import numpy as np

from tablier.checks.factors import FREQUENT, QUASI_PERMANENT, REPORTED, ULS
from tablier.checks.member.code import MemberCode
from tablier.checks.member.sections import Sections, Webs
from tablier.checks.member.state import Envelope, Prestress, Situation, State
from tablier.checks.member.verification import Places, Verification
from tablier.models.arrays import Array, Mask
from tablier.models.concrete import LONG_TERM
from tablier.models.phrase import Phrase
from tablier.models.section import torsion
from tablier.section.history import History
from tablier.section.problem import SectionProblem


def permanent(problem: SectionProblem) -> Array | None:
    return problem.forces.get("permanent", problem.forces.get(QUASI_PERMANENT))


def _prestresses(problem: SectionProblem, code: MemberCode, count: int) -> list[Prestress]:
    """The mean one, then its bounds, for so many rows. The secondary forces scale with them."""
    member, same = problem.member, np.zeros(count, int)
    middle = problem.forces.get("secondary", np.zeros((4, 2)))[:3].mean(axis=1, keepdims=True)
    force, found = member.primary(problem.stress)[0], []
    bounds = code.bounds(member.tendons, problem.stress) if force else {}
    for label, stress in [("Pm", problem.stress), *bounds.items()]:
        share = member.primary(stress)[0] / force if force else 1
        gap = History(problem).gap(label)
        found.append(Prestress(label, stress[same], (share * middle)[:, same], gap and gap[same]))
    return found


def _state(
    problem: SectionProblem,
    code: MemberCode,
    sections: Sections,
    name: str,
    forces: Array,
    tangential: Mask,
) -> State:
    """`forces` are (N M V T, least or greatest, row). Each side takes half the secondary range."""
    count, composite = len(tangential), problem.member.composite
    secondary, lasting = problem.forces.get("secondary", np.zeros((4, 2))), permanent(problem)
    spread = secondary - secondary.mean(axis=1, keepdims=True) * [[1], [1], [1], [0]]
    axial, moment, shear, torque = forces + spread[..., None]
    part = None if lasting is None else tuple((lasting + spread)[:2, :, None].repeat(count, axis=2))
    situation = Situation.of("", LONG_TERM, problem.concrete)
    if composite:
        topping = Situation.of("", LONG_TERM, composite.topping.concrete)
        situation = replace(situation, topping=topping)
    mean, *bounds = _prestresses(problem, code, count)
    return State.of(
        replace(sections[np.zeros(count, int)], clear=tangential),
        situation,
        name,
        code.elasticity,
        bounds if bounds and name != ULS else [mean],
        mean,
        Envelope(axial, moment, shear, torque, part),
    )


def enveloped(problem: SectionProblem, code: MemberCode, sections: Sections, name: str) -> State:
    forces = problem.forces.get(name, np.zeros((4, 2)))[..., None]
    return _state(problem, code, sections, name, forces, np.array([name in problem.tangential]))


def _other_ends(problem: SectionProblem) -> Array:
    """Of the cycles of stress at the top and at the soffit: the forces that most compress each."""
    cases, lasting, shape = problem.cases.get(FREQUENT), permanent(problem), problem.member.shape
    frequent = cases.forces if cases else problem.forces[FREQUENT]
    forces = frequent if lasting is None else np.hstack([frequent, lasting])
    gross = shape.gross[0]
    levers = shape.faces[0, :, None] - gross.centroid
    return forces[:, (forces[0] / gross.area + forces[1] * levers / gross.inertia).argmax(axis=1)]


def checked(problem: SectionProblem, code: MemberCode, sections: Sections, name: str) -> State:
    """The rows of a table share the one station, and so its steel.

    With unlike axial forces, either pair of an envelope may be the worse for either face.
    """
    cases, forces = problem.cases.get(name), problem.forces.get(name, np.zeros((4, 2)))[..., None]
    tangential = np.array([name in problem.tangential])
    if cases:
        forces, tangential = cases.forces[:, None].repeat(2, axis=1), cases.tangential
    elif np.ptp(forces[0]):
        forces, tangential = np.concatenate([forces, forces[:, ::-1]], axis=2), tangential.repeat(2)
    state = _state(problem, code, sections, name, forces, tangential)
    if name == FREQUENT:
        ends = _other_ends(problem)[..., None].repeat(len(tangential), axis=2)
        cycle = _state(problem, code, sections, name, ends, np.zeros(len(tangential), bool))
        state = replace(state, cycle=cycle)
    case = cases.rows[state.station] if cases else None
    return replace(state, case=case, station=0 * state.station)


def verification_of(problem: SectionProblem, code: MemberCode) -> Verification:
    tube = torsion.equivalent_tube(problem.outline, code.WALL_RULE)
    member, links = problem.member, np.array([problem.links])
    sections = Sections(
        member,
        Webs.of(member, problem.outline.web_cosine),
        torsion.Tube(*np.array([astuple(tube)]).T),
        problem.bars,
        links,
        np.ones(1, bool),
    )
    states = list(History(problem).states(code, sections))
    states += [checked(problem, code, sections, n) for n in REPORTED if n in problem.forces]
    rows = [
        Phrase("where.named_case" if name else "where.case_row", number=number, name=name)
        for number, name in enumerate(problem.case_names, 1)
    ]
    perimeter = np.array([problem.outline.polygon.length])
    places = Places(np.zeros(1, int), lambda _: [], perimeter, cases=rows)
    return Verification(code, sections, states, places, problem.given)
