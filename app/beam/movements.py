"""Deflections, and the movements at the supports. The sections are taken as uncracked."""

from dataclasses import dataclass

import numpy as np

from tablier.beam.analysis import BeamAnalysis
from tablier.beam.construction import LAST, OPENING
from tablier.beam.prestress import BeamPrestress
from tablier.models.arrays import Array
from tablier.models.concrete import LONG_TERM


@dataclass(frozen=True, eq=False)
class Displacements:
    deflections: Array  # (station,)
    movements: Array  # (freedom, support)


def under_permanent_loads(
    analysis: BeamAnalysis, prestress: BeamPrestress
) -> dict[str, Displacements]:
    """By time. Without stages, creep acts on the mean of the first and of the present prestress."""
    if built := analysis.construction:
        instants = {"opening": OPENING, "long_term": LAST}
        whole = {
            name: built.effects(built.course.instants[k].totals) for name, k in instants.items()
        }
        return {name: Displacements(e.deflections, e.movements) for name, e in whole.items()}
    problem, model, concrete = analysis.problem, analysis.model, analysis.problem.laws.concrete
    times = prestress.times[-3:]
    first, count = problem.first_loading, len(problem.stations.x)

    def solved(modulus: float, day: float, stresses: list[Array]) -> Array:
        """The weights on before a day, each prestress, and a unit shrinkage: (case, value)."""
        weights = [action for action in problem.family("permanent") if action.day < day]
        cases = [analysis.cases[action.name] for action in weights]
        cases += [
            *(prestress.case(s, modulus) for s in stresses),
            model.strained("shrinkage", -1.0, 0.0),
        ]
        found = np.array(
            [np.r_[e.deflections, e.movements.ravel()] for e in model.solve(cases, modulus)]
        )
        return np.vstack(
            [np.array([a.nominal for a in weights]) @ found[: len(weights)], found[len(weights) :]]
        )

    stresses = [time.stress for time in times]
    elastic, lasting = (
        solved(e, LONG_TERM, stresses) for e in (model.modulus, analysis.lasting_modulus)
    )
    final, found = concrete.creep(first, LONG_TERM), {}
    for index, time in enumerate(times, 1):
        if time.name == "stressing":
            total = solved(concrete.modulus(time.day), time.day, [time.stress])[:2].sum(axis=0)
        else:
            creep = (lasting - elastic) * (concrete.creep(first, time.day) / final if final else 0)
            total = elastic[0] + elastic[index] + creep[0] + (creep[1] + creep[index]) / 2
        total = total + concrete.shrinkage(time.day) * lasting[-1]
        found[time.name or "long_term"] = Displacements(total[:count], total[count:].reshape(3, -1))
    if not problem.tendons:
        total = elastic[0]
        found = {
            "instantaneous": Displacements(total[:count], total[count:].reshape(3, -1)),
            **found,
        }
    return found
