"""What the command line asks of the instrument's screens."""

from collections.abc import Callable
from dataclasses import dataclass, field

from paneprobe.measurement.setup import Settings
from paneprobe.units import Units


@dataclass(frozen=True)
class KitChoice:
    """Which kit to use, and whether its buses are real or emulated."""

    kit: str | None = None  # a shipped profile's name or a path; None is the user's own kit
    sim: str | None = None  # a scenario's name
    seed: int = 0
    faults: tuple[str, ...] = ()
    speed: float | None = None  # simulated seconds to a real one; None is flat out
    probe_offset: float = 0.0  # K, the largest of the emulated probes' fixed errors


@dataclass(frozen=True)
class Launch:
    choice: KitChoice = field(default_factory=KitChoice)
    settings: Settings = field(default_factory=Settings)
    units: Units | None = None  # None is as the user last chose
    demo: bool = False  # open on the simulated site, away from the user's own surveys


OpenTui = Callable[[Launch], None]
