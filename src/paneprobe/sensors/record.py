"""What a result remembers of the kit that produced it."""

from dataclasses import dataclass
from datetime import datetime

from paneprobe.measurement.samples import Channel


@dataclass(frozen=True)
class KitRecord:
    name: str
    simulated: bool
    devices: tuple[tuple[Channel, str], ...]  # each role's device, in words
    profile: str  # the whole profile, as TOML
    calibration: str | None = None  # the id of the calibration that was applied
    calibrated: datetime | None = None
    boot_id: str | None = None
