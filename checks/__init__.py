"""Combinations and criteria: pure functions from forces and sections to check records."""

from typing import TYPE_CHECKING

from tablier.models import offered

__all__ = ["Layer", "ultimate_moments"]

if TYPE_CHECKING:
    from tablier.checks.blocks import Layer, ultimate_moments
else:
    __getattr__ = offered(__name__, dict.fromkeys(__all__, "blocks"))
