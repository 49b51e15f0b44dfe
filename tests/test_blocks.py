"""The building blocks that the layers offer."""

import numpy as np
import pytest
from pytest import approx

import tablier
from tablier.checks import Layer, ultimate_moments
from tablier.fem import InfluenceSurfaces, LoadCase, ShellModel, mesh_patch, nodal_moments, solve
from tablier.models import Section, crossing, tendon_stresses

RECTANGLE = [(0, 0), (0.5, 0), (0.5, 1), (0, 1)]


def test_a_hollow_rectangle():
    section = Section(RECTANGLE, [[(0.1, 0.2), (0.4, 0.2), (0.4, 0.8), (0.1, 0.8)]])
    assert (section.area, section.centroid) == approx((0.32, 0.5))
    assert section.inertia == approx((0.5 - 0.3 * 0.6**3) / 12)
    # Saint-Venant, sides as 2 to 1.
    assert Section(RECTANGLE).torsion_constant == approx(0.229 * 0.5**3, rel=0.01)


@pytest.mark.parametrize("axial", [0, 1.5])
def test_the_resistance_of_a_rectangle(axial):
    # The parabola-rectangle fills 17/21 of its depth, and acts at 99/238 of it.
    pull = 2e-3 * 435
    depth = (pull + axial) / (17 / 21 * 0.5 * 20)
    expected = pull * 0.4 + (pull + axial) * (0.5 - 99 / 238 * depth)
    for z, sign in ((0.1, 1), (0.9, -1)):
        steel = [[Layer(2e-3, z, 435)]]
        found = ultimate_moments([Section(RECTANGLE)], steel, 20, axial=axial, sagging=sign > 0)
        assert found == approx([sign * expected], rel=1e-4)


def test_a_straight_tendon():
    found = tendon_stresses([(0, 1), (60, 1)], 1400, wobble=0.002, stressed_from="start")
    assert found.after_friction == approx(1400 * np.exp(-0.002 * found.x))
    # The stress lost, summed along the tendon, is E times the draw-in.
    lost = np.trapezoid(found.after_friction - found.after_draw_in, found.x)
    assert lost == approx(195_000 * 0.006, rel=0.01)


def test_an_axle_over_two_spans():
    found = crossing([10, 10], [(0, 1)], 0.5)
    a = found.positions[:21]
    # The three-moment equation.
    assert found.moments[:21, 100] == approx(-a * (100 - a**2) / 400, abs=1e-9)
    assert found.reactions.sum(axis=1) == approx(1)
    assert found.shears[10, [0, 100, 101]] == approx([13 / 32, -19 / 32, 3 / 32])


def test_surfaces_are_the_results_of_opensees_under_a_unit_force():
    nodes, quads = mesh_patch([(0, 0), (6, 0), (8, 4), (2, 4)], (6, 4))
    fixed = np.zeros((len(nodes), 6), bool)
    fixed[:, [0, 1, 5]] = fixed[:5, 2] = fixed[-5:, 2] = True
    depths = np.full(len(quads), 0.3)
    model = ShellModel(
        nodes=nodes, quads=quads, thickness=depths, modulus=3e4, poisson=0.2, fixed=fixed
    )
    forces = np.zeros(fixed.shape)
    forces[[16, 17], 2] = -0.75, -0.25
    (direct,) = solve(model, [LoadCase(name="wheel", forces=forces)])
    wheel = 0.75 * nodes[16, :2] + 0.25 * nodes[17, :2]
    on, off = InfluenceSurfaces(model).under([(*wheel, 1)], [(0, 0), (50, 0)])
    assert on[0] == approx(direct.displacements[:, 2], abs=1e-12)
    assert approx(nodal_moments(model, direct)[:, :3], abs=1e-9) == on[1:].T
    assert not off.any()


@pytest.mark.parametrize(
    "call",
    [
        lambda: Section([(0, 0), (1, 1), (1, 0), (0, 1)]),
        lambda: tendon_stresses([(5, 0), (0, 0)], 1400),
        lambda: crossing([10, -1], [(0, 1)]),
        lambda: ultimate_moments([Section(RECTANGLE)], [[Layer(1e-3, 2, 435)]], 20),
    ],
)
def test_bad_arguments_are_refused(call):
    with pytest.raises(tablier.InputError):
        call()
