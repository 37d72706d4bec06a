import pytest

from paneprobe.measurement.samples import Channel
from paneprobe.sensors.drivers.mlx90614 import Mlx90614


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
    ("emissivity", "role", "latest", "celsius"),
    [
        # By hand: 283.15⁴ = 6.42786e9 and 293.15⁴ = 7.38515e9; (6.42786 − 0.05·7.38515)/0.95 =
        # 6.37748, whose root is 282.594 K; with 0.84 it is 6.24552 and 281.120 K.
        (0.95, Channel.T1, {Channel.T3: 20.0}, 9.444),
        (0.84, Channel.T1, {Channel.T3: 25.0, Channel.T_RADIANT: 20.0}, 7.970),
        (0.95, Channel.T2, {Channel.T3: 0.0, Channel.T4: 20.0}, 9.444),
        (0.95, Channel.T_RADIANT, {Channel.T3: 20.0}, 10.0),
        (1.0, Channel.T1, {}, 10.0),
        (0.95, Channel.T1, {}, None),
    ],
)
def test_a_sticker_is_corrected_for_what_it_reflects(emissivity, role, latest, celsius):
    corrected = Mlx90614(emissivity=emissivity).derive(10.0, role, latest)
    assert corrected == pytest.approx(celsius, abs=0.002)
