"""The bridge: materials, actions, one builder for each structure, and the simplified methods."""

from typing import TYPE_CHECKING

from tablier.fem.lazy import offered as offered

__all__ = ["Section", "crossing", "tendon_stresses"]

if TYPE_CHECKING:
    from tablier.models.blocks import Section, crossing, tendon_stresses
else:
    __getattr__ = offered(__name__, dict.fromkeys(__all__, "blocks"))
