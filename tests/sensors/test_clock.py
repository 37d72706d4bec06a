from itertools import islice
from types import SimpleNamespace

import pytest

from paneprobe.sensors import clock
from paneprobe.sensors.clock import SystemClock, Tick, clock_step


class FakeTime(SimpleNamespace):
    """Serves as the time module and as the event that is waited on."""

    def monotonic(self):
        return self.now

    def time(self):
        return self.now + self.wall_offset

    def wait(self, seconds):
        self.now += max(seconds, 0)
        return False


@pytest.fixture
def time(monkeypatch):
    fake = FakeTime(now=500.0, wall_offset=1.7e9)
    monkeypatch.setattr(clock, "time", fake)
    return fake


def test_ticks_keep_their_beat_and_do_not_rush_after_a_stall(time):
    seconds = []
    for work, tick in zip([0.9, 0.2, 5.3, 0, 0, 0], SystemClock().ticks(time), strict=False):
        seconds.append(tick.seconds)
        time.now += work
    assert seconds == pytest.approx([0, 1, 2, 7.3, 7.8, 8.8])


def test_setting_the_wall_clock_changes_no_duration(time):
    ticks = SystemClock().ticks(time)
    before, same = islice(ticks, 2)
    time.wall_offset += 86_400 * 3
    after = next(ticks)
    assert after.seconds == 2
    assert clock_step(before, same) is None
    assert "forward by 3 days" in clock_step(same, after).message


def test_the_slewing_of_ntp_is_no_step():
    assert clock_step(Tick(0, 1000.0), Tick(1, 1001.0005)) is None
