from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from tablier import AnalysisError
from tablier.fem import LoadCase, ShellModel, mesh_patch, nodal_moments, solve, statics
from tablier.fem.model import Pad
from tablier.fem.shell import tributary_areas


def plate(corners=((0, 0), (4, 0), (5, 2), (1, 2)), divisions=(4, 3), **changes):
    nodes, quads = mesh_patch(corners, divisions)
    fixed = np.zeros((len(nodes), 6), dtype=bool)
    fixed[:, [0, 1, 5]] = True
    thickness = np.full(len(quads), 0.2)
    model = ShellModel(
        nodes=nodes, quads=quads, thickness=thickness, modulus=3e4, poisson=0.25, fixed=fixed
    )
    return replace(model, **changes)


def held(model, nodes, freedoms=(2,)):
    fixed = model.fixed.copy()
    fixed[np.ix_(nodes, freedoms)] = True
    return replace(model, fixed=fixed)


def weight(model):
    forces = np.zeros(model.fixed.shape)
    np.add.at(forces[:, 2], model.quads, -tributary_areas(model))
    return LoadCase(name="weight", forces=forces)


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [1, 2, 3, 0], [3, 2, 1, 0], [0, 3, 2, 1]])
def test_resultants_are_in_deck_axes_whatever_the_node_order(order):
    # Kirchhoff's plate under w = (a x² + b y²)/2 + c xy, and plane stress under u = e x, v = g x.
    a, b, c, e, g = 1e-3, -4e-4, 6e-4, 1e-4, 3e-4
    model = plate(corners=((0, 0), (4, 1), (5, 4), (-1, 2)))
    x, y, _ = model.nodes.T
    w = (a * x**2 + b * y**2) / 2 + c * x * y
    field = np.column_stack([e * x, g * x, w, b * y + c * x, -(a * x + c * y), 0 * x + g / 2])
    fixed = np.ones_like(model.fixed)
    fixed[[5, 6, 9, 10, 13, 14]] = False
    model = replace(model, quads=model.quads[:, order], fixed=fixed)
    (solution,) = solve(model, [LoadCase(name="bent", imposed=field * fixed)])
    moments = model.rigidity[0] * np.array([a + 0.25 * b, b + 0.25 * a, 0.75 * c])
    forces = 3e4 * 0.2 / (1 - 0.25**2) * np.array([e, 0.25 * e, 0.375 * g])
    assert solution.resultants[:, :, :6] == approx(np.broadcast_to([*forces, *moments], (12, 4, 6)))
    assert nodal_moments(model, solution) == approx(np.broadcast_to(moments, (20, 3)))


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [2, 1, 0, 3]])
def test_cantilever_has_the_moment_and_shear_of_statics(order):
    model = plate(((0, 0), (4, 0), (4, 1), (0, 1)), (4, 1), poisson=0.0)
    model = held(replace(model, quads=model.quads[:, order]), [0, 1], (2, 3, 4))
    (solution,) = solve(model, [weight(model)])
    assert nodal_moments(model, solution)[:, 0] == approx(
        -((4 - model.nodes[:, 0]) ** 2) / 2, abs=1e-5
    )
    assert solution.resultants[:, 0, 6] == approx([3.5, 2.5, 1.5, 0.5])  # V = dM/dx
    assert solution.reactions[:, 2].sum() == approx(4)


def test_a_stiff_pad_does_not_clamp():
    # Statics: each end takes half the load, at the middle of its pads.
    model = plate(((0, 0), (8, 0), (8, 1), (0, 1)), (8, 1), poisson=0.0)
    pads = tuple(
        Pad(np.array(nodes), np.full(2, 0.5), 1e8) for nodes in ([0, 2], [1, 3], [14, 16], [15, 17])
    )
    model = replace(model, pads=pads)
    (solution,) = solve(model, [weight(model)])
    assert solution.pad_reactions == approx([2] * 4, rel=1e-5)
    assert nodal_moments(model, solution)[8, 0] == approx(4 * 3.5 - 4**2 / 2, rel=1e-5)


def test_a_free_curvature_gives_no_moment():
    model = held(plate(), [0, 3, 16])
    (solution,) = solve(model, [LoadCase(name="heat", curvature=np.full(12, 1e-3))])
    assert nodal_moments(model, solution) == approx(np.zeros((20, 3)), abs=1e-10)
    w = solution.displacements[:, 2]
    assert w[0] - 2 * w[4] + w[8] == approx(1e-3)  # the second difference over 1 m steps


def test_cases_do_not_leak_into_each_other():
    model = held(plate(), [0, 3, 16, 19])
    forces = weight(model).forces
    cases = [LoadCase(name=str(k), forces=k * forces) for k in (1e9, 1e-9, 0)]
    large, small, none = (s.displacements for s in solve(model, cases))
    assert small * 1e18 == approx(large, rel=1e-8)
    assert not none.any()


def test_a_mechanism_is_refused_even_if_the_load_would_not_move_it():
    model = held(plate(((0, -1), (4, -1), (4, 1), (0, 1)), (4, 2)), [1, 13])
    with pytest.raises(AnalysisError, match=r"mechanism.*axis near x"):
        solve(model, [weight(model)])


def test_a_loose_part_is_found():
    model = held(plate(), [0, 3, 16, 19])
    nodes = np.vstack([model.nodes, model.nodes + np.array([10, 0, 0])])
    model = replace(
        model,
        nodes=nodes,
        quads=np.vstack([model.quads, model.quads + 20]),
        thickness=np.full(24, 0.2),
        fixed=np.vstack([model.fixed, plate().fixed]),
    )
    with pytest.raises(AnalysisError, match=r"mechanism|supports"):
        solve(model, [weight(model)])


def test_a_solution_out_of_balance_is_refused(monkeypatch):
    model = held(plate(), [0, 3, 16, 19])
    engine = statics.call
    monkeypatch.setattr(
        statics, "call", lambda *task: [(u, 1.01 * f, *rest) for u, f, *rest in engine(*task)]
    )
    with pytest.raises(AnalysisError, match="'weight' is not in equilibrium"):
        solve(model, [weight(model)])


def test_a_flat_element_is_refused_by_place():
    model = held(plate(), [0, 3, 16, 19])
    model.nodes[5] = model.nodes[0]
    with pytest.raises(AnalysisError, match="flat, folded"):
        solve(model, [weight(model)])
