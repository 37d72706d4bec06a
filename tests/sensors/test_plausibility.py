import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paneprobe.measurement.samples import Channel
from paneprobe.sensors.device import DeviceFault
from paneprobe.sensors.plausibility import PlausibilityCheck


def judged(values, channel=Channel.T1):
    """Each value if it passes, None if it is held back, or the code of its fault."""
    check, verdicts = PlausibilityCheck(channel, "x"), []
    for value in values:
        try:
            verdicts.append(value if check.passes(value) else None)
        except DeviceFault as fault:
            verdicts.append(fault.code)
    return verdicts


@pytest.mark.parametrize(
    "absurd", [-109.9375, -127.0, 127.9375, 85.0, -273.15, 1037.55, math.nan, math.inf]
)
def test_absurd_temperatures_never_pass_however_often_they_repeat(absurd):
    assert judged([12.0, *[absurd] * 12, 12.0]) == [12.0, *["x-range"] * 12, 12.0]


def test_a_believable_spike_is_dropped_and_reported():
    assert judged([12.0, 12.0, 16.0625, 12.1, 12.0]) == [12.0, 12.0, None, "x-spike", 12.0]


def test_a_true_step_costs_one_reading_and_is_no_fault():
    assert judged([12.0, 12.0, 30.0, 30.1, 30.0]) == [12.0, 12.0, None, 30.1, 30.0]


def test_a_wrong_first_reading_does_not_lock_out_the_truth():
    assert judged([70.0, 12.0, 12.0, 12.0])[2:] == [12.0, 12.0]


def test_gusts_have_no_rate_limit():
    assert judged([0.0, 0.0, 14.0, 1.0, 6553.5], Channel.WIND) == [0, 0, 14, 1, "x-range"]


@given(change=st.floats(-50, 20), lag=st.floats(1, 110), waited=st.integers(0, 5))
def test_a_probe_being_placed_loses_at_most_one_reading(change, lag, waited):
    values = [20.0] * waited + [20 + change * (1 - math.exp(-t / lag)) for t in range(30)]
    lost = [verdict for verdict in judged(values) if not isinstance(verdict, float)]
    assert lost in ([], [None])
