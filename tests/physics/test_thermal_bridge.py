import math
from random import Random

import pytest
from pytest import approx

from paneprobe.physics import thermal_bridge as bridge

# Smusz et al. (2023), Tables 12 and 13: Σ(T_air − T_p), pixels, T_sm and I_tb, with air at 21.7 °C.
LINES = [
    (-258.30, 119, 23.80, 1.032),
    (-232.79, 102, 23.82, 1.078),
    (-300.98, 128, 23.93, 1.056),
    (-326.29, 132, 24.02, 1.065),
    (-372.43, 151, 24.03, 1.060),
    (-333.18, 174, 23.36, 1.153),
    (-329.71, 172, 23.42, 1.112),
    (-294.55, 156, 23.42, 1.100),
    (-235.16, 99, 23.84, 1.113),
    (-510.83, 196, 23.90, 1.183),
]


@pytest.mark.parametrize(("total", "pixels", "t_sm", "printed"), LINES)
def test_the_papers_lines(total, pixels, t_sm, printed):
    # T_sm is printed to 0.01 K, worth up to 0.0026 here, and I_tb to 0.001.
    assert bridge.incidence_factor(21.7 - total / pixels, 21.7, t_sm) == approx(printed, abs=0.0031)


def test_psi_goes_with_the_excess_over_one():
    assert bridge.linear_transmittance(1.25, 1.2, 0.2) == approx(0.06)


def test_each_reading_stands_for_the_line_around_it():
    assert bridge.cell_widths([1, 3, 5]) == [2, 2, 2]
    assert bridge.cell_widths([0, 2, 6]) == [1, 3, 4]


def test_the_undisturbed_stretch_starts_where_the_chill_is_lost_in_the_noise():
    random = Random(1)
    line = [15 - 6 * math.exp(-i / 20) + random.gauss(0, 0.05) for i in range(300)]
    noise = bridge.reading_noise(line)
    stretch = bridge.find_undisturbed(line, noise)
    assert noise == approx(0.05, rel=0.25)
    assert 65 < stretch.start < 100  # 2 % of the depth is left at 78
    assert stretch.stop == 300


def test_a_grey_surface_is_colder_than_it_reads_in_a_warm_room():
    apparent = (0.84 * 283.15**4 + 0.16 * 293.15**4) ** 0.25 - 273.15
    assert bridge.true_temperature(apparent, 20, 0.84) == approx(10)
