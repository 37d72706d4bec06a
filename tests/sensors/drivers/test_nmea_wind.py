from contextlib import suppress
from functools import reduce
from operator import xor

import pynmea2
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from paneprobe.sensors.device import DeviceFault
from paneprobe.sensors.drivers.nmea_wind import NmeaWind, wind_speed

SOUND = b"$WIMWV,214.8,R,3.7,M,A*2B\r\n"
one_line = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


def sentence(body):
    return f"${body}*{reduce(xor, body.encode(), 0):02X}".encode()


@pytest.fixture
def vane(wire_up):
    vane = wire_up(NmeaWind())
    vane.poll()  # opens the port
    return vane


def hearing(vane, data):
    vane.emulator.line.send(data)
    return vane.poll()


@pytest.mark.parametrize(
    ("line", "speed"),
    [
        (SOUND, 3.7),
        (b"$WIMWV,270,R,10,N,A*17", 5.14444),
        (sentence("IIMWV,,T,36.0,K,A"), 10.0),
        (sentence("WIMWV,0,R,010.0,S,A"), 4.4704),
        (sentence("WIMWV,0,R,2.5,M"), 2.5),  # some senders give no status
        (sentence("HCHDT,90.0,T"), None),
        (sentence("WIXYZ,1,2"), None),
    ],
)
def test_converts_by_each_sentences_own_unit(line, speed):
    assert wind_speed(line) == pytest.approx(speed, abs=1e-5)


@pytest.mark.parametrize(
    "fields",
    ["3.7,M,V", "3.7,X,A", "3.7,,A", ",M,A", "NaN,M,A", "3.x,M,A", "-1,M,A", "1e1,M,A", ""],
)
def test_refuses_what_the_library_passes_on(vane, fields):
    outcome = hearing(vane, sentence(f"WIMWV,214.8,R,{fields}") + b"\r\n")
    assert (outcome.value, outcome.fault.code) == (None, "wind-invalid")


def test_a_fast_sender_is_averaged(vane):
    assert hearing(vane, SOUND + sentence("WIMWV,0,R,4.7,M,A") + b"\r\n").value == pytest.approx(
        4.2
    )


def test_a_pause_is_no_fault_and_no_repeat_but_silence_is_a_fault(vane):
    hearing(vane, SOUND)
    outcomes = [vane.poll() for _ in range(5)]
    assert {outcome.value for outcome in outcomes} == {None}
    assert [outcome.fault and outcome.fault.code for outcome in outcomes] == [None] * 4 + [
        "wind-silent"
    ]


def test_the_wrong_baud_rate_is_named(wire_up):
    vane = wire_up(NmeaWind(), baud=38400)
    faults = [vane.read(3.0).fault for _ in range(20)][5:]
    assert {fault.code for fault in faults} == {"wind-garbage"}
    assert "`baud`" in faults[-1].cause


def test_rejoins_after_being_unplugged(vane):
    assert vane.read(3.0, "wind-unplugged").fault.code == "wind-unplugged"
    vane.read(3.0)
    assert vane.read(3.0).value == pytest.approx(3.0, abs=0.03)


@one_line
@given(noise=st.binary(max_size=300), cut=st.integers(0, len(SOUND) - 3))
def test_a_sentence_is_found_after_any_noise_and_however_it_is_split(vane, noise, cut):
    assert hearing(vane, noise + SOUND[:cut]).value is None
    assert hearing(vane, SOUND[cut:]).value == 3.7


@given(index=st.integers(0, len(SOUND) - 3), byte=st.binary(max_size=1), cut=st.booleans())
def test_no_changed_lost_or_cut_off_byte_gives_another_speed(index, byte, cut):
    damaged = SOUND[:index] + byte + (b"" if cut else SOUND[index + 1 :])
    speed = None
    with suppress(pynmea2.ParseError, DeviceFault):
        speed = wind_speed(damaged)
    assert speed in (None, 3.7)


@settings(max_examples=200)
@given(
    head=st.sampled_from(["WIMWV,", "WIMWV,1,R,", "PASH", "PGRM", "PTNL", "PUBX", "GPGGA,", ""]),
    tail=st.text("0123456789,.-eMNKAVR \x1b", max_size=20),
)
def test_any_sentence_with_a_sound_checksum_is_a_speed_or_a_known_refusal(head, tail):
    speed = None
    with suppress(pynmea2.ParseError, DeviceFault):
        speed = wind_speed(sentence(head + tail))
    assert speed is None or 0 <= speed < 10_000
