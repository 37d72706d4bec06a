"""A BH1750 light sensor: a mode byte in, two bytes out."""

from types import MappingProxyType

from paneprobe_sims.emulator import I2CEmulator, counts

_COUNTS_PER_LUX = {0x10: 1.2, 0x11: 2.4}


class Bh1750(I2CEmulator):
    noise = 0.5
    faults = MappingProxyType({"light-missing": 30})

    mode = 0x00  # powered down, in which it reads zero

    def exchange(self, written: bytes, count: int) -> bytes | None:
        if self.fault == "light-missing":
            self.mode = 0x00
            return None
        if written:
            self.mode = written[0]
        return counts(self.value * _COUNTS_PER_LUX.get(self.mode, 0), 0, 0xFFFF).to_bytes(2)


EMULATOR = Bh1750
