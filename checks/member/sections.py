"""What the checks know of a member at each station."""

from dataclasses import dataclass

import numpy as np

from tablier.models.arrays import Array, Batch, Mask, picked
from tablier.models.member import Bars, Member
from tablier.models.section.slices import Slices
from tablier.models.section.torsion import Tube

_WEB = 1.5  # a level is in the web if it is no wider than so many times its narrowest


def _within_taper(shape: Slices, levels: Array) -> Array:
    """The level that is more sheared than all of these; or the top, which is not sheared."""
    inside = np.hstack([shape.low + (shape.high - shape.low) * k / 8 for k in range(1, 8)])
    known, found = (
        shape.shear_flow(z) / np.maximum(shape.width(z), 1e-6) for z in (levels, inside)
    )
    worse = found.max(axis=1) > 1.001 * known.max(axis=1)
    return np.where(worse, picked(inside, found.argmax(axis=1)), shape.faces[:, 0])


@dataclass(frozen=True, eq=False)
class Webs(Batch):
    """All the webs together, square to their slope.

    The levels are the centroid, the changes of shape, and the most sheared one of any taper.
    """

    z: Array  # (station, level)
    flow: Array  # S/I; NaN at a level that is not in the web
    widths: Array
    width: Array  # (station,), where the shear stress is greatest
    greatest_flow: Array  # there
    ducts: Array  # the widest row of them
    cosine: Array  # of their slope from the vertical

    @staticmethod
    def of(member: Member, cosine: Array | float = 1.0) -> "Webs":
        shape, tendons = member.shape, member.tendons
        z = np.column_stack([shape.gross.centroid, shape.low[:, 1:]])
        z = np.column_stack([z, _within_taper(shape, z)])
        widths, flow = np.maximum(shape.width(z), 1e-6), shape.shear_flow(z)
        worst = (flow / widths).argmax(axis=1)
        width = picked(widths, worst)
        room = shape.width(tendons.z)
        # Tendons given together are taken side by side, as far as they fit.
        abreast = np.minimum(tendons.count, room // np.maximum(tendons.duct, 1e-9))
        taken = abreast * tendons.duct * (room <= _WEB * width[:, None])
        reach = (tendons.duct[:, :, None] + tendons.duct[:, None]) / 2
        level = np.abs(tendons.z[:, :, None] - tendons.z[:, None]) < reach
        rows = (level * taken[:, None]).sum(axis=2) * (taken > 0)
        in_web = (widths <= _WEB * width[:, None]) & (flow > 1e-9)
        in_web[:, 0] = True
        cosine = np.broadcast_to(cosine, width.shape)
        return Webs(
            z,
            np.where(in_web, flow, np.nan),
            widths * cosine[:, None],
            width * cosine,
            picked(flow, worst),
            np.minimum(rows.max(axis=1, initial=0), width * cosine),
            cosine,
        )

    def net(self, widths: Array, share: Array | float) -> Array:
        """Less a share of the ducts. Some width is left where they fill the web, to divide by."""
        return np.asarray(np.maximum(widths.T - share * self.ducts, 0.01 * widths.T).T)


@dataclass(frozen=True, eq=False)
class Sections(Batch):
    member: Member
    webs: Webs
    tube: Tube
    bars: Bars
    links: Array  # all their legs, per metre
    clear: Mask  # far enough from a support for its shear to be checked
    jointed: Mask | None = None  # at a joint that no bar crosses

    @property
    def barred(self) -> Mask:
        """Where each layer of bars can be: not across such a joint, nor in a topping to come."""
        present = self.bars.z < self.member.shape.faces[:, :1]
        return present if self.jointed is None else present & ~self.jointed[:, None]

    def is_flange(self, z: Array) -> Mask:
        return self.member.shape.width(z[:, None])[:, 0] * self.webs.cosine > _WEB * self.webs.width
