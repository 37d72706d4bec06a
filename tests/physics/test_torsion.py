import math

import pytest

from paneprobe.physics.torsion import Strip, closed_stiffness, open_stiffness, shear_modulus

STEEL = shear_modulus(210e9, 0.3)


def test_shear_modulus_of_steel():
    assert pytest.approx(80.77e9, rel=1e-4) == STEEL


def test_a_thin_round_tube_matches_its_exact_polar_moment():
    radius, wall = 0.020, 0.001
    exact = STEEL * math.pi / 2 * ((radius + wall / 2) ** 4 - (radius - wall / 2) ** 4)
    tube = closed_stiffness(STEEL, math.pi * radius**2, [Strip(2 * math.pi * radius, wall)])
    assert tube == pytest.approx(exact, rel=1e-3)


def test_slitting_a_round_tube_divides_its_stiffness_by_three_r_over_t_squared():
    radius, wall = 0.020, 0.001
    strips = [Strip(2 * math.pi * radius, wall)]
    whole = closed_stiffness(STEEL, math.pi * radius**2, strips)
    assert whole / open_stiffness(STEEL, strips) == pytest.approx(1200)


def test_walls_of_two_thicknesses():
    strips = [Strip(0.04, 0.002), Strip(0.02, 0.001)] * 2
    # By hand: 4 × 0.0008² / 80, and (80 × 8 + 40 × 1) / 3 mm⁴.
    assert closed_stiffness(80e9, 0.0008, strips) == pytest.approx(80e9 * 3.2e-8)
    assert open_stiffness(80e9, strips) == pytest.approx(80e9 * 226.667e-12, rel=1e-5)
