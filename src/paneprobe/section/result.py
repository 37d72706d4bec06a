"""What a solved section says. These fields are the JSON of `paneprobe section`."""

from collections.abc import Mapping
from dataclasses import dataclass

from paneprobe.measurement.findings import Finding


@dataclass(frozen=True)
class Space:
    """A cavity or a glazing gap, and the solid that stands in for it."""

    material: str
    x_mm: tuple[float, float]
    y_mm: tuple[float, float]
    conductivity: float  # W/mK


@dataclass(frozen=True)
class ColdSpot:
    temperature: float  # °C
    f_factor: float
    x_mm: float
    y_mm: float


@dataclass(frozen=True)
class Convergence:
    """Three meshes, from coarse to fine."""

    triangles: tuple[int, ...]
    l2d: tuple[float, ...]
    order: float | None
    gci: float | None  # a fraction of L2D; None if it does not converge


@dataclass(frozen=True)
class Torsion:
    name: str
    stiffness: float  # N·m²


@dataclass(frozen=True)
class SectionResult:
    """None stands for a value whose part the section does not have."""

    name: str
    inside: float  # °C
    outside: float
    l2d: float  # W/mK
    heat_flow: float  # W/m
    u_f: float | None  # W/m²K, of the frame
    u_g: float | None  # of the glazing or panel, far from the frame
    u_wall: float | None
    psi_glass: float | None  # W/mK
    psi_wall: float | None
    coldest: ColdSpot  # on the whole inner surface
    coldest_window: ColdSpot | None  # on the frame and what it holds
    coldest_wall: ColdSpot | None
    convergence: Convergence
    probes: Mapping[str, float]  # °C
    flows: Mapping[str, float]  # W/m from the room toward the outdoors, by named boundary
    spaces: tuple[Space, ...]
    stiffeners: tuple[Torsion, ...]
    findings: tuple[Finding, ...]
