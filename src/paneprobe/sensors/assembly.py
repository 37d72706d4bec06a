"""Puts a kit together. Only here is it known whether the buses are real or emulated."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Self

from paneprobe.launch import KitChoice
from paneprobe.measurement.samples import Channel, Sample
from paneprobe.measurement.setup import Spot, WindowSpec
from paneprobe.sensors.acquisition import Acquisition
from paneprobe.sensors.buses import Buses
from paneprobe.sensors.calibration import (
    Calibration,
    Corrections,
    Probe,
    corrections_from,
    find_corrections,
)
from paneprobe.sensors.clock import Clock, SystemClock
from paneprobe.sensors.device import TEMPERATURE_ROLES
from paneprobe.sensors.drivers.ds18b20 import read_probes
from paneprobe.sensors.health import ChannelHealth
from paneprobe.sensors.pi_buses import PiBuses
from paneprobe.sensors.profile import KitProfile
from paneprobe.sensors.profile_files import DEFAULT_KIT, load_profile
from paneprobe.sensors.record import KitRecord

if TYPE_CHECKING:
    from paneprobe_sims.world import World


class Kit:
    """The probes of one run. Use it in a `with` block."""

    def __init__(
        self,
        profile: KitProfile,
        buses: Buses,
        clock: Clock,
        *,
        simulation: str | None = None,
        window: WindowSpec | None = None,
        calibrated: bool | Calibration = True,
    ) -> None:
        """`simulation` goes before every identity, to keep calibrations to their own devices."""
        self.profile = profile
        self.window = window
        prefix = f"{simulation} " if simulation else ""
        self.probes = {
            role: Probe(prefix + device.identity, device.infrared)
            for role, device in profile.devices.items()
            if role in TEMPERATURE_ROLES
        }
        if isinstance(calibrated, Calibration):
            corrections = corrections_from(calibrated, self.probes)
        elif calibrated:
            corrections = find_corrections(self.probes, simulated=simulation is not None)
        else:
            corrections = Corrections()
        self.accuracy = corrections.accuracy
        self.record = KitRecord(
            profile.name,
            simulated=simulation is not None,
            devices=tuple((role, device.label) for role, device in profile.devices.items()),
            profile=profile.to_toml(),
            calibration=corrections.accuracy.calibration,
            calibrated=corrections.taken,
            boot_id=_boot_id(),
        )
        self._buses = buses
        self._acquisition = Acquisition(profile.devices, buses, clock, corrections.apply)

    def samples(self) -> Iterator[Sample]:
        """One about every second until the kit is closed. A second call carries on."""
        return self._acquisition.samples()

    def health(self) -> tuple[ChannelHealth, ...]:
        """Each role as of the last sample. Any thread may call it."""
        return self._acquisition.health()

    def read_probes(self) -> dict[str, float | None]:
        """Every 1-Wire probe on the bus, in the profile or not, by id, in °C."""
        return read_probes(self._buses.one_wire)

    def close(self) -> None:
        self._acquisition.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()


def open_kit(
    choice: KitChoice,
    spot: Spot = Spot.CENTRE,
    *,
    world: "World | None" = None,
    offsets: Mapping[Channel, float] | None = None,
    calibrated: bool | Calibration = True,
) -> Kit:
    """Open the chosen kit for one run. A missing device is reported by the samples, not here.

    In the simulator, `world` replaces the scenario's window and `offsets` the devices' errors.
    """
    if choice.sim is None and world is None:
        return Kit(load_profile(choice.kit), PiBuses(), SystemClock(), calibrated=calibrated)
    from paneprobe.sensors.simulated import simulate

    parts = simulate(load_profile(choice.kit or DEFAULT_KIT), choice, spot, world, offsets)
    return Kit(
        parts.profile,
        parts.buses,
        parts.clock,
        simulation=parts.name,
        window=parts.window,
        calibrated=calibrated,
    )


def _boot_id() -> str | None:
    try:
        return Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    except OSError:
        return None
