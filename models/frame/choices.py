"""The methods of a frame's study that a file may change."""

from dataclasses import dataclass

from tablier.models.parameters import Parameters, choice, option

_MANUAL = "CHAMOA-PICF"


@dataclass(frozen=True, kw_only=True)
class FrameChoices(Parameters):
    """The second word of each option is what the manual's printed results do."""

    weight_creep: str = option("EN 1992-1-1, 5.4(3)", "counted", "ignored")
    shrinkage_rule: str = option("EN 1992-1-1, 5.4(3)", "relaxed", "elastic")
    permanent_factors: str = option("EN 1990, table A2.4(B)", "each", "whole")
    load_sharing: str = option(f"{_MANUAL}, 3.6", "guyon_massonnet", "even")
    plate_width: str = option(f"{_MANUAL}, 3.6", "square", "skew")
    effective_depth: str = option("EN 1992-1-1, 4.4.1.1", "bar_centre", "cover")
    omega_N: float = choice("EN 1991-1-5, 6.1.5", 0, 1)
    omega_M: float = choice("EN 1991-1-5, 6.1.5", 0, 1)
    lasting_ratio: float = choice(f"{_MANUAL}, 5.3", 1, 5)
    lm1_on_backfill: float = choice("EN 1991-2, 4.9.1", 0.5, 1)
    transition_share: float = choice(f"{_MANUAL}, 3.5", 0.5, 1)
    convoy_factor: float = choice("EN 1991-2/NA", 1, 1.5)
    k_tension_minimum: float = choice("EN 1992-1-1, 9.3.1.1", 1, 1.5)


USUAL = FrameChoices(
    weight_creep="counted",
    shrinkage_rule="relaxed",
    permanent_factors="each",
    load_sharing="guyon_massonnet",
    plate_width="square",
    effective_depth="bar_centre",
    omega_N=0.35,
    omega_M=0.75,
    lasting_ratio=3.0,
    lm1_on_backfill=0.7,
    transition_share=0.8,
    convoy_factor=1.1,
    k_tension_minimum=1.0,
    unconfirmed=frozenset({"convoy_factor"}),
)
