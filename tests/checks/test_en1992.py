"""The rules against structuralcodes, which works in N and mm, and against worked arithmetic."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004 as ec2
from structuralcodes.geometry import RectangularGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

from tablier.checks.en1992 import annex, bending, detailing, shear
from tablier.checks.en1992.deflection import sag_check
from tablier.checks.en1992.punching import Punching
from tablier.checks.slab.code import LoadedArea
from tablier.checks.slab.strip import Strip
from tablier.models.materials import ReinforcedConcrete, mean_tensile_strength, secant_modulus
from tablier.models.phrase import Phrase
from tablier.models.slab.perimeters import Perimeter

HERE = Phrase("where.span", number=1)


def basis(fck=35, choices=annex.RECOMMENDED):
    return annex.Basis(
        ReinforcedConcrete(fck, secant_modulus(fck), 500, 2e5, 2.0, 3e-4), choices, 3e-4
    )


def strip(area, depth=0.55, height=0.6, diameter=0.02, spacing=0.15):
    return Strip(*map(np.array, (area, depth, height, diameter, spacing)))


@pytest.mark.parametrize("fck", [12, 35, 50, 70, 90])
def test_concrete(fck):
    assert secant_modulus(fck) == approx(ec2.Ecm(ec2.fcm(fck)))
    assert mean_tensile_strength(fck) == approx(ec2.fctm(fck))


@pytest.mark.parametrize("fck", [25, 50, 70])
@pytest.mark.parametrize("area", [15e-4, 60e-4, 300e-4])  # the last does not yield
def test_ultimate_moment(fck, area):
    law = ParabolaRectangle(
        0.85 * fck / 1.5, ec2.eps_c2(fck), ec2.eps_cu2(fck), ec2.n_parabolic_rectangular(fck)
    )
    steel = GenericMaterial(7850, ElasticPlastic(2e5, 500 / 1.15, eps_su=1))
    slab = RectangularGeometry(1000, 600, GenericMaterial(2500, law), concrete=True)
    slab = add_reinforcement(slab, (0, -250), np.sqrt(4e6 * area / np.pi), steel)
    expected = BeamSection(slab).section_calculator.calculate_bending_strength().m_y
    assert strip(area).resistance(basis(fck).laws)[0] == approx(abs(expected) / 1e9, rel=3e-3)


def test_cracked_stresses_balance_and_stay_plane():
    steel, concrete, axis = strip(30e-4).cracked(0.3, 15)
    assert concrete * axis / 2 == approx(steel * 30e-4)
    assert steel / 15 / (0.55 - axis) == approx(concrete / axis)
    assert concrete * axis**2 / 3 + steel * 30e-4 * (0.55 - axis) == approx(0.3)


@pytest.mark.parametrize("moment", [0.1, 0.35])
@pytest.mark.parametrize(
    ("choices", "k3"), [(annex.RECOMMENDED, 3.4), (annex.FRENCH, 3.4 * (25 / 40) ** (2 / 3))]
)
@pytest.mark.parametrize("spacing", [0.15, 0.3])
def test_crack_width(moment, choices, k3, spacing):
    stress, _, axis = map(float, strip(25e-4).cracked(moment, 15))
    ratio = 2.5 / ec2.hc_eff(600, 550, 1000 * axis)
    strain = ec2.eps_sm_eps_cm(stress, 2e5 / ec2.Ecm(43), ratio, 0.4, ec2.fctm(35), 2e5)
    close = 1000 * spacing <= ec2.w_spacing(40, 20)
    apart = (
        ec2.sr_max_close(40, 20, ratio, 0.8, 0.5, k3) if close else ec2.sr_max_far(600, 1000 * axis)
    )
    ours = bending.crack_width(basis(35, choices), strip(25e-4, spacing=spacing), moment)
    assert 1000 * ours.demand == approx(ec2.wk(apart, strain))


@pytest.mark.parametrize(("depth", "ratio"), [(0.15, 0.001), (0.6, 0.005), (0.9, 0.03)])
def test_shear_resistances(depth, ratio):
    d, fcd = 1000 * depth, 0.85 * 35 / 1.5
    concrete = shear.concrete_shear_stress(basis(), depth, ratio, french_slab=False)
    assert concrete == approx(
        ec2.VRdc(35, d, 1000 * d * ratio, 1000, 0, 1000 * d, fcd) / (1000 * d)
    )
    theta = np.degrees(np.arctan(1 / 1.5))
    assert 1e6 * shear.strut_resistance(basis(), depth) == approx(
        ec2.VRdmax(1000, 0.9 * d, 35, theta, 0, 1, fcd)
    )
    assert 1e6 * 1e-3 * shear.link_resistance(basis(), depth) == approx(
        ec2.VRds(200, 200, 0.9 * d, theta, 500)
    )


def test_figures_of_the_chamoa_picf_example():
    # Its slab is 18 m wide with d = 0.36 m: VRd,max = 32408 kN and 170.4 cm²/m of least links.
    french = basis(35, annex.FRENCH)
    assert 18e3 * shear.strut_resistance(french, 0.36) == approx(32408.0, rel=1e-4)
    assert 18e4 * detailing.least_links(french) == approx(170.4, abs=0.05)
    # The French minimum for slabs, 0.34/1.5 √35.
    assert shear.concrete_shear_stress(french, 0.6, 0.005, french_slab=True) == approx(
        1.341, abs=1e-3
    )


def test_minimum_steel():
    # 0.26 × 3.21/500 × 0.55; and k = 0.79 on a stretched depth of 300 mm.
    assert detailing.against_brittleness(basis(), 0.55) == approx(9.18e-4, rel=1e-3)
    assert detailing.against_brittleness(basis(20), 0.55) == approx(0.0013 * 0.55)
    expected = ec2.As_min(300e3, 500, ec2.fctm(35), ec2.k(600), 0.4)
    assert 1e6 * detailing.against_cracking(basis(), 0.6) == approx(expected)


def test_punching_by_the_expressions_of_6_4():
    area = LoadedArea(3.0, (0.4, 0.6), Perimeter(8.283, 0, 5, 5), 0.56, 0.5, 0.008)
    punching = Punching(basis(), area)
    bare, face = punching.checks(HERE, 0, links=0)
    assert bare.demand == approx(0.8330, rel=1e-3)  # 1.15 × 3 / (8.283 × 0.5)
    assert bare.limit == approx(0.5949, rel=1e-3)  # 0.12 × 1.632 × (0.8 × 35)^⅓
    assert not bare.passed
    assert (face.demand, face.limit) == approx((3.45, 4.094), rel=1e-3)  # 0.4 × 0.516 × 19.83
    # (0.8330 − 0.75 × 0.5949) × 8.283 / (1.5 × 375), rounded up.
    assert punching.design_links() == approx(57.0e-4)
    assert punching.checks(HERE, 0, punching.design_links())[0].ratio == approx(1, abs=1e-3)
    corner = Punching(basis(), replace(area, perimeter=Perimeter(3, 2, 0.1, 0.1)))
    assert (corner.beta, corner.face_length) == approx((1.5, 1.0))
    assert Punching(basis(), replace(area, height=0.18)).design_links() == 0


def test_long_term_sag_at_its_two_limits():
    # Plain uncracked concrete creeps by 1 + φ, and shrinks without bending.
    assert sag_check(basis(), HERE, 10, strip(0), 0.01, 0.004, 0.001).demand == approx(
        3 * 0.004 + 0.001
    )
    # Far past cracking, 1/r = M / (Es A z (d − x)); the shrinkage curvature is then εcs / z.
    n = 3 * 2e5 / secant_modulus(35)
    axis = max(np.roots([0.5, n * 30e-4, -n * 30e-4 * 0.55]))
    cracked = 2e5 * 30e-4 * (0.55 - axis / 3) * (0.55 - axis)
    shrinkage = 3e-4 / (0.55 - axis / 3) * 10**2 / 8
    check = sag_check(basis(), HERE, 10, strip(30e-4), 1e3, 0.004, 0)
    assert check.demand == approx(0.004 * secant_modulus(35) * 0.6**3 / 12 / cracked + shrinkage)
    assert check.limit == 0.04
