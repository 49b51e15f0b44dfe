"""The section solver against structuralcodes (in N and mm), statics and its own closed forms."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import (
    Elastic,
    ElasticPlastic,
    InitialStrain,
    ParabolaRectangle,
    UserDefined,
)
from structuralcodes.sections import BeamSection

from tablier.checks.section import service, ultimate
from tablier.checks.section.ultimate import Steel, UltimateLaws
from tablier.models.section import shapes
from tablier.models.section.slices import Slices

LAWS = UltimateLaws(20.0, 2, 2e-3, 3.5e-3, 435.0, 2e5, steel_strain=10e-3)
OUTLINES = {
    "tee": shapes.tee(2.4, 1.5, 0.4, 0.18, 0.1),
    "i_beam": shapes.i_beam(1.5, 0.2, (1.1, 0.12), (0.7, 0.2), (0.1, 0.2)),
    "box": shapes.box(4, 1.5, 2.2, 0.3, (0.2, 0.16)),
}
# area, z, modulus, strength, prestress
LAYERS = np.array(
    [[30e-4, 0.07, 2e5, 435, 0], [12e-4, 1.43, 2e5, 435, 0], [25e-4, 0.3, 195e3, 1400, 1100]]
)


def peer(outline, concrete, steels):
    polygon = shapely.transform(outline.polygon, lambda points: 1000 * points)
    geometry = SurfaceGeometry(polygon, GenericMaterial(2500, concrete), concrete=True)
    for (area, z, *_), law in zip(LAYERS, steels, strict=True):
        diameter = np.sqrt(4e6 * area / np.pi)
        geometry = add_reinforcement(geometry, (0, 1000 * z), diameter, GenericMaterial(7850, law))
    return BeamSection(geometry).section_calculator


@pytest.mark.parametrize("name", OUTLINES)
@pytest.mark.parametrize("sagging", [True, False])
@pytest.mark.parametrize("axial", [-1.0, 0.0, 6.0])
@pytest.mark.parametrize("pivot_a", [10e-3, None])
def test_resistance(name, sagging, axial, pivot_a):
    limit = pivot_a or 1
    steels = [
        InitialStrain(ElasticPlastic(e, f, eps_su=limit + stress / e), stress / e)
        for *_, e, f, stress in LAYERS
    ]
    calculator = peer(OUTLINES[name], ParabolaRectangle(20), steels)
    theirs = calculator.calculate_bending_strength(theta=np.pi * (not sagging), n=-1e6 * axial)
    laws, shape = replace(LAWS, steel_strain=pivot_a), OUTLINES[name].slices
    ours = ultimate.resistance(laws, shape, Steel(*LAYERS.T), np.array(axial), sagging)
    assert ours.moment == approx(-theirs.m_y / 1e9, abs=2e-3)  # of about 5 MN·m


@pytest.mark.parametrize("name", OUTLINES)
@pytest.mark.parametrize(("axial", "moment"), [(0, 1.5), (2.5, 4.2), (2.5, 0.6)])
def test_cracked_stresses(name, axial, moment):
    no_tension = UserDefined([-1, 0, 1], [-1e4, 0, 0])
    calculator = peer(OUTLINES[name], no_tension, [Elastic(15e4)] * 3)
    theirs = calculator.calculate_strain_profile(-1e6 * axial, -1e9 * moment, 0)
    area, z = LAYERS.T[:2]
    ours = service.cracked(OUTLINES[name].slices, 15 * area, z, np.array(axial), np.array(moment))
    assert (ours.origin, ours.slope) == approx((-1e4 * theirs.eps_a, -1e7 * theirs.chi_y), rel=1e-4)


def test_any_cracked_section_balances_its_forces():
    # Statics, on fine fibres. The loads include pure tension, and some layers are left out.
    random, count = np.random.default_rng(0), 3000
    shape = Slices.stacked([outline.slices for outline in OUTLINES.values()])[np.arange(count) % 3]
    steel = (
        15 * 10 ** random.uniform(-4, -2, (count, 3)) * (random.random((count, 3)) < [1, 0.5, 0.5])
    )
    z, (axial, moment) = random.uniform(0.05, 1.45, (count, 3)), random.normal(size=(2, count))
    plane = service.cracked(shape, steel, z, axial, moment)
    kept = service.balanced(shape, plane)
    area, first, second = shape.moments(*plane.band(1))
    forces = steel * plane.at(z)
    found = plane.origin * area + plane.slope * first + forces.sum(axis=1)
    turning = plane.origin * first + plane.slope * second + (forces * z).sum(axis=1)
    assert kept.mean() > 0.97
    assert found[kept] == approx(axial[kept], abs=1e-5)
    assert turning[kept] == approx(moment[kept], abs=1e-5)


def test_plain_concrete_cannot_hold_a_force_outside_it():
    shape, none = Slices.strip(np.ones(2)), np.zeros((2, 1))
    plane = service.cracked(shape, none, none, np.ones(2), np.array([0.9, 1.1]))
    assert service.balanced(shape, plane).tolist() == [True, False]
    assert plane.at(shape.faces)[0, 0] == approx(2 / 0.3)  # a triangle three times 0.1 m deep


@pytest.mark.parametrize("area", [10e-4, 300e-4])
@pytest.mark.parametrize("laws", [replace(LAWS, steel_strain=None), replace(LAWS, block=True)])
def test_the_closed_forms_for_a_strip_equal_the_general_solution(area, laws):
    strip, zero = Slices.strip(np.array(0.6)), np.zeros(())
    halves = Slices(np.array([0, 0.5]), np.array([0.5, 0.6]), np.ones(2), np.ones(2))
    steel = Steel(*np.array([[area], [0.05], [2e5], [435], [0]]))
    quick, general = (ultimate.resistance(laws, shape, steel, zero) for shape in (strip, halves))
    for name in ("moment", "depth", "curvature"):
        assert getattr(quick, name) == approx(getattr(general, name))
    quick, general = (
        service.cracked(shape, 15 * steel.area, steel.z, zero, zero + 1)
        for shape in (strip, halves)
    )
    assert (quick.origin, quick.slope) == approx((general.origin, general.slope))


def test_the_ends_of_the_interaction_curve():
    # Statics: all the steel yields; or the concrete is at 2 ‰, which eases the tendon by 390 MPa.
    shape, steel = OUTLINES["tee"].slices, Steel(*LAYERS.T)
    axial, _ = ultimate.interaction(LAWS, shape, steel)
    assert axial.min() == approx(-(42e-4 * 435 + 25e-4 * 1400))
    squash = 20 * OUTLINES["tee"].polygon.area + 42e-4 * 400 - 25e-4 * (1100 - 390)
    assert axial[len(axial) // 2] == approx(squash)
    assert np.isnan(ultimate.resistance(LAWS, shape, steel, np.array(1.1 * squash)).moment)
