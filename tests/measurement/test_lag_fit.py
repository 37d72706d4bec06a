import math
from random import Random

import pytest

from paneprobe.measurement.lag_fit import Expectation, fit_lag


@pytest.mark.parametrize("lag", [12, 45, 110])
def test_the_true_temperature_behind_a_lagging_probe_on_a_ramp(lag):
    random, slope = Random(lag), 0.001
    seconds = list(range(301))
    # The solution of lag·y' + y = 20 + slope·t from y = 12.
    readings = [
        20 + slope * (t - lag) + (slope * lag - 8) * math.exp(-t / lag) + random.gauss(0, 0.03)
        for t in seconds
    ]
    fit = fit_lag(seconds, readings, (100, 300), Expectation(lag=50, unrest=1e-3, memory=900))
    assert fit.level == pytest.approx(20 + slope * 200, abs=3 * fit.level_sd)
    assert fit.slope == pytest.approx(slope, abs=3 * fit.slope_sd)
    assert fit.level_sd < 0.15
    assert fit.noise == pytest.approx(0.03, rel=0.5)
