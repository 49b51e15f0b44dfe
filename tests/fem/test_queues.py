"""Free gaps, files and loaded lengths against brute force."""

from itertools import combinations, product

import numpy as np
import pytest
from pytest import approx

from tablier.fem.grid import DeckGrid
from tablier.fem.moving import queues
from tablier.fem.moving.base import Surfaces, Wheel
from tablier.fem.moving.files import Files
from tablier.fem.moving.stretches import LengthLoad
from tablier.fem.moving.vehicles import Sweep
from tablier.fem.moving.wheels import RunningSurface


def deck(columns, width):
    y = np.linspace(0, width, int(width) + 1)
    grid = DeckGrid(np.arange(columns + 1.0)[:, None] + 0 * y, y)
    return RunningSurface(grid, np.zeros_like, 0.5, 1.0, np.array([0, columns]))


def spaced(places, most, gap):
    for count in range(most + 1):
        for chosen in map(list, combinations(range(len(places)), count)):
            if (np.diff(places[chosen]) >= gap - 1e-9).all():
                yield chosen


@pytest.mark.parametrize("count", [1, 2, 3, None])
@pytest.mark.parametrize("seed", range(4))
def test_vehicles_at_a_free_gap(count, seed):
    random = np.random.default_rng(seed)
    x, effects = np.sort(random.uniform(0, 20, 13)), random.normal(size=13)
    behind = np.searchsorted(x, x - 4)
    best = max(effects[chosen].sum() for chosen in spaced(x, count or 6, 4))
    assert queues.totals(effects[:, None], behind, count)[-1].max() == approx(best)
    steps = queues.chosen_steps(effects, behind, count)
    assert effects[steps].sum() == approx(best)
    assert (np.diff(x[steps]) <= -4).all()


@pytest.mark.parametrize("seed", range(4))
def test_files_side_by_side(seed):
    surface, factors = deck(5, 9), (1.2, 1.1, 0.7)
    sweep = Sweep(surface, [Wheel(0, 0, 0.3, 0.3, 1)], surface.packed_axes(1.25, 7.75, 2.5))
    ordinates = np.random.default_rng(seed).normal(size=surface.grid.size)
    each = sweep.greatest(ordinates)
    best = max(factors[len(c) - 1] * each[c].sum() for c in spaced(sweep.axes, 3, 2.5))
    files = Files("Bc", (sweep,), 2.5, factors)
    assert files.extremes(Surfaces.plain(ordinates[:, None]))[0, 1, 0, 0] == approx(best)
    assert files.layout("Bc", ordinates).forces @ ordinates == approx(best)


@pytest.mark.parametrize("seed", range(6))
def test_every_subset_of_stretches_and_of_lanes(seed):
    def pressure(length, lanes):
        return (1, 0.9, 0.6)[lanes - 1] * (0.23 + 6 / (length + 2))

    surface = deck(24, 3)
    random = np.random.default_rng(seed)
    nodes = random.normal(size=(25, 1)) + 0.7 * random.normal(size=(25, 4))
    cells = (nodes[1:, 1:] + nodes[1:, :-1] + nodes[:-1, 1:] + nodes[:-1, :-1]) / 4
    load = LengthLoad("A", surface, [(0, 1), (1, 2), (2, 3)], pressure)
    found = load.extremes(Surfaces.plain(nodes.reshape(-1, 1)))[0, :, 0, 0]
    for sign, extreme in zip((-1, 1), found, strict=True):
        best = 0
        for lanes in list(product((0, 1), repeat=3))[1:]:
            line = sign * cells @ lanes
            runs = [r for r in np.split(line, np.flatnonzero(np.diff(line > 0)) + 1) if r[0] > 0]
            for loaded in product((0, 1), repeat=len(runs)):
                length, effect = np.array(loaded) @ [(len(run), run.sum()) for run in runs]
                best = max(best, effect * pressure(length, sum(lanes)))
        assert sign * extreme == approx(best)
        assert load.layout("A", sign * nodes.ravel()).forces @ nodes.ravel() == approx(extreme)
