"""The permanent loads and the tendons of a beam on its folded plates: (side, node, freedom)."""

from collections.abc import Sequence

import numpy as np

from tablier.fem.arrays import Array
from tablier.fem.model import UZ
from tablier.fem.shell import tributary_areas
from tablier.models.beam.actions import FixedAction, PointLoad, SpreadLoad
from tablier.models.folded.model import FoldedModel
from tablier.models.prestress.tendon import Tendon

_NARROW = 1e-3


def _own_volumes(model: FoldedModel) -> Array:
    """Shared as the plates are, and as much as the true sections hold. Diaphragms weigh nothing,
    as in the frame."""
    shell, swept, count = model.shell, slice(0, model.swept), len(model.x) - 1
    volumes = (tributary_areas(shell) * shell.thickness[:, None])[swept].reshape(count, -1)
    true = model.folding.deck.shape((model.x[:-1] + model.x[1:]) / 2).gross.area * np.diff(model.x)
    volumes *= (true / volumes.sum(axis=1))[:, None]
    loads = np.zeros((2, len(shell.nodes), 6))
    np.add.at(loads[..., UZ], (np.array([1, 0, 0, 1]), shell.quads[swept]), -volumes.reshape(-1, 4))
    return loads


def unit_loads(model: FoldedModel, action: FixedAction) -> Array:
    """A load that has no y is spread over the whole width."""
    if not isinstance(action, SpreadLoad | PointLoad):
        return _own_volumes(model)
    grid = model.sided.grid
    if isinstance(action, SpreadLoad):
        x, y, total = action.x, action.across, action.width * (action.x[1] - action.x[0])
    else:
        x, y, total = (action.x, action.x), None if action.y is None else (action.y, action.y), 1.0
    y = y or (float(grid.y[0]), float(grid.y[-1]))
    bounds = np.add([x, y], [-_NARROW, _NARROW] * (np.diff([x, y]) == 0))
    bounds[1] = bounds[1].clip(grid.y[0] - _NARROW / 2, grid.y[-1] + _NARROW / 2)
    weights = grid.rectangles(*bounds.reshape(4, 1)).toarray()[0]
    return model.sided.loads(total * weights / weights.sum(), len(model.shell.nodes))


def prestress(model: FoldedModel, tendons: Sequence[Tendon], x: Array, forces: Array) -> Array:
    """The tendons are shared equally between the webs. `forces` (x, tendon) are along the deck.

    Each short length pulls its own two ends together, on its own side of a section. The cuts then
    give the secondary forces.
    """
    loads, webs = np.zeros((2, len(model.shell.nodes), 6)), model.template.webs
    for tendon, force in zip(tendons, forces.T, strict=True):
        start, end = tendon.extent
        places = np.unique(
            np.r_[model.x, tendon.profile.samples(9), start, end].clip(start, end).round(7)
        )
        ends = np.array([places[:-1], places[1:]])
        before = np.searchsorted(model.x[1:-1], ends.mean(axis=0))
        onward = (ends - model.x[before]) / np.diff(model.x)[before]
        along = np.stack([1 - onward, onward], axis=-1)  # (end, piece, column)
        columns = before[:, None] + np.arange(2)
        top, foot = (
            np.sum(along * model.sections[columns, node, 1], axis=-1) for node in webs[0, [0, -1]]
        )
        down = (top - tendon.profile.z(ends)) / (top - foot) * model.template.levels
        level = np.clip(down.astype(int), 0, model.template.levels - 1)
        shapes = along[..., None] * np.stack([level + 1 - down, down - level], axis=-1)[:, :, None]
        for web in webs:
            nodes = model.lattice[columns[..., None], web[level[..., None, None] + np.arange(2)]]
            run = np.diff(np.einsum("epcl,epclk->epk", shapes, model.shell.nodes[nodes]), axis=0)[0]
            pull = run * (np.interp(ends.mean(axis=0), x, force) / len(webs) / run[:, 0])[:, None]
            values = shapes[..., None] * np.multiply.outer([1, -1], pull)[:, :, None, None]
            np.add.at(loads[..., :3], (np.array([[1], [0]]), nodes), values)
    return loads
