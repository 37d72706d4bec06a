import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from paneprobe.sensors.drivers.modbus_wind import ModbusWind
from paneprobe_sims.serial_line import SerialLine

REQUEST = bytes.fromhex("02 03 00 00 00 01 84 39")
REPLY = bytes.fromhex("02 03 02 00 25 3d 9f")  # 3.7 m/s
one_line = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.fixture
def cups(wire_up):
    return wire_up(ModbusWind())


@pytest.fixture
def replying(cups, wires):
    """Read from a device that gives these replies in turn, and then the last again."""
    queue = []
    line = SerialLine(9600, lambda _request: queue.pop(0) if len(queue) > 1 else queue[0])
    wires.lines[cups.device.port] = line

    def read(*replies):
        queue[:] = replies
        return cups.poll()

    yield read
    line.unplug()


def test_the_makers_frames_on_both_sides_of_the_wire(cups, replying):
    cups.emulator.expose(3.7)
    assert cups.emulator.answer(REQUEST) == REPLY
    assert replying(REPLY).value == 3.7


def test_other_makes_differ_only_in_the_profile(wire_up):
    device = ModbusWind(address=1, baud=4800, speed_register=0x16, function=4, m_s_per_count=0.01)
    assert wire_up(device).read(2.34).value == 2.34


@pytest.mark.parametrize("actual", [{"baud": 4800}, {"address": 1}])
def test_silence_points_to_the_baud_rate_and_address(wire_up, actual):
    outcome = wire_up(ModbusWind(), **actual).read(3.7)
    assert (outcome.value, outcome.fault.code) == (None, "wind-silent")
    assert "address 2 and 9600 baud" in outcome.fault.cause


def test_the_wrong_register_is_named(wire_up):
    fault = wire_up(ModbusWind(), speed_register=0x16).read(3.7).fault
    assert fault.code == "wind-refused"
    assert "02 83 02 30 f1" in fault.cause


def test_stray_zeros_are_shown_and_never_become_calm(replying):
    outcome = replying(bytes.fromhex("00 04 83 02 d0 f0 00"))
    assert (outcome.value, outcome.fault.code) == (None, "wind-garbage")
    assert "00 04 83 02 d0 f0 00" in outcome.fault.cause


def test_one_garbled_reply_is_flushed_and_asked_for_again(replying):
    assert replying(b"\0" + REPLY + b"\0", REPLY).value == 3.7


def test_an_adapters_echo_is_recognised_as_it_comes_and_goes(replying):
    for reply in (REQUEST + REPLY, REQUEST + REPLY, REPLY):
        assert replying(reply).value == 3.7


def test_an_echo_alone_is_silence(replying):
    assert replying(REQUEST).fault.code == "wind-silent"


def test_unplugging_is_survived_though_it_raises_no_oserror(cups):
    cups.read(3.7)
    for _ in range(2):
        assert cups.read(3.7, "wind-unplugged").fault.code == "wind-unplugged"
    assert cups.read(1.2).value == 1.2


def test_two_minutes_of_dead_calm_suggest_frozen_cups(cups):
    caveats = [cups.read(0.0).caveat for _ in range(120)]
    assert not any(caveats[:-1])
    assert caveats[-1].code == "wind-still"


@one_line
@given(noise=st.binary(max_size=40))
def test_noise_is_a_named_fault_and_does_not_linger(replying, noise):
    outcome = replying(noise)
    assert outcome.value is None
    assert outcome.fault.code in ("wind-garbage", "wind-silent")
    assert replying(REPLY).value == 3.7


@one_line
@given(index=st.integers(0, 6), flips=st.integers(1, 255))
def test_no_damaged_byte_gives_a_speed(replying, index, flips):
    damaged = bytearray(REPLY)
    damaged[index] ^= flips
    assert replying(bytes(damaged)).value is None


@one_line
@given(tenths=st.integers(0, 600))
def test_every_speed_survives_the_wire(cups, tenths):
    assert cups.read(tenths / 10).value == pytest.approx(tenths / 10)
