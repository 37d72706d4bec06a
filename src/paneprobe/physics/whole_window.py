"""The transmittance of a whole window from its glass, edge and frame, after ISO 10077-1."""

from dataclasses import dataclass

WARM_EDGE_PSI = 0.04  # W/mK, typical of a thermally improved spacer

_BTU = 5.678263  # W/m²K in one Btu/(h·ft²·°F)
_STORM_FIT_FROM = 0.45 * _BTU


@dataclass(frozen=True)
class Outline:
    """A rectangular window with one light: outer size and visible frame width, m."""

    width: float
    height: float
    frame: float

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def glass_area(self) -> float:
        return (self.width - 2 * self.frame) * (self.height - 2 * self.frame)

    @property
    def frame_area(self) -> float:
        return self.area - self.glass_area

    @property
    def glass_perimeter(self) -> float:
        return 2 * (self.width + self.height) - 8 * self.frame


@dataclass(frozen=True)
class Conductances:
    """Heat flow through each part for one kelvin between room and outdoors, W/K."""

    glass: float
    edge: float
    frame: float

    @property
    def total(self) -> float:
        return self.glass + self.edge + self.frame

    def scaled(self, factor: float) -> "Conductances":
        return Conductances(self.glass * factor, self.edge * factor, self.frame * factor)


def conductances(outline: Outline, u_g: float, u_f: float, psi: float) -> Conductances:
    """A_g·U_g, l_g·ψ and A_f·U_f, for U in W/m²K and ψ in W/mK."""
    return Conductances(
        outline.glass_area * u_g, outline.glass_perimeter * psi, outline.frame_area * u_f
    )


def window_u(outline: Outline, u_g: float, u_f: float, psi: float) -> float:
    """U_w = (A_g·U_g + A_f·U_f + l_g·ψ)/(A_g + A_f), W/m²K (ISO 10077-1)."""
    return conductances(outline, u_g, u_f, psi).total / outline.area


def with_storm(u: float, low_e: bool) -> float:
    """A whole window's U, W/m²K, once a storm window is added: the OpenStudio-HPXML fits.

    They start at 0.45 Btu/(h·ft²·°F). Below that we keep the resistance that they add there.
    """
    slope, intercept = (0.234, 0.1532) if low_e else (0.3565, 0.1533)
    base = max(u, _STORM_FIT_FROM)
    added_resistance = 1 / (slope * base + intercept * _BTU) - 1 / base
    return 1 / (1 / u + added_resistance)
