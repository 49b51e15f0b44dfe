"""A tendon's stress once jacked and anchored. BPEL 83, 3.3,1, and EN 1992-1-1:2004, 5.10.5."""

from dataclasses import dataclass

import numpy as np

from tablier.models.arrays import Array
from tablier.models.prestress.tendon import Bed, Jacking, Tendon

_SAMPLES = 201  # on each piece


@dataclass(frozen=True, eq=False)
class Anchored:
    x: Array
    after_friction: Array
    after_draw_in: Array
    length: float
    elongations: tuple[float | None, float | None]  # of the steel at each jack, before draw-in

    @property
    def draw_in_reach(self) -> tuple[float, float]:
        """The distance along x from each end over which the stress falls back."""
        untouched = self.x[self.after_draw_in >= self.after_friction * (1 - 1e-12)]
        if not len(untouched):
            return (float(np.ptp(self.x)),) * 2
        return float(untouched[0] - self.x[0]), float(self.x[-1] - untouched[-1])


def _integral(values: Array, steps: Array) -> Array:
    return np.asarray(np.r_[0, np.cumsum((values[:-1] + values[1:]) / 2 * steps)])


def _anchor_stresses(stress: Array, exponent: Array, steps: Array, slip: float) -> Array:
    """The stress left at the first anchor if the tendon slid back as far as each point.

    Friction then acts the other way, and the area between the two curves is Ep times the draw-in.
    The greatest of these is the true one.
    """
    reversed_friction = np.maximum(_integral(np.exp(exponent), steps), 1e-30)
    return np.asarray((_integral(stress, steps) - slip) / reversed_friction)


def _from_both_ends(stress: Array, exponent: Array, steps: Array, slip: float) -> Array:
    """Both ends are anchored together. Where their zones meet, one point stays still."""
    back = exponent[-1] - exponent
    first = _anchor_stresses(stress, exponent, steps, slip)
    last = _anchor_stresses(stress[::-1], back[::-1], steps[::-1], slip)[::-1]
    anchors = first.max(), last.max()
    if first.argmax() >= last.argmax():
        mismatch = first * np.exp(exponent) - last * np.exp(back)
        after = int(np.argmax(mismatch > 0))
        share = mismatch[after] / (mismatch[after] - mismatch[after - 1])
        anchors = tuple(v[after] + share * (v[after - 1] - v[after]) for v in (first, last))
    return np.asarray(np.minimum(anchors[0] * np.exp(exponent), anchors[1] * np.exp(back)))


def _jacked(tendon: Tendon, jacking: Jacking, x: Array, steps: Array) -> Anchored:
    assert tendon.bundle.strand
    modulus, top = tendon.bundle.strand.modulus, tendon.bundle.jacking_stress
    turns = np.abs(np.diff(np.arctan(tendon.profile.slope(x))))
    exponent = np.r_[0, np.cumsum(jacking.friction * turns + jacking.wobble * steps)]
    slip = modulus * jacking.draw_in
    if jacking.ends == "both":
        stress = top * np.exp(-np.minimum(exponent, exponent[-1] - exponent))
        held = _from_both_ends(stress, exponent, steps, slip) if slip else stress
        stretch = _integral(stress, steps) / modulus
        # With no friction at all, the jacks share alike.
        turning = exponent + 1e-12 * _integral(np.ones(len(x)), steps)
        first = float(np.interp(turning[-1] / 2, turning, stretch))
        return Anchored(
            x, stress, np.minimum(stress, held), float(steps.sum()), (first, stretch[-1] - first)
        )
    way = 1 if jacking.ends == "start" else -1
    exponent = np.abs(exponent - exponent[::way][0])
    stress = top * np.exp(-exponent)
    anchor = _anchor_stresses(stress[::way], exponent[::way], steps[::way], slip).max()
    held = np.minimum(stress, anchor * np.exp(exponent)) if slip else stress
    total = float(_integral(stress, steps)[-1]) / modulus
    return Anchored(
        x, stress, held, float(steps.sum()), (total, None) if way > 0 else (None, total)
    )


def anchored(tendon: Tendon) -> Anchored:
    x, bundle = tendon.profile.samples(_SAMPLES), tendon.bundle
    steps = np.hypot(np.diff(x), np.diff(tendon.profile.z(x)))
    if isinstance(tendon.stressing, Jacking):
        return _jacked(tendon, tendon.stressing, x, steps)
    stress = np.full(len(x), bundle.jacking_stress)
    loss = tendon.stressing.loss if isinstance(tendon.stressing, Bed) else 0.0
    return Anchored(x, stress, stress - loss, float(steps.sum()), (None, None))
