"""Expected values are worked by hand from ISO 9869-1's sums."""

import math
from datetime import datetime

import pytest

from paneprobe.measurement.average_criteria import DAY, HOUR
from paneprobe.measurement.average_method import Averager
from paneprobe.measurement.samples import Sample
from paneprobe.measurement.setup import Settings, Setup, WindowSpec

NOON = datetime(2026, 1, 15, 12).timestamp()
DOUBLE_GLAZING = Setup(WindowSpec(panes=2, glass_mm=4))  # 16.8 kJ/m²K: a light element


def outcome(hours, setup=None, step=600, skip=lambda t: False, **channels):
    """By default 20 W/m² through surfaces 10 K apart, between air 16 K apart."""
    channels = {"flux": 20.0, "t1": 15.0, "t2": 5.0, "t3": 18.0, "t4": 2.0} | channels
    averager = Averager()
    for t in range(0, round(hours * HOUR), step):
        if not skip(t):
            values = {name: v(t) if callable(v) else v for name, v in channels.items()}
            averager.add(Sample(t, wall_time=NOON + t, **values))
    return averager.outcome(setup)


def unmet(average):
    return [criterion.code for criterion in average.criteria if not criterion.met]


def test_three_steady_days_meet_the_standard():
    average = outcome(72)
    assert (average.r, average.u, average.hours) == pytest.approx((0.5, 1.25, 72))
    assert average.meets_standard
    assert len(average.criteria) == 4
    assert len(average.convergence) <= 241
    assert (average.convergence[-1].hours, average.convergence[-1].r) == (72, average.r)


@pytest.mark.parametrize(("hours", "step"), [(0.1, 1), (24, 600), (71.9, 60)])
def test_a_short_run_never_meets_it(hours, step):
    average = outcome(hours, step=step)
    assert average.r == pytest.approx(0.5)
    assert average.hours == pytest.approx(hours)
    assert "duration" in unmet(average)
    assert not average.meets_standard


def test_a_hole_in_the_record_is_not_time_measured():
    average = outcome(72, skip=lambda t: DAY <= t < 2 * DAY)
    assert average.hours == 48
    assert not average.meets_standard


def test_only_whole_days_count_so_the_daily_swing_cancels():
    average = outcome(84, flux=lambda t: 20 + 15 * math.sin(math.tau * t / DAY))
    assert (average.r, average.period) == (pytest.approx(0.5), "3 whole days")


def test_readings_weigh_by_the_time_that_they_stand_for():
    # An hour at 10 W/m² read every 10 s, then an hour at 30 W/m² read every 5 min.
    average = outcome(
        2, step=10, skip=lambda t: t >= HOUR and t % 300, flux=lambda t: 10 if t < HOUR else 30
    )
    assert average.r == pytest.approx(0.5, rel=0.03)


def test_a_last_day_that_differs_fails_both_comparisons():
    # R is 30/70 in all against 20/40 a day earlier; 20/40 in the first two days against 20/50.
    average = outcome(72, flux=lambda t: 30 if t >= 2 * DAY else 20)
    assert unmet(average) == ["last-day", "first-and-last"]
    assert [c.evidence for c in average.criteria[1:3]] == ["14.3 % apart", "25.0 % apart"]


@pytest.mark.parametrize(("capacity", "met"), [(120e3, True), (140e3, False), (None, False)])
def test_stored_heat(capacity, met):
    # Warming by 2 K while 5184 kJ/m² pass is within 5 % up to 130 kJ/m²K.
    setup = Setup(settings=Settings(heat_capacity=capacity))
    average = outcome(72, setup, t1=lambda t: 15 + 2 * (t > DAY), t2=lambda t: 5 + 2 * (t > DAY))
    assert average.meets_standard == met
    assert capacity or "130 kJ/m²K" in average.criteria[-1].evidence


def test_glazing_is_judged_on_three_nights():
    def sunny(t):
        return -50 if t % DAY < 4 * HOUR else 20

    average = outcome(66, DOUBLE_GLAZING, flux=sunny)
    assert (average.r, average.hours, average.meets_standard) == (pytest.approx(0.5), 24, True)
    assert unmet(outcome(48, DOUBLE_GLAZING)) == ["three-nights"]
    assert unmet(outcome(66, DOUBLE_GLAZING, flux=lambda t: 20 + 2 * (t // DAY))) == [
        "three-nights"
    ]


def test_either_pair_of_temperatures_will_do():
    air, surfaces = outcome(72, t1=None, t2=None), outcome(72, t3=None, t4=None)
    assert (air.u, air.r, air.meets_standard) == (1.25, None, True)
    assert (surfaces.u, surfaces.r) == (None, 0.5)
    assert "needs the heat flux together" in outcome(1, t1=None, t3=None).problem


def test_no_flux_gives_nothing_and_a_reversed_plate_no_number():
    assert outcome(1, flux=None) is None
    reversed_plate = outcome(72, flux=-20.0)
    assert (reversed_plate.r, reversed_plate.meets_standard) == (None, False)
    assert "faces the right way" in reversed_plate.problem
