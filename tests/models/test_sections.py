import numpy as np
import pytest
from pytest import approx

from tablier.models.section import shapes, torsion
from tablier.models.section.outline import Outline


def test_properties_of_a_tee():
    # By parts: a web of 0.4 by 1.0 under a flange of 2 by 0.2.
    slices = shapes.tee(2, 1.2, 0.4, 0.2, 0).slices
    inertia = 0.4 / 12 + 2 * 0.2**3 / 12 + 0.8 * 0.3**2
    assert list(vars(slices.gross).values()) == approx([0.8, 0.8, inertia])
    assert slices.width(np.array([-0.1, 0.5, 1.0, 1.1])) == approx([0, 0.4, 0.4, 2])
    assert slices.shear_flow(np.array([0, 0.8, 1.0])) * inertia == approx([0, 0.128, 0.12])


@pytest.mark.parametrize("seed", range(5))
def test_slices_hold_what_shapely_finds_in_any_polygon(seed):
    random = np.random.default_rng(seed)
    angles = np.linspace(0, 2 * np.pi, 12, endpoint=False)[:: (-1) ** seed]
    star = np.column_stack([np.cos(angles), np.sin(angles)])
    outline = Outline(tuple(star * random.uniform(*r, (12, 1)) for r in ((1, 2), (0.2, 0.8))))
    gross = outline.slices.gross
    assert (gross.area, gross.centroid) == approx(
        (outline.polygon.area, outline.polygon.centroid.y)
    )


@pytest.mark.parametrize(("ratio", "factor"), [(1, 0.1406), (2, 0.2287), (10, 0.3123)])
def test_torsion_constant_of_a_rectangle(ratio, factor):
    # Timoshenko and Goodier, Theory of Elasticity: J = k a b³.
    constant, _ = torsion.stiffness(shapes.rectangle(0.5, 0.5 * ratio))
    assert constant == approx(factor * ratio * 0.5**4, rel=1e-3)


def test_torsion_of_a_thin_box():
    # Bredt: J = 4 Ω² t / u, on a middle line of 3 by 2.
    box = shapes.box(3.04, 2.04, 3.04, 0.04, (0.04, 0.04))
    assert torsion.stiffness(box)[0] == approx(4 * 36 * 0.04 / 10, rel=0.01)
    winged = shapes.box(8, 2.2, 3.2, 0.2, (0.2, 0.2))
    tube = torsion.equivalent_tube(winged, "area_over_perimeter")
    assert (tube.enclosed, tube.perimeter, tube.wall) == approx((6, 10, 0.2))


def test_shear_centre_of_a_thin_channel():
    # Thin-walled theory: 3b² / (6b + h) behind the web, with b = 1 and h = 2.
    t = 0.01
    half = [(-t, -t), (1, -t), (1, t), (t, t)]
    channel = Outline((np.array(half + [(y, 2 - z) for y, z in reversed(half)]),))
    assert torsion.stiffness(channel)[1] == approx(-3 / 8, rel=2e-3)


@pytest.mark.parametrize(
    ("rule", "wall"), [("inscribed_circle", 0.6 / 6), ("area_over_perimeter", 0.9 / 4.2)]
)
def test_the_tube_of_a_tee_is_that_of_its_web(rule, wall):
    tube = torsion.equivalent_tube(shapes.tee(3, 1.5, 0.6, 0.15, 0), rule)
    assert (tube.wall, tube.enclosed) == approx((wall, (0.6 - wall) * (1.5 - wall)), rel=0.06)


def test_only_open_sections_count_several_webs():
    assert torsion.web_count(shapes.ribbed(10, 1.4, 0.2, 0.8, [-3, 0, 3])) == 3
    assert torsion.web_count(shapes.box(8, 2, 4, 0.3, (0.2, 0.2))) == 1
