import pytest

from paneprobe.sensors.drivers.sht4x import Sht4x


def test_reads_the_datasheets_crc_example(wire_up):
    sensor = wire_up(Sht4x())
    sensor.emulator.exchange = lambda _written, _count: bytes.fromhex("be ef 92 be ef 92")
    assert sensor.poll().value == pytest.approx(87.23, abs=0.01)  # −6 + 125 · 48879/65535


@pytest.mark.parametrize("fault", ["rh-crc", "rh-missing"])
def test_a_fault_at_the_start_or_later_is_named_and_then_it_rejoins(wire_up, fault):
    sensor = wire_up(Sht4x())
    for _ in range(2):
        assert sensor.read(45.0, fault).fault.code == fault
        assert sensor.read(45.0).value == pytest.approx(45.0, abs=0.002)
