import pytest

from paneprobe.measurement.samples import Channel
from paneprobe.sensors.drivers.mlx90614 import Mlx90614
from paneprobe.sensors.polling import Connection


@pytest.fixture
def sensor(wire_up):
    return wire_up(Mlx90614())


def answering(sensor, reply):
    """Read with these three bytes as the object temperature."""
    emulated = sensor.emulator.exchange
    sensor.emulator.exchange = lambda written, count: (
        bytes.fromhex(reply) if written == b"\x07" else emulated(written, count)
    )
    return sensor.poll()


@pytest.mark.parametrize(("reply", "celsius"), [("48 38 5d", 15.01), ("d2 3a 30", 28.01)])
def test_known_frames_on_both_sides_of_the_wire(sensor, reply, celsius):
    sensor.emulator.expose(celsius)
    assert sensor.emulator.exchange(b"\x07", 3).hex(" ") == reply
    assert answering(sensor, reply).value == pytest.approx(celsius)


@pytest.mark.parametrize(
    ("reply", "code"),
    [("ff ff ff", "ir-error-flag"), ("00 80 00", "ir-error-flag"), ("c8 38 5d", "ir-pec")],
)
def test_rejects_what_the_library_would_report(sensor, reply, code):
    """The library makes these 1037.55, 382.21 and a believable 17.57 °C."""
    outcome = answering(sensor, reply)
    assert (outcome.value, outcome.fault.code) == (None, code)
    assert "slow the bus" in outcome.fault.cause


def test_the_pec_check_can_be_switched_off_but_not_the_error_flag(wire_up):
    sensor = wire_up(Mlx90614(check_pec=False))
    assert answering(sensor, "48 38 00").value == pytest.approx(15.01)
    assert answering(sensor, "ff ff ff").fault.code == "ir-error-flag"


def test_a_sensor_that_ignores_a_scan_is_still_found(sensor, wires):
    with pytest.raises(OSError, match="121"):
        wires.i2c(1).writeto(0x5A, b"")
    assert sensor.read(15.01).value == pytest.approx(15.01)


@pytest.mark.parametrize("fault", ["ir-missing", "ir-error-flag", "ir-pec"])
def test_a_fault_at_the_start_or_later_is_named_and_then_it_rejoins(sensor, fault):
    for _ in range(2):
        assert sensor.read(15.01, fault).fault.code == fault
        assert sensor.read(15.01).value == pytest.approx(15.01)


def test_never_scans_the_bus_nor_writes_the_eeprom(wire_up, wires):
    sensor, bus, seen = wire_up(Mlx90614(address=0x5B)), wires.i2c(1), []
    exchange = bus.exchange
    bus.exchange = lambda *request: seen.append(request) or exchange(*request)
    assert sensor.read(15.01).value == pytest.approx(15.01)
    assert {(address, len(written)) for address, written, _count in seen} == {(0x5B, 1)}


def test_an_emissivity_stored_in_the_sensor_is_not_applied_twice(sensor):
    sensor.emulator.stored_emissivity = 0.8
    assert sensor.read(5.0).value == pytest.approx(5.0, abs=0.02)


def test_an_erased_emissivity_is_refused(sensor):
    sensor.emulator.stored_emissivity = 0.0
    assert sensor.read(5.0).fault.code == "ir-setting"


def test_a_frozen_package_is_read_with_a_caveat(sensor):
    assert sensor.read(5.0).caveat is None
    sensor.emulator.package = -4.0
    assert sensor.read(5.0).caveat.code == "ir-package"


@pytest.mark.parametrize(
    ("emissivity", "role", "body", "radiant", "celsius"),
    [
        # By hand, for a reading of 10.01 °C in surroundings at 20.01 °C: 283.16⁴ = 6.42877e9 and
        # 293.16⁴ = 7.38616e9. (6.42877 − 0.05·7.38616)/0.95 = 6.37838, whose root is 282.604 K;
        # with 0.84 it is 6.24641 and 281.130 K.
        (0.95, Channel.T1, 20.01, None, 9.454),
        (0.84, Channel.T1, 25.01, 20.01, 7.980),
        (0.95, Channel.T2, 20.01, 30.0, 9.454),
        (0.95, Channel.T_RADIANT, 20.01, None, 10.01),
        (1.0, Channel.T1, 20.01, None, 10.01),
    ],
)
def test_a_sticker_is_corrected_for_what_it_reflects(
    sensor, wires, emissivity, role, body, radiant, celsius
):
    sensor.emulator.package = body
    sensor.emulator.expose(10.01)
    latest = {Channel.T_RADIANT: radiant} if radiant else {}
    connection = Connection(role, Mlx90614(emissivity=emissivity), wires, latest)
    assert connection.begin()().value == pytest.approx(celsius, abs=0.002)
