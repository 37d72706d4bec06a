"""A DS18B20 as the kernel shows it: a `w1_slave` file."""

import shutil
from functools import lru_cache
from types import MappingProxyType

from paneprobe_sims.emulator import Emulator, Settings, counts, crc
from paneprobe_sims.wires import Wires

_POWER_ON = "50 05 4b 46 7f ff 0c 10 1c"
_LOOSE_PIN = -109.9375


class Ds18b20(Emulator):
    noise = 0.02
    faults = MappingProxyType({"w1-power-on": 30, "w1-vanish": 45, "w1-crc": 20, "w1-range": 12})

    def __init__(self, wires: Wires, settings: Settings) -> None:
        super().__init__(wires, settings)
        self.file = wires.one_wire / settings["id"] / "w1_slave"
        self._shown: str | None = None

    def expose(self, value: float, fault: str | None = None) -> None:
        super().expose(value, fault)
        if fault == "w1-vanish":
            self.show(None)
        elif fault == "w1-crc":
            self.show("")
        elif fault == "w1-power-on":
            self.show(f"{_POWER_ON} : crc=1c YES\n{_POWER_ON} t=85000\n")
        elif fault == "w1-range":
            self.show(_w1_slave(round(_LOOSE_PIN * 16)))
        else:
            self.show(_w1_slave(counts(value * 16, -55 * 16, 125 * 16)))

    def show(self, text: str | None) -> None:
        """Make this the file's content. None takes the probe off the bus."""
        if text == self._shown:
            return
        if text is None:
            shutil.rmtree(self.file.parent)
        else:
            if self._shown is None:
                self.file.parent.mkdir()
                self.file.touch()
            # One write over the old text: a rename would wait for the disk on ext4.
            with self.file.open("r+b", buffering=0) as file:
                file.write(text.encode())
                file.truncate()
        self._shown = text


@lru_cache(maxsize=1024)
def _w1_slave(count: int) -> str:
    data = count.to_bytes(2, "little", signed=True)
    data += bytes([0x4B, 0x46, 0x7F, 0xFF, 0x10 - (data[0] & 0x0F), 0x10])
    check = crc(data, 0x8C, reflected=True)
    scratchpad = f"{data.hex(' ')} {check:02x}"
    return f"{scratchpad} : crc={check:02x} YES\n{scratchpad} t={int(count * 62.5)}\n"


EMULATOR = Ds18b20
