"""Prisms against uniform stress, beam theory, and OpenSees's own solution."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from tablier.fem.solid.cells import Cells
from tablier.fem.solid.meshing import Grading, graded_line, quadrangles, with_image
from tablier.fem.solid.prism import Prism, Traction
from tablier.fem.solid.stresses import XX, XZ, Stresses

HALF = np.array([(0, 0), (0.3, 0), (0.3, 0.5), (0.6, 0.7), (0.6, 0.9), (0, 0.9)])


def prism(size=0.25, poisson=0.2):
    points, quads = with_image(*quadrangles([[HALF]], Grading(np.zeros((1, 2, 2)), size, 0)), 0)
    x = graded_line(np.array([0, 5.0]), Grading(np.zeros((1, 2, 1)), 0.2, 0.5))
    return Prism(
        section=Cells(points, quads, np.zeros(len(quads), int)),
        layers=Cells.line(x, np.zeros(len(x) - 1, int)),
        thickness=np.ones(len(quads)),
        present=np.ones((len(x) - 1, len(quads)), bool),
        modulus=3e4,
        poisson=poisson,
    )


def on_face(model, force, where=lambda places: slice(None)):
    places, areas = model.section.samples
    kept = where(places)
    return Traction(np.pad(places[kept], ((0, 0), (0, 1))), areas[kept], np.array(force, float))


def test_an_even_pressure_gives_an_even_stress():
    model = prism(poisson=0)
    stresses = Stresses.of(model, model.displacements([[on_face(model, (0, 0, 1))]])).samples
    area = 2 * shapely.Polygon(HALF).area
    assert stresses == approx(np.broadcast_to(-np.eye(6)[XX] / area, stresses.shape), abs=1e-8)


def test_dissection_and_the_two_symmetries_give_opensees_s_solution():
    model = prism()
    cases = [[on_face(model, (0.2, -0.3, 1), lambda p: (p[:, 0] > 0.1) & (p[:, 1] > 0.6))], []]
    direct = model.displacements(cases, direct=True)
    for found in (model, replace(model, mirror=0.0)):
        assert np.abs(found.displacements(cases) - direct).max() < 1e-8 * np.abs(direct).max()


def test_a_cantilever_in_plane_stress_has_a_parabola_of_shear():
    z, x = np.linspace(0, 1, 7), np.linspace(0, 8, 17)
    model = Prism(
        section=Cells.line(z, np.zeros(6, int)),
        layers=Cells.line(x, np.zeros(16, int)),
        thickness=np.full(6, 0.5),
        present=np.ones((16, 6), bool),
        modulus=3e4,
        poisson=0.2,
    )
    stresses = Stresses.of(model, model.displacements([[on_face(model, (1, 0))]]))
    at = np.array([0.1, 0.37, 0.5])
    found = stresses.follow(model.section.recovery(at[:, None]), np.array([4.1]))[0, :, 0]
    assert found[:, XX] == approx(-4.1 * (at - 0.5) * 24, abs=0.04)
    assert found[:, XZ] == approx(-12 * at * (1 - at), rel=2e-3)


@pytest.mark.parametrize("method", ["recovery", "extrapolation"])
def test_a_linear_field_is_read_exactly_anywhere(method):
    section = prism(0.15).section
    places = np.random.default_rng(0).uniform((-0.6, 0), (0.6, 0.9), (200, 2))
    inside = shapely.contains_xy(shapely.Polygon(HALF), np.abs(places[:, 0]), places[:, 1])
    found = getattr(section, method)(places) @ (1 + section.samples[0] @ [2, -3])
    assert found == approx((1 + places @ [2, -3]) * inside)
