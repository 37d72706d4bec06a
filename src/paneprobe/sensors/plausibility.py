"""Range and rate limits, for wrong values that pass every check on the wire."""

from dataclasses import dataclass
from math import inf

from paneprobe.measurement.samples import Channel
from paneprobe.sensors.device import DeviceFault


@dataclass(frozen=True)
class Limits:
    low: float
    high: float
    unit: str
    jump: float = inf  # a larger break from the trend must be confirmed by the next reading


_TEMPERATURE = Limits(-54, 80, "°C", jump=1.5)
_LIMITS = {
    Channel.WIND: Limits(0, 60, "m/s"),
    Channel.RH: Limits(0.1, 100, "%", jump=10),
    Channel.LUX: Limits(0, 200_000, "lux"),
    Channel.FLUX: Limits(-2000, 2000, "W/m²"),
}
# A probe that has just been placed moves by several kelvin a second.
_FIRST_STEP = 10.0


class PlausibilityCheck:
    """Judges one channel's readings in turn. A spike never passes; a true step costs a reading."""

    def __init__(self, channel: Channel, family: str) -> None:
        self._limits = _LIMITS.get(channel, _TEMPERATURE)
        self._family = family
        self._last: float | None = None
        self._step = _FIRST_STEP  # how far the last reading moved
        self._suspect: float | None = None

    def passes(self, value: float) -> bool:
        """False for a value that awaits confirmation. Raises DeviceFault for a wrong one."""
        limits = self._limits
        if not limits.low <= value <= limits.high:
            raise DeviceFault(
                f"{self._family}-range",
                f"It reads {value:g} {limits.unit}, outside {limits.low:g} to {limits.high:g}. "
                "Check its supply, its wires and its settings in the kit profile.",
            )
        last, suspect = self._last, self._suspect
        self._suspect = None
        if last is None:
            self._last = value
            return True
        if suspect is not None and abs(value - suspect) < abs(value - last):
            self._last, self._step = value, abs(value - suspect)
            return True
        if abs(value - last) > limits.jump + self._step:
            self._suspect = value
        else:
            self._last, self._step = value, abs(value - last)
        if suspect is not None:
            raise DeviceFault(
                f"{self._family}-spike",
                f"It jumped from {last:.1f} to {suspect:.1f} {limits.unit} for one reading. "
                "If that recurs, check its wires and slow its bus.",
            )
        return self._suspect is None
