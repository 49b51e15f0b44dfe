"""Combinations for road bridges, common to BPEL (annex 8) and BAEL (annex D).

They are taken from the tables of the SETRA guide to BPEL 83, chapter 1, 4.3.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from tablier.checks.combination import Combination, Term
from tablier.checks.factors import (
    CHARACTERISTIC,
    FREQUENT,
    QUASI_PERMANENT,
    ULS,
    Actions,
    Factors,
)
from tablier.models.parameters import choice
from tablier.models.traffic.fascicule61 import CONVOYS, MILITARY, SYSTEM_B

_ANNEX = "BPEL, annex 8"
_RAPID_CHANGE = 10.0  # °C

_Groups = dict[str, tuple[Term, ...]]


def _special(actions: Actions) -> list[str]:
    return [*(n for n in actions.load_models if n in (*MILITARY, *CONVOYS)), *actions.vehicles]


@dataclass(frozen=True, kw_only=True)
class FrenchFactors(Factors):
    TEXT: ClassVar[str] = "traffic.combinations_bpel"
    UPLIFT_CLAUSE: ClassVar[str] = _ANNEX

    gamma_G_sup: float = choice(_ANNEX, 1, 2)
    gamma_G_inf: float = choice(_ANNEX, 0.5, 1)
    gamma_settlement: float = choice(_ANNEX, 0, 2)
    gamma_construction: float = choice(_ANNEX, 1, 2)
    gamma_road: float = choice(_ANNEX, 1, 2)
    gamma_special: float = choice(_ANNEX, 1, 2)
    rare_road: float = choice(_ANNEX, 1, 2)
    psi1_road: float = choice(_ANNEX, 0, 1)
    psi0_gradient: float = choice(_ANNEX, 0, 1)
    psi1_gradient: float = choice(_ANNEX, 0, 1)
    psi0_temperature: float = choice(_ANNEX, 0, 1)
    psi1_temperature: float = choice(_ANNEX, 0, 1)

    def rapid_part(self, change: float) -> float:
        return math.copysign(min(abs(change), _RAPID_CHANGE), change)

    def _users(self, actions: Actions) -> Mapping[str, object]:
        special = _special(actions)
        thermal = {name: name in actions.thermal for name in ("gradient", "temperature")}
        return {"road": set(actions.load_models) - set(special), "special": special, **thermal}

    @staticmethod
    def _ordinary(actions: Actions, road: float, footways: float) -> _Groups:
        """A or one load of system B, with its braking and with the footways.

        The local load on footways goes with system B alone, and their wheel with nothing.
        """
        applied, groups = actions.load_models, {}
        for name in applied:
            walked = [n for n in ("footway", "footway_local") if n in applied]
            if name == "A" or name in SYSTEM_B:
                loads = [name, *([actions.braking[name]] if name in actions.braking else [])]
                beside = walked[-1:] if name != "A" else [n for n in walked if n == "footway"]
                groups[name] = (
                    *(Term(n, road) for n in loads),
                    *(Term(n, footways) for n in beside),
                )
            elif name.startswith("foot"):
                groups[name] = (Term(name, footways),)
        return groups

    def combinations(self, actions: Actions) -> dict[str, Combination]:
        psi0 = {"gradient": self.psi0_gradient, "temperature": self.psi0_temperature}
        psi1 = {"gradient": self.psi1_gradient, "temperature": self.psi1_temperature}

        def heat(leading: str = "") -> tuple[Term, ...]:
            return tuple(Term(n, 1 if n == leading else psi0[n]) for n in actions.thermal)

        def special(factor: float) -> _Groups:
            return {name: (Term(name, factor),) for name in _special(actions)}

        moving = self._ordinary(actions, self.rare_road, 1) | special(1)
        rare = {name: terms + heat() for name, terms in moving.items()}
        rare |= {name: heat(name) for name in actions.thermal}
        frequent = self._ordinary(actions, self.psi1_road * self.rare_road, self.psi1_road)
        frequent |= {name: (Term(name, psi1[name]),) for name in actions.thermal}
        ultimate = self._ordinary(actions, self.gamma_road, self.gamma_road)
        ultimate |= special(self.gamma_special)
        service = self._permanent(actions)
        listed = [
            Combination(CHARACTERISTIC, service, rare),
            Combination(FREQUENT, service, frequent),
            Combination(QUASI_PERMANENT, service, {}),
            Combination(
                ULS, self._permanent(actions, (self.gamma_G_sup, self.gamma_G_inf)), ultimate
            ),
        ]
        return {combination.name: combination for combination in listed}


def french_factors(road_class: int) -> FrenchFactors:
    return FrenchFactors(
        gamma_G_sup=1.35,
        gamma_G_inf=1.0,
        gamma_settlement=1.35,
        gamma_construction=1.5,
        gamma_road=1.6,
        gamma_special=1.35,
        rare_road=1.2,
        psi1_road=(0.6, 0.4, 0.2)[road_class - 1],
        psi0_gradient=0.5,
        psi1_gradient=0.5,
        psi0_temperature=0.6,
        psi1_temperature=0.5,
    )
