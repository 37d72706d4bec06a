"""The BH1750 light sensor, which guards against sun, through Adafruit's library."""

from typing import Annotated, Literal

from pydantic import Field

from paneprobe.measurement.samples import Channel
from paneprobe.sensors.buses import Buses
from paneprobe.sensors.device import Caveat, Driver, Whole
from paneprobe.sensors.i2c import I2CPart
from paneprobe.sensors.vendor import vendor_library

_FULL_SCALE = 27_306
_SATURATED = Caveat(
    "light-saturated", f"It reached its limit of {_FULL_SCALE} lux; the light is at least that."
)


class Bh1750(I2CPart):
    kind = "bh1750"
    family = "light"
    roles = (Channel.LUX,)

    address: Annotated[Literal[0x23, 0x5C], Whole] = Field(0x23, description="0x23 or 0x5C")

    def connect(self, buses: Buses) -> Driver:
        return _LightMeter(self, buses)


class _LightMeter(Driver):
    def __init__(self, device: Bh1750, buses: Buses) -> None:
        self._device = device
        library, bus = vendor_library("adafruit_bh1750"), buses.i2c(device.i2c_bus)
        self._resolution = library.Resolution.HIGH
        with device.answering():
            self._sensor = library.BH1750(bus, device.address)

    def read(self) -> float:
        with self._device.answering():
            # After a power dip it sleeps and reads as dark. It has no setting to read back,
            # so it is told its mode every time.
            self._sensor.resolution = self._resolution
            lux: float = self._sensor.lux
        self.caveat = _SATURATED if lux >= _FULL_SCALE else None
        return lux


DEVICE = Bh1750
