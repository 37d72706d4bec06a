"""The shipped sections against the standards, and against what is known of such details."""

import math

import pytest

from paneprobe.physics.reveal import arc_conductance
from paneprobe.section.examples import EXAMPLES
from tests.section.sections import example

CASE_1 = [
    [9.7, 13.4, 14.7, 15.1],
    [5.3, 8.6, 10.3, 10.8],
    [3.2, 5.6, 7.0, 7.5],
    [2.0, 3.6, 4.7, 5.0],
    [1.3, 2.3, 3.0, 3.2],
    [0.7, 1.4, 1.8, 1.9],
    [0.3, 0.6, 0.8, 0.9],
]
CASE_2 = {
    "A": 7.1,
    "B": 0.8,
    "C": 7.9,
    "D": 6.3,
    "E": 0.8,
    "F": 16.4,
    "G": 16.3,
    "H": 16.8,
    "I": 18.3,
}


def fourier_series(x, y):
    """The exact temperature in a unit square with its top at 20 °C and its other sides at 0."""
    angles = (math.pi * n for n in range(1, 100, 2))
    return 80 * sum(math.sin(a * x) * math.sinh(a * y) / (a * math.sinh(a)) for a in angles)


def test_iso_10211_case_1_matches_the_standard_and_the_exact_series():
    probes = example("iso10211-1").probes
    for row, temperatures in enumerate(CASE_1, 1):
        for column, published in enumerate(temperatures, 1):
            found = probes[f"row{row}-col{column}"]
            assert found == pytest.approx(published, abs=0.1)
            assert found == pytest.approx(fourier_series(column / 8, 1 - row / 8), abs=0.01)


def test_iso_10211_case_1_admits_that_its_heat_flow_has_no_limit():
    result = example("iso10211-1")
    assert result.convergence.gci is None
    assert {finding.code for finding in result.findings} == {"boundaries-meet", "not-converged"}


def test_iso_10211_case_2():
    result = example("iso10211-2")
    assert result.probes == pytest.approx(CASE_2, abs=0.1)
    assert result.heat_flow == pytest.approx(9.5, abs=0.1)
    assert result.coldest.f_factor == pytest.approx(16.8 / 20, abs=0.005)
    assert (result.coldest.x_mm, result.coldest.y_mm) == (0, 0)


def test_iso_10077_wood_frame():
    result = example("iso10077-d4")
    assert result.l2d == pytest.approx(0.346, rel=0.03)
    assert result.u_f == pytest.approx(1.363, abs=0.002)  # from an independent solver
    assert result.u_g == pytest.approx(1 / (0.13 + 0.028 / 0.035 + 0.04))
    conductivities = [space.conductivity for space in result.spaces]
    assert conductivities == pytest.approx([0.205, 0.130, 0.143], abs=0.0005)


@pytest.mark.parametrize(
    ("name", "psi", "f_factor"), [("edge-aluminium", 0.08, 0.50), ("edge-warm", 0.04, 0.70)]
)
def test_glazing_edges_are_near_the_typical_published_values(name, psi, f_factor):
    result = example(name)
    assert result.psi_glass == pytest.approx(psi, abs=0.01)
    assert result.coldest.f_factor == pytest.approx(f_factor, abs=0.05)
    assert result.u_f == pytest.approx(1.363, abs=0.002)  # the frame is that of D.4


def test_foam_lowers_a_pvc_frame_by_over_a_tenth_as_smusz_found():
    assert 0.6 < example("pvc-foam").u_f / example("pvc-hollow").u_f < 0.9


def test_the_bare_reveal_agrees_with_the_arc_method_and_insulation_cures_its_mould_risk():
    bare, insulated = example("reveal-bare"), example("reveal-insulated")
    assert bare.flows["reveal, first 150 mm"] == pytest.approx(41 * arc_conductance(), rel=0.1)
    assert bare.coldest_wall.f_factor < 0.7 < insulated.coldest_wall.f_factor
    assert insulated.psi_wall < bare.psi_wall / 2


@pytest.mark.parametrize("name", sorted(set(EXAMPLES) - {"iso10211-1"}))
def test_examples_converge_without_a_warning(name):
    result = example(name)
    assert result.findings == ()
    assert result.convergence.gci < 0.001
