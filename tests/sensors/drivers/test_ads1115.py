import pytest

from paneprobe.sensors.drivers.ads1115 import Ads1115

ONE_COUNT = 7.8125 / 60  # W/m²


@pytest.fixture
def plate(wire_up):
    return wire_up(Ads1115(sensitivity=60))


@pytest.mark.parametrize(("count", "word"), [(384, "01 80"), (-384, "fe 80")])
def test_a_count_is_7_8125_microvolts_either_way(plate, count, word):
    assert plate.read(count * ONE_COUNT).value == pytest.approx(count * ONE_COUNT)
    assert plate.emulator.exchange(b"\x00", 2).hex(" ") == word
    assert plate.emulator.exchange(b"\x01", 2).hex(" ") == "8b 03"  # A0−A1, gain 16, 8 a second


def test_reads_the_other_pair_of_inputs(wire_up):
    plate = wire_up(Ads1115(sensitivity=60, inputs="A2-A3"))
    assert plate.read(50.0).value == pytest.approx(50.0, abs=ONE_COUNT)


@pytest.mark.parametrize("fault", ["flux-stuck", "flux-missing"])
def test_a_fault_is_named_and_then_it_rejoins(plate, fault):
    for _ in range(2):
        assert plate.read(50.0, fault).fault.code == fault
        assert plate.read(50.0).value == pytest.approx(50.0, abs=ONE_COUNT)


@pytest.mark.parametrize("stuck", [b"\xff\xff", b"\x00\x00"])
def test_a_stuck_data_line_is_not_zero_flux(plate, stuck):
    plate.read(50.0)
    plate.emulator.exchange = lambda _written, _count: stuck
    outcome = plate.poll()
    assert (outcome.value, outcome.fault.code) == (None, "flux-reset")


def test_a_floating_input_at_full_scale_is_refused(wire_up):
    assert wire_up(Ads1115(sensitivity=500)).read(1e6).fault.code == "flux-range"
