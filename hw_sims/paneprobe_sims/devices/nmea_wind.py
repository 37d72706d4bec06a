"""An ultrasonic anemometer that sends NMEA 0183: knots, among other sentences."""

from functools import reduce
from operator import xor
from types import MappingProxyType

from paneprobe_sims.emulator import LASTING, AnemometerEmulator

_KNOT = 0.514444


class NmeaWind(AnemometerEmulator):
    faults = MappingProxyType(
        {"wind-unplugged": 40, "wind-garbage": 30, "wind-silent": LASTING, "wind-invalid": 20}
    )

    def expose(self, value: float, fault: str | None = None) -> None:
        super().expose(value, fault)
        status = "V" if fault == "wind-invalid" else "A"
        wind = _sentence(f"WIMWV,214.8,R,{self.value / _KNOT:.1f},N,{status}")
        if fault == "wind-garbage":
            wind = wind.replace(b",R,", b",R,1")
        if fault != "wind-silent":
            self.line.send(_sentence("HCHDT,90.0,T") + wind)


def _sentence(body: str) -> bytes:
    return f"${body}*{reduce(xor, body.encode()):02X}\r\n".encode()


EMULATOR = NmeaWind
