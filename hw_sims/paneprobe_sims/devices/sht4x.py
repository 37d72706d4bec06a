"""An SHT4x humidity sensor: a command, then two words with their CRCs."""

from types import MappingProxyType

from paneprobe_sims.emulator import LASTING, I2CEmulator, counts, crc

_MEASURE = b"\xfd"
_CELSIUS = 20.0


class Sht4x(I2CEmulator):
    noise = 0.08
    faults = MappingProxyType({"rh-crc": 20, "rh-missing": LASTING})

    _measured = False

    def exchange(self, written: bytes, count: int) -> bytes | None:
        if self.fault == "rh-missing":
            return None
        measured, self._measured = self._measured, written == _MEASURE
        if not count:
            return b""
        if not measured:
            return None
        return self._word((_CELSIUS + 45) / 175) + self._word((self.value + 6) / 125)

    def _word(self, fraction: float) -> bytes:
        data = counts(fraction * 0xFFFF, 0, 0xFFFF).to_bytes(2)
        return data + bytes([crc(data, 0x31, 0xFF) ^ (self.fault == "rh-crc")])


EMULATOR = Sht4x
