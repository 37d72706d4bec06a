import pytest

from paneprobe.sensors.drivers.bh1750 import Bh1750


@pytest.fixture
def meter(wire_up):
    return wire_up(Bh1750())


def test_a_count_is_one_part_in_2_4_lux(meter):
    assert meter.read(1000.0).value == pytest.approx(1000.0)
    assert meter.emulator.exchange(b"", 2) == (2400).to_bytes(2)


def test_full_sun_saturates_it_and_still_reads_bright(meter):
    outcome = meter.read(80_000.0)
    assert outcome.value == pytest.approx(27_306, abs=1)
    assert outcome.caveat.code == "light-saturated"


def test_a_power_dip_does_not_turn_sun_into_darkness(meter):
    meter.read(20_000.0)
    meter.emulator.mode = 0
    assert meter.read(20_000.0).value == pytest.approx(20_000.0)


def test_rejoins(meter):
    assert meter.read(500.0, "light-missing").fault.code == "light-missing"
    assert meter.read(500.0).value == pytest.approx(500.0)
