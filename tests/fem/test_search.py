"""The search against brute force, and its layouts against OpenSees."""

from dataclasses import replace
from functools import cache
from itertools import permutations, product

import numpy as np
import pytest
from pytest import approx

from tablier.fem import LoadCase, solve
from tablier.fem.grid import DeckGrid
from tablier.fem.moving.base import Surfaces, Wheel
from tablier.fem.moving.lanes import Drift, LaneLoads, LaneTraffic
from tablier.fem.moving.vehicles import Sweep
from tablier.fem.moving.wheels import RunningSurface
from tablier.fem.recovery import solved_state
from tablier.models.slab.sampling import Points
from tablier.models.traffic.vehicle import axle
from tablier.slab.field import MOMENT_MIX, SHEAR_MIX
from tests.studies import analysis, small_bridge

TANDEM = [*axle(-0.6, 1, 2, 0.4, 0.4), *axle(0.6, 1, 2, 0.4, 0.4)]


def wheel_forces(surface, x, y, length, width):
    return surface.unit_wheels(
        np.atleast_1d(x), np.broadcast_to(y, np.shape(x) or 1), length, width
    )


def brute_force(traffic, surface, ordinates, loads, half, spacing):
    """Every ordered choice of lanes and tandem axes, with the cells integrated as polygons."""
    grid, edges = surface.grid, traffic.bands.edges
    x = grid.columns_at(edges)
    adverse = np.zeros(len(edges) - 1)
    for band, cell in np.ndindex(len(adverse), len(grid.x) - 1):
        corners = [
            (x[band + j, cell + i], edges[band + j]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))
        ]
        adverse[band] += max(grid.polygon(np.array(corners)) @ ordinates, 0)
    tandem = {}
    for y, along in zip(traffic.sweep.axes, traffic.sweep.x.T, strict=True):
        forces = sum(w.load * wheel_forces(surface, along + w.x, y + w.y, 0.4, 0.4) for w in TANDEM)
        tandem[round(y, 6)] = max((forces @ ordinates).max(), 0)
    middles, best = (edges[:-1] + edges[1:]) / 2, loads.elsewhere * adverse.sum()
    for count in range(1, len(loads.vehicles) + 1):
        for places in permutations(range(len(traffic.axes)), count):
            axes = traffic.axes[list(places)]
            if (np.diff(np.sort(axes)) < 2 * half - 1e-6).any():
                continue
            pressures = np.full(len(middles), loads.elsewhere)
            for y, pressure in zip(axes, loads.pressures, strict=False):
                pressures[np.abs(middles - y) < half] = pressure
            for ys in product(*traffic.vehicle_axes[:, places].T):
                if (np.diff(np.sort(ys)) > spacing - 1e-6).all():
                    wheels = sum(
                        q * tandem[round(y, 6)] for q, y in zip(loads.vehicles, ys, strict=False)
                    )
                    best = max(best, wheels + pressures @ adverse)
    return best


@pytest.mark.parametrize("drifting", [False, True])
@pytest.mark.parametrize(
    ("width", "lanes", "lane_width"), [(4.1, 1, 3), (5.6, 2, 2.8), (7.3, 2, 3), (10.4, 3, 3)]
)
@pytest.mark.parametrize("seed", [0, 1])
def test_the_lane_search_is_exact_on_its_grid(width, lanes, lane_width, drifting, seed):
    y = np.linspace(-5.5, 5.5, 9)
    grid = DeckGrid(np.linspace(0, 12, 7)[:, None] + 0.6 * y, y)
    surface = RunningSurface(grid, lambda y: np.full(len(y), 0.2), 0.5, 1.0)
    loads = LaneLoads((3, 2, 1)[:lanes], (0.5, 0.1, 0.15)[:lanes], 0.1)
    drift = Drift((lane_width - 2) / 2, 2.5) if drifting else None
    traffic = LaneTraffic(surface, (-5.3, width - 5.3), lane_width, TANDEM, {"LM1": loads}, drift)
    ordinates = np.random.default_rng(seed).normal(size=grid.size)
    found = traffic.extremes(Surfaces.plain(ordinates[:, None]))[0, :, 0, 0]
    for sign, extreme in zip((-1, 1), found, strict=True):
        assert sign * extreme == approx(
            brute_force(traffic, surface, sign * ordinates, loads, lane_width / 2, 2.5)
        )
        layout = traffic.layout("LM1", sign * ordinates)
        assert layout.forces @ ordinates == approx(extreme)
        strips = sorted((lane.low, lane.high) for lane in layout.lanes)
        assert (np.diff([-5.3, *np.ravel(strips), width - 5.3]) > -1e-6).all()


