"""Surface film coefficients as Varshney, Rosa and Shapiro (2012) give them, in W/m²K."""

from enum import StrEnum

KELVIN = 273.15
STEFAN_BOLTZMANN = 5.67e-8
UNCOATED_GLASS = 0.84  # emissivity
_PAPER_KELVIN = 273.16  # as printed; kept so that the paper's values reproduce


class Surface(StrEnum):
    SMOOTH = "smooth"
    ROUGH = "rough"


def room_film(t1: float, t3: float, height: float, emissivity: float = UNCOATED_GLASS) -> float:
    """h_h, Eq. 2: convection and radiation between room air at t3 and glass at t1.

    The radiative quotient is factored, so that it holds at t1 = t3 and for heat flowing inward.
    """
    glass, room = t1 + _PAPER_KELVIN, t3 + _PAPER_KELVIN
    convection: float = 1.46 * (abs(t3 - t1) / height) ** 0.25
    return convection + STEFAN_BOLTZMANN * emissivity * (room**2 + glass**2) * (room + glass)


def outdoor_film(wind: float, surface: Surface = Surface.SMOOTH) -> float:
    """h_c, Eq. 3, for wind in m/s. It includes radiation.

    The printed SI form has a stray 10⁻⁴ on V²; converting the I-P form gives 0.047.
    """
    if surface == Surface.ROUGH:
        return 11.58 + 6.806 * wind
    return 8.23 + 3.83 * wind - 0.047 * wind**2
