import math
from contextlib import nullcontext
from itertools import count
from types import SimpleNamespace

import pytest

from paneprobe.launch import KitChoice
from paneprobe.measurement.samples import Channel, Sample
from paneprobe.sensors.health import ChannelHealth, DeviceState
from paneprobe.sensors.probe_finder import ProbeFinder, set_up
from paneprobe.sensors.profile_files import load_profile, own_profile_path, save_profile

T2, T3, T4 = Channel.T2, Channel.T3, Channel.T4
A, B, C = (f"28-00000000000{digit}" for digit in "abc")


def held(since):
    return lambda seconds: 31 - 11 * math.exp(-max(seconds - since, 0) / 20)


def still(seconds):
    return 20.0


def readings(probes, seconds):
    return {name: read(seconds) for name, read in probes.items()}


def search(roles, probes):
    finder = ProbeFinder(roles)
    searches = (finder.feed(seconds, readings(probes, seconds)) for seconds in count())
    return next(found for found in searches if found.over)


def test_each_role_gets_the_probe_that_was_warmed_and_the_last_needs_no_warming():
    found = search([T2, T3, T4], {A: still, B: held(25), C: held(5)})
    assert found.ids == {T2: C, T3: B, T4: A}


def test_with_a_spare_probe_on_the_bus_every_role_must_be_warmed():
    assert search([T3, T4], {A: still, B: held(5), C: held(60)}).ids == {T3: B, T4: C}


def test_a_failing_probe_is_not_ruled_out_in_favour_of_a_spare():
    assert search([T3, T4], {A: still, B: held(5), C: lambda seconds: None}).ids is None


@pytest.mark.parametrize("spike", [25.0, 14.0, -109.9])
def test_a_spike_is_not_a_hand(spike):
    found = search([T3, T4], {A: lambda seconds: spike if seconds == 9 else 20, B: held(40)})
    assert found.ids == {T3: B, T4: A}


def test_a_kit_that_warms_as_a_whole_is_not_guessed_at():
    found = search([T3, T4], {A: held(0), B: lambda seconds: 10 + held(0)(seconds) / 2})
    assert found.ids is None and "try again" in found.message


def test_a_missing_probe_is_counted():
    found = search([T3, T4], {A: held(0)})
    assert found.ids is None and "needs 2 1-Wire probes; answering: 1" in found.message


def test_a_kit_with_no_1_wire_probe_is_ready_at_once():
    assert search([], {}).ids == {}


def real_kit(probes, health=()):
    """Opens a kit as on a Pi, with scripted probes."""

    def opener(choice, world, calibrated):
        assert world is None
        ticks = count()
        return nullcontext(
            SimpleNamespace(
                profile=load_profile(choice.kit),
                samples=lambda: map(Sample, count()),
                read_probes=lambda: readings(probes, next(ticks)),
                health=lambda: health,
            )
        )

    return opener


def test_set_up_writes_the_users_profile_and_keeps_the_one_before(home):
    earlier = save_profile(load_profile("nmea").with_probe_ids({T3: C, T4: A})).read_text()
    *_, last = set_up(KitChoice(), real_kit({A: still, B: held(5)}))
    assert last.path == own_profile_path()
    assert load_profile(None).probe_ids == {T3: B, T4: A}
    assert load_profile(None).devices[Channel.WIND].kind == "nmea-wind"
    assert [path.read_text() for path in home.glob("*.bak")] == [earlier]


def test_set_up_of_a_named_file_writes_that_file(tmp_path):
    path = save_profile(load_profile("default"), tmp_path / "van.toml")
    list(set_up(KitChoice(str(path)), real_kit({A: held(5), B: still})))
    assert load_profile(str(path)).probe_ids == {T3: A, T4: B}
    assert not own_profile_path().exists()


def test_a_bus_that_is_switched_off_ends_set_up_with_that_cause():
    off = ChannelHealth(T3, "DS18B20", DeviceState.MISSING, code="w1-bus", cause="Add the overlay.")
    (only,) = set_up(KitChoice(), real_kit({}, [off]))
    assert (only.over, only.path, only.message) == (True, None, "Add the overlay.")
