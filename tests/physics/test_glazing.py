import pytest

from paneprobe.physics.gases import AIR, ARGON, mixture
from paneprobe.physics.glazing import NFRC, Conditions, solve, surface_resistance
from tests.glazing_table import rows, true_glazing


def in_situ(row):
    return Conditions(row["t3_c"], row["t4_c"], row["wind_m_s"])


def test_u_matches_the_window_engine_in_place_and_at_rating_conditions():
    for row in rows():
        glazing = true_glazing(row)
        assert solve(glazing, in_situ(row)).u == pytest.approx(row["u_in_situ"], rel=0.005)
        assert solve(glazing, NFRC).u == pytest.approx(row["u_nfrc"], rel=0.005)


def test_face_temperatures_match_the_window_engine():
    for row in rows():
        expected = [float(face) for face in row["faces_c"].split()]
        assert solve(true_glazing(row), in_situ(row)).faces == pytest.approx(expected, abs=0.05)


def test_surface_resistance_is_the_engines_temperature_drop_over_its_flux():
    for row in rows():
        flux = row["u_in_situ"] * (row["t3_c"] - row["t4_c"])
        resistance = surface_resistance(true_glazing(row), row["t2_c"], row["t1_c"])
        assert resistance == pytest.approx((row["t1_c"] - row["t2_c"]) / flux, rel=0.006)


def test_a_mixture_ends_in_its_pure_gases():
    assert (mixture(ARGON, 0), mixture(ARGON, 1)) == (AIR, ARGON)
    assert mixture(ARGON, 0.9999).conductivity(280) == pytest.approx(0.016701, rel=1e-3)
