"""Calibration points made by hand, for tests that need no kit."""

from datetime import UTC, datetime

from paneprobe.measurement.samples import TEMPERATURES, Channel
from paneprobe.sensors.calibration.model import Point, Probe, Series, Step

DAY = datetime(2026, 1, 15, 7, 30, tzinfo=UTC)
PROBES = {
    **{role: Probe(f"probe {letter}") for role, letter in zip(TEMPERATURES, "abcd", strict=True)},
    Channel.T_RADIANT: Probe("ir", infrared=True),
}


def point(step, *means):
    return Point(
        step,
        tuple(
            Series(probe, role, ((0.0, mean - 0.01), (1.0, mean + 0.01)))
            for (role, probe), mean in zip(PROBES.items(), means, strict=False)
        ),
    )


TOGETHER = point(Step.TOGETHER, 20.5, 19.5, 19.8, 20.2)
INFRARED = point(Step.INFRARED, 20.7, 19.7, 20.0, 20.4, 21.0)
ICE = point(Step.ICE, 0.7, -0.5, 0.0, 0.6)
