"""An MLX90614 infrared thermometer, as SMBus words with their PEC."""

from types import MappingProxyType

from paneprobe.measurement.samples import Channel
from paneprobe.physics.films import KELVIN
from paneprobe_sims.emulator import LASTING, I2CEmulator, counts, crc
from paneprobe_sims.world import World

_PACKAGE, _OBJECT, _EMISSIVITY = 0x06, 0x07, 0x24


class Mlx90614(I2CEmulator):
    noise = 0.04
    faults = MappingProxyType({"ir-error-flag": LASTING, "ir-pec": 20, "ir-missing": 30})

    package = 20.0  # °C; in a world it is as warm as its surroundings
    stored_emissivity = 1.0

    def sense(self, world: World, role: Channel) -> float:
        """A sticker emits less than a black body, and mirrors its surroundings for the rest."""
        outdoors = role in (Channel.T2, Channel.T4)
        self.package = surroundings = world.target(Channel.T4 if outdoors else Channel.T_RADIANT)
        if role not in (Channel.T1, Channel.T2):
            return world.target(role)
        emissivity = self.settings["emissivity"]
        emitted = emissivity * (world.target(role) + KELVIN) ** 4
        mirrored = (1 - emissivity) * (surroundings + KELVIN) ** 4
        return float((emitted + mirrored) ** 0.25) - KELVIN

    def exchange(self, written: bytes, count: int) -> bytes | None:
        # Like the real part on a Pi 5, it answers a register read but not a scan.
        if not written or self.fault == "ir-missing":
            return None
        if self.fault == "ir-error-flag":
            return b"\xff\xff\xff"
        address = self.settings["address"] << 1
        data = self._word(written[0]).to_bytes(2, "little")
        pec = crc(bytes([address, written[0], address | 1]) + data, 0x07)
        if self.fault == "ir-pec":
            data = bytes([data[0] ^ 0x80, data[1]])
        return data + bytes([pec])

    def _word(self, register: int) -> int:
        package = self.package + KELVIN
        if register == _EMISSIVITY:
            return round(self.stored_emissivity * 0xFFFF)
        if register == _PACKAGE:
            return round(package * 50)
        if register == _OBJECT:
            net = ((self.value + KELVIN) ** 4 - package**4) / self.stored_emissivity
            return counts(max(package**4 + net, 0) ** 0.25 * 50, 0, 0x7FFF)
        return 0


EMULATOR = Mlx90614
