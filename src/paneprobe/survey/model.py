"""What a survey is made of. Ids are random, so that surveys from several kits can merge."""

import uuid
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from paneprobe.measurement.result import Result
from paneprobe.measurement.setup import Setup, Spot, WindowSpec
from paneprobe.physics.films import UNCOATED_GLASS
from paneprobe.sensors.record import KitRecord
from paneprobe.survey.assessment_inputs import SiteInputs, WindowInputs


def new_id() -> str:
    return uuid.uuid4().hex


class Orientation(StrEnum):
    N = "N"
    NE = "NE"
    E = "E"
    SE = "SE"
    S = "S"
    SW = "SW"
    W = "W"
    NW = "NW"


class WindowType(StrEnum):
    FIXED = "fixed"
    CASEMENT = "casement"
    AWNING = "awning"
    TILT_TURN = "tilt-turn"
    DOUBLE_HUNG = "double-hung"
    SLIDER = "slider"


class Frame(StrEnum):
    WOOD = "wood"
    VINYL = "vinyl"
    FIBERGLASS = "fiberglass"
    METAL = "metal"
    METAL_BREAK = "metal-break"  # metal with a thermal break


class Gas(StrEnum):
    AIR = "air"
    ARGON = "argon"
    KRYPTON = "krypton"


class Coating(StrEnum):
    CLEAR = "clear"
    LOW_E = "low-e"


class Storm(StrEnum):
    NONE = "none"
    CLEAR = "clear"
    LOW_E = "low-e"


class Source(StrEnum):
    LIVE = "live"
    LOG = "log"
    TYPED = "typed"


@dataclass(frozen=True)
class Site:
    name: str
    address: str = ""
    client: str = ""
    technician: str = ""
    notes: str = ""
    inputs: SiteInputs = field(default_factory=SiteInputs)
    id: str = field(default_factory=new_id)


@dataclass(frozen=True)
class Window:
    """A window as the technician describes it. None means not known."""

    site_id: str
    name: str
    room: str = ""
    orientation: Orientation | None = None
    width: float | None = None  # m, over the frame
    height: float | None = None
    type: WindowType | None = None
    frame: Frame | None = None
    panes: int | None = None  # without the storm window
    gap_mm: float | None = None
    glass_mm: float | None = None
    gas: Gas | None = None  # as labelled; the estimator never reads it
    coating: Coating | None = None  # likewise
    emissivity: float = UNCOATED_GLASS  # of the face toward the room
    storm: Storm = Storm.NONE
    label_u: float | None = None  # W/m²K, whole window, without the storm window
    label_ug: float | None = None  # W/m²K, centre of the glazing
    shgc: float | None = None
    notes: str = ""
    inputs: WindowInputs = field(default_factory=WindowInputs)
    id: str = field(default_factory=new_id)

    def spec(self, spot: Spot = Spot.CENTRE, through_storm: bool = False) -> WindowSpec:
        """What the pipeline may know of this window."""
        if through_storm and self.panes is not None:
            # The space behind a storm window is not recorded, so its gap is unknown.
            return WindowSpec(
                self.height, self.panes + 1, None, self.glass_mm, self.emissivity, spot
            )
        return WindowSpec(
            self.height, self.panes, self.gap_mm, self.glass_mm, self.emissivity, spot
        )


@dataclass(frozen=True)
class Measurement:
    """One run at a window. Without a result it is still running, or was interrupted."""

    window_id: str
    started: datetime
    source: Source
    setup: Setup
    kit: KitRecord | None = None  # None for a log or typed readings
    result: Result | None = None
    through_storm: bool = False  # the storm window was in place
    discarded: bool = False
    id: str = field(default_factory=new_id)

    @property
    def simulated(self) -> bool:
        return self.kit is not None and self.kit.simulated


@dataclass(frozen=True)
class Survey:
    """A site with its windows and their kept measurements, each in the order of entry."""

    site: Site
    windows: tuple[Window, ...] = ()
    measurements: tuple[Measurement, ...] = ()
