"""The whole-window relations against the values that their sources print."""

import pytest
from pytest import approx

from paneprobe.physics import leakage, moisture, reveal
from paneprobe.physics.annual import Season, heat_lost
from paneprobe.physics.frame import Faces, at_standard_films, frame_transmittance
from paneprobe.physics.whole_window import Outline, window_u, with_storm

KCAL, BTU, MM_WATER = 1.163, 5.678263, 9.80665


@pytest.mark.parametrize(("psi", "u_w"), [(0, 1.1903), (0.04, 1.2900), (0.08, 1.3898)])
def test_the_reference_window(psi, u_w):
    assert window_u(Outline(1.23, 1.48, 0.11), 1.1, 1.4, psi) == approx(u_w, abs=5e-5)


def test_a_storm_window_follows_the_fits_and_carries_on_smoothly_below_them():
    assert with_storm(0.89 * BTU, low_e=False) / BTU == approx(0.3565 * 0.89 + 0.1533)
    assert with_storm(0.51 * BTU, low_e=True) / BTU == approx(0.234 * 0.51 + 0.1532)
    assert with_storm(0.4499 * BTU, False) == approx(with_storm(0.45 * BTU, False), rel=1e-3)
    # The fit itself would make this window worse.
    assert with_storm(0.15 * BTU, False) < 0.15 * BTU


def test_equation_12_in_kilocalories():
    # 1 m² of glass with 9 K across it and 0.5 m² of frame with 12 K, passing 70 kcal/h.
    expected = 1 / (1 / 7 + (9 + 0.5 * 12) / 70 + 1 / 20)
    assert at_standard_films(15, 70 * KCAL) == approx(expected * KCAL)
    metered = frame_transmittance(Faces(12, 3), Faces(15, 3), 1, 0.5, 20, 1.2, 70 * KCAL)
    assert metered.k_n == approx(expected * KCAL)


def test_without_a_hot_box_the_room_film_gives_the_heat_flow():
    # Varshney's film is 6.9530 W/m²K for 20 and 12 °C at 1.2 m.
    result = frame_transmittance(Faces(12, 2.5), Faces(15, 1), 1, 0, 20, 1.2)
    assert result.heat_flow == approx(6.9530 * 8, rel=1e-4)
    assert result.u_glass == approx(1 / (1 / 8.141 + 9.5 / 55.624 + 1 / 23.26), rel=1e-4)


def test_solid_metal_gives_the_films_alone_even_if_noise_flips_its_drop():
    result = frame_transmittance(Faces(12, 2.5), Faces(3.0, 3.2), 1, 0.3, 20, 1.2)
    assert result.u_frame / KCAL == approx(5.25, abs=0.1)  # Schüle's Table 4


def test_total_transmittance_with_leakage():
    total = leakage.total_transmittance(3 * KCAL, 1.2, joint=8, area=2, pressure=5 * MM_WATER)
    assert total / KCAL == approx(7.351, abs=5e-4)


def test_the_fits_return_what_made_the_points():
    pressures = [5, 20, 80]
    flows = [1.5 * 4 * (p / MM_WATER) ** (2 / 3) for p in pressures]
    assert leakage.fit_a_value(pressures, flows, 4) == approx(1.5)
    assert leakage.fit_exponent(pressures, [2 * p**0.9 for p in pressures]) == approx(0.9)
    assert leakage.fit_exponent([50, 50], [3, 4]) is None


def test_classes_include_their_limits():
    per_metre = [12.6, 12.5, 6.75, 2.25, 0.76, 0.75]
    assert [leakage.class_by_joint(flow, 1) for flow in per_metre] == [0, 1, 2, 3, 3, 4]
    assert [leakage.class_by_area(flow, 1) for flow in (51, 50, 27, 9, 3)] == [0, 1, 2, 3, 4]
    pairs = [(3, 3), (2, 3), (2, 4), (1, 4)]
    assert [leakage.overall_class(*pair) for pair in pairs] == [3, 3, 3, None]


@pytest.mark.parametrize(("k", "limit"), [(5.1, 0.8), (2.5, -19.2)])
def test_schueles_condensation_limits(k, limit):
    assert moisture.dew_point(20, 40) == approx(6.00, abs=0.005)
    f = moisture.f_factor_of_u(k * KCAL)
    assert moisture.outdoor_limit(f, 20, 40) == approx(limit, abs=0.05)


def test_the_safe_humidity_is_the_ratio_of_saturation_pressures():
    assert moisture.safe_humidity(10, 20) == approx(100 * 1228 / 2339, abs=0.05)  # steam tables
    assert moisture.safe_humidity(25, 20) == 100


@pytest.mark.parametrize(("foam", "flow"), [(0, 14.01), (0.1, 2.33)])
def test_the_reveal_in_its_consistent_form(foam, flow):
    assert 41 * reveal.arc_conductance(insulation=foam) == approx(flow, abs=0.005)
    assert 41 * reveal.reveal_conductance(insulation=foam) == approx(1.15 * flow, abs=0.01)


def test_u_is_its_rated_value_in_rating_weather_and_lower_in_mild_calm_weather():
    assert Season.of_weather([(-17.78, 5.5, 1)], 18).mean_u(2.8) == approx(2.8, abs=1e-4)
    # At 32 °F Eq. 10's factor is 1.10848; Eq. 3 gives 15.702 at 2 m/s and 27.8733 at 5.5 m/s.
    mild = 1 / (1.10848 / 2.8 + 1 / 15.702 - 1 / 27.8733)
    assert Season.of_weather([(0, 2, 1)], 18).mean_u(2.8) == approx(mild, rel=1e-4)
    # Eq. 10 turns upward again below the chamber's range, so it is held at its end.
    assert Season.of_weather([(-40, 5.5, 1)], 18).mean_u(2.8) == approx(2.8, abs=1e-4)


def test_only_hours_below_the_base_count():
    season = Season.of_weather([(8, 3, 24), (25, 3, 100), (-2, 3, 12)], 18)
    assert season.degree_days == 20
    assert season.hours_below(10) == 36
    assert heat_lost(2.8 * 1.5, 3000) == approx(302.4)
