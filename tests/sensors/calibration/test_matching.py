from itertools import count
from random import Random

import pytest

from paneprobe.measurement.findings import Severity
from paneprobe.measurement.samples import TEMPERATURES, Channel, Sample
from paneprobe.sensors.calibration.matching import take_point
from paneprobe.sensors.calibration.model import Step
from paneprobe_sims.bath import BathWorld
from tests.sensors.calibration.points import PROBES, TOGETHER

T1, T2, T3, T4 = TEMPERATURES
OFFSETS = {T1: 0.5, T2: -0.5, T3: -0.2, T4: 0.2, Channel.T_RADIANT: 0.8}


def samples(world, spoil=lambda role, seconds, value: value):
    random = Random(1)
    for seconds in count(0, 2):
        world.advance_to(seconds)
        values = {role: world.contact(role) + OFFSETS[role] for role in PROBES}
        noisy = {role: value + random.gauss(0, 0.03) for role, value in values.items()}
        yield Sample(seconds, **{role: spoil(role, seconds, v) for role, v in noisy.items()})


def outcome(step, stream):
    *_, last = take_point(step, PROBES, stream, [TOGETHER])
    assert last.over and (last.point is None) == (last.problem is not None)
    return last


def test_the_point_is_taken_after_the_probes_have_come_to_the_water():
    last = outcome(Step.TOGETHER, samples(BathWorld(20, t_start=5, drift=0)))
    assert [series.role for series in last.point.series] == list(TEMPERATURES)
    means = [series.mean for series in last.point.series]
    assert means == pytest.approx([20.5, 19.5, 19.8, 20.2], abs=0.025)
    assert last.seconds < 300


@pytest.mark.parametrize(
    ("step", "world", "code", "words"),
    [
        (Step.TOGETHER, lambda: BathWorld(drift=-4), "match-drifting", "T3 room air"),
        (
            Step.TOGETHER,
            lambda: BathWorld(apart={T4: 17}),
            "match-apart",
            "others: T4 outdoor air.",
        ),
        (Step.TOGETHER, lambda: BathWorld(40), "match-not-room", "room temperature"),
        (Step.INFRARED, lambda: BathWorld(apart={Channel.T_RADIANT: 25}), "match-apart", "Aim"),
        (Step.ICE, lambda: BathWorld(3), "match-not-ice", "ice"),
        (Step.ICE, lambda: BathWorld(0, apart={T3: 1}), "match-apart", "T3 room air"),
    ],
)
def test_a_bad_bath_is_refused_with_its_cause(step, world, code, words):
    problem = outcome(step, samples(world())).problem
    assert (problem.code, problem.severity) == (code, Severity.ERROR)
    assert words in problem.message


@pytest.mark.parametrize(
    ("spoil", "code", "by"),
    [
        (lambda seconds, value: None, "match-silent", 12),
        (lambda seconds, value: value if seconds < 50 else None, "match-silent", 900),
        (lambda seconds, value: None if seconds % 20 else value, "match-gaps", 900),
        (lambda seconds, value: value + 0.2 * (seconds % 4), "match-noisy", 900),
    ],
)
def test_a_bad_probe_is_named(spoil, code, by):
    def on_t2(role, seconds, value):
        return spoil(seconds, value) if role == T2 else value

    last = outcome(Step.TOGETHER, samples(BathWorld(), on_t2))
    assert (last.problem.code, last.seconds) == (code, by)
    assert "T2 outer glass" in last.problem.message


def test_a_probe_that_is_put_in_late_is_waited_for():
    world = BathWorld(20, drift=0, apart={T3: 16})
    for progress in take_point(Step.TOGETHER, PROBES, samples(world)):
        if progress.problem and progress.problem.code == "match-apart":
            world.apart.clear()
    assert progress.point.series[2].mean == pytest.approx(19.8, abs=0.025)