TRUCK = {
    "name": "truck",
    "axles": [{"x": 0, "load": 60, "wheels": [-1, 1], "patch": [0.2, 0.3]}],
    "tracks": [{"x": 3.3, "load": 400, "y": [-0.9, 0.9], "patch": [2.5, 0.6]}],
}


LOADS = {
    "EN1991-2-FR": ["LM1", "LM2", "LM3", "LM4", "footway", "truck"],
    "F61": ["A", "Bc", "Bt", "Br", "Mc80", "Me120", "footway_wheel"],
}


@cache
def slab_under(rules):
    traffic = {"rules": rules, "loads": LOADS[rules]}
    if rules != "F61":
        traffic |= {"tandems_off_axis": True, "special_vehicle": "600/150"}
        traffic["parameters"] = {"lm3_clearance": 3}
    return analysis(small_bridge(traffic=traffic, vehicles=[TRUCK]))


@pytest.mark.parametrize(
    "action", [*LOADS["EN1991-2-FR"], "LM1 (ψ1)", "LM3 + LM1 (ψ1)", *LOADS["F61"]]
)
@pytest.mark.parametrize(
    ("mix", "side"), [(MOMENT_MIX[7], 1), (MOMENT_MIX[30], 0), (SHEAR_MIX[2], 1)]
)
def test_a_governing_layout_solved_as_a_load_case_gives_the_extreme_back(action, mix, side):
    slab = slab_under("F61" if action in LOADS["F61"] else "EN1991-2-FR")
    model, sampler = slab.model, slab.sampler
    point = Points.on(model.deck, [3.1], [0.9])
    extreme = slab.effects(point, mix[None])[action][side, 0, 0]
    layout = slab.layout(action, slab.surfaces(point)[:, :, 0] @ mix, side)
    # The loads are rebuilt from what the layout says, not from its nodal forces.
    surface = model.running_surface(model.grid, slab.problem.traffic)
    forces = np.zeros(model.shell.fixed.shape)
    for wheel in layout.wheels:
        forces[:, 2] -= (
            wheel.load
            * wheel_forces(surface, wheel.x, wheel.y, wheel.length, wheel.width).toarray()[0]
        )
    for patch in layout.patches:
        forces[:, 2] -= patch.pressure * model.grid.polygon(patch.vertices)
    (solution,) = solve(model.shell, [LoadCase(name=action, forces=forces)])
    sites = sampler.solved_site_values(solved_state(solution), solution.displacements[:, 2])
    assert extreme != 0
    assert mix @ (sampler.operator(point) @ sites) == approx(extreme, rel=1e-7)


def test_a_separable_surface_gives_the_extremes_of_the_general_one():
    x, y = np.r_[-3, np.linspace(0, 8, 14), 11], np.linspace(-4, 4, 11)
    ordinates = np.random.default_rng(5).normal(size=(len(x), len(y), 6))
    ordinates[[0, 1, -2, -1]] = 0
    general = RunningSurface(
        DeckGrid(x[:, None] + 0 * y, y), lambda at: np.where(at > 1, 0.2, 0.5), 0.1, 0.5
    )
    wheels = [Wheel(0, -1, 0.4, 0.4, 1), Wheel(1.3, -1, 0.3, 0.4, 2), Wheel(0.5, 0.8, 2, 0.6, 1.5)]
    found = [
        Sweep(surface, wheels, surface.axes(-2.8, 2.9)).extremes(
            Surfaces.plain(ordinates.reshape(-1, 6))
        )
        for surface in (general, replace(general, separable=True))
    ]
    assert found[1] == approx(found[0], abs=1e-10)
