from contextlib import closing

import pytest

from paneprobe.measurement.samples import Channel
from paneprobe.sensors.drivers.max31856 import Max31856
from paneprobe.sensors.polling import BusPoller, Connection
from paneprobe_sims.wires import Wires
from tests.sensors.emulated import Wired


@pytest.fixture
def chip(wire_up):
    return wire_up(Max31856(chip_select=5))


def test_reads_the_datasheets_bytes_below_zero(chip):
    assert chip.read(-10.25).value == -10.25
    assert chip.emulator.registers[0x0C:0x0F].hex(" ") == "ff 5c 00"


@pytest.mark.parametrize(
    ("settings", "registers"),
    [({}, "10 07 00"), ({"thermocouple": "K", "mains_hz": 50}, "11 03 00")],
)
def test_sets_the_type_the_mains_filter_and_open_detection(wire_up, settings, registers):
    chip = wire_up(Max31856(chip_select=5, **settings))
    assert chip.read(3.0).value == 3.0
    assert chip.emulator.registers[:3].hex(" ") == registers


def test_a_true_zero_is_a_reading(chip):
    assert chip.read(0.0).value == 0.0


@pytest.mark.parametrize("connected_first", [True, False])
@pytest.mark.parametrize(
    "fault", ["tc-open", "tc-miso-high", "tc-miso-low", "tc-stuck", "tc-voltage"]
)
def test_a_fault_is_named_and_then_it_rejoins(chip, fault, connected_first):
    if connected_first:
        chip.read(12.0)
    for _ in range(2):
        outcome = chip.read(12.0, fault)
        assert (outcome.value, outcome.fault.code) == (None, fault)
    assert chip.read(12.0).value == 12.0


def test_a_power_dip_which_would_read_type_t_as_k_is_caught(chip):
    chip.read(-10.0)
    assert chip.read(-10.0, "tc-reset").fault.code == "tc-reset"
    assert chip.read(-10.0).value == -10.0


def test_a_conversion_that_never_ends_is_given_up_within_half_a_second(chip, wires):
    waits = []
    wires.sleep = waits.append
    chip.read(12.0, "tc-stuck")
    assert 0.2 < sum(waits) < 0.5  # a sound conversion takes up to 0.185 s


def test_the_wrong_chip_select_is_not_zero_degrees(chip, wires):
    outcome = Connection(Channel.T1, Max31856(chip_select=13), wires).begin()()
    assert (outcome.value, outcome.fault.code) == (None, "tc-miso-low")


def test_chips_on_one_bus_convert_together_and_fail_alone(chip, wire_up, wires):
    other = wire_up(Max31856(chip_select=6))
    chip.emulator.expose(12.0, "tc-stuck")
    other.emulator.expose(-3.0)
    other_started = []
    wires.sleep = lambda _seconds: other_started.append(other.emulator.registers[0] & 0x40)
    poller = BusPoller([chip.connection, other.connection])
    poller.start(0)
    assert [outcome.value for outcome in poller.collect(0)] == [None, -3.0]
    assert all(other_started)


def test_a_second_kit_cannot_overwrite_the_librarys_buffer(chip, wires):
    bus = wires.spi()
    drive = bus.drive
    with closing(Wires()) as other_wires:
        other = Wired(other_wires, Max31856(chip_select=5))
        # As if another thread ran at every edge of chip select.
        bus.drive = lambda gpio, high: (drive(gpio, high), other.read(-3.0))
        assert chip.read(12.0).value == 12.0
