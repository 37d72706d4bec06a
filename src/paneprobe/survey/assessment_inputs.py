"""What the whole-window assessment can be told. Whatever is None is assumed, and marked so."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SectionValues:
    """What a solved 2-D section says of a window."""

    name: str
    u_f: float | None = None  # W/m²K
    psi_glass: float | None = None  # W/mK
    psi_wall: float | None = None  # W/mK
    f_factor: float | None = None


@dataclass(frozen=True)
class WindowInputs:
    section: SectionValues | None = None


@dataclass(frozen=True)
class SiteInputs:
    degree_days: float | None = None  # K·day below 18 °C
