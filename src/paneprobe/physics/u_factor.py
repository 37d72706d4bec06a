"""The U-factor from four temperatures and the wind (Varshney, Rosa and Shapiro, 2012), W/m²K.

t1 is the inner glass, t2 the outer glass, t3 the room air and t4 the outdoor air.
"""

import math

from paneprobe.physics.films import UNCOATED_GLASS, Surface, outdoor_film, room_film

CHAMBER_RANGE = (-17.85, 18.35)  # °C outdoors: the 0 to 65 °F over which Eq. 10 was fitted


def u_local(t1: float, t2: float, t3: float, h_h: float) -> float:
    """U_L, Eq. 6: the glazing without its films. It means nothing on single glass."""
    return h_h * (t3 - t1) / (t1 - t2)


def u_measured(t1: float, t2: float, t3: float, h_h: float, h_c: float) -> float:
    """U_M, Eq. 7: air to air, in the conditions of the day.

    The print puts the temperature ratio outside the fraction. It multiplies 1/h_h alone, as
    Eq. 1 and 6 show.
    """
    return 1 / (1 / h_c + (t3 - t2) / ((t3 - t1) * h_h))


def u_field(u_m: float, t4: float) -> float:
    """U_F, Eq. 10: U_M moved to 0 °F outdoors. The polynomial takes °F in either unit system."""
    fahrenheit = t4 * 9 / 5 + 32
    return u_m * (1 + 0.00019 * fahrenheit + 0.0001 * fahrenheit**2)


def paper_uncertainty(
    temperatures: tuple[float, float, float, float],
    wind: float,
    height: float,
    emissivity: float = UNCOATED_GLASS,
    surface: Surface = Surface.SMOOTH,
    temperature_error: float = 0.5,
    wind_fraction: float = 0.025,
) -> tuple[float, float]:
    """Eq. 8 on U_M and on U_F: the instruments' errors alone, added in quadrature."""

    def both(t1: float, t2: float, t3: float, t4: float, speed: float) -> tuple[float, float]:
        h_h = room_film(t1, t3, height, emissivity)
        u_m = u_measured(t1, t2, t3, h_h, outdoor_film(speed, surface))
        return u_m, u_field(u_m, t4)

    step = 1e-6
    inputs = (*temperatures, wind)
    u_m, u_f = both(*inputs)
    on_u_m, on_u_f = [], []
    for index, error in enumerate([temperature_error] * 4 + [wind_fraction * wind]):
        nudged = both(*(value + step * (i == index) for i, value in enumerate(inputs)))
        on_u_m.append((nudged[0] - u_m) / step * error)
        on_u_f.append((nudged[1] - u_f) / step * error)
    return math.hypot(*on_u_m), math.hypot(*on_u_f)
