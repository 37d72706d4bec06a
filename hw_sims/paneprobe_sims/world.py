"""What the emulated devices are exposed to."""

from typing import Protocol

from paneprobe.measurement.samples import Channel


class World(Protocol):
    """The physical side of a simulation. Offsets, noise and rounding belong to the devices."""

    def advance_to(self, seconds: float) -> None:
        """Move on to `seconds` after the probes were placed. Time never goes back."""

    def contact(self, channel: Channel) -> float:
        """What a probe in this role feels, its lag included, in the channel's SI unit."""

    def target(self, channel: Channel) -> float:
        """The true temperature, °C, of what an IR sensor in this role is aimed at."""
