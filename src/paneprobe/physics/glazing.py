"""Steady heat flow through the centre of a vertical glazing, after ISO 15099.

Coefficients are in W/m²K. There is no sun, and the surroundings are black and at air temperature.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from paneprobe.physics.films import KELVIN, STEFAN_BOLTZMANN, UNCOATED_GLASS
from paneprobe.physics.gases import AIR, Gas

GLASS_CONDUCTIVITY = 1.0  # W/mK
GLASS_HEAT_CAPACITY = 2.1e6  # J/m³K

_SETTLED = 1e-4  # K between two iterations
_MOST_ITERATIONS = 100


@dataclass(frozen=True)
class Gap:
    width_mm: float
    gas: Gas = AIR
    emissivity: float = UNCOATED_GLASS  # of one of its two faces; the other is uncoated

    @property
    def effective_emissivity(self) -> float:
        return 1 / (1 / self.emissivity + 1 / UNCOATED_GLASS - 1)


@dataclass(frozen=True)
class Glazing:
    """Panes of one thickness, with `gaps` between them from the outside in."""

    glass_mm: float
    gaps: tuple[Gap, ...]
    height: float  # m
    room_emissivity: float = UNCOATED_GLASS

    @property
    def pane_resistance(self) -> float:
        return self.glass_mm / 1000 / GLASS_CONDUCTIVITY


@dataclass(frozen=True)
class Conditions:
    t_room: float
    t_outdoor: float
    wind: float  # m/s


NFRC = Conditions(t_room=21.0, t_outdoor=-18.0, wind=5.5)


@dataclass(frozen=True)
class Solution:
    u: float
    faces: tuple[float, ...]  # °C, two for each pane, from the outside in


def radiation(t_a: float, t_b: float, emissivity: float) -> float:
    """Radiative coefficient between two temperatures, for an effective emissivity."""
    a, b = t_a + KELVIN, t_b + KELVIN
    return STEFAN_BOLTZMANN * emissivity * (a * a + b * b) * (a + b)


def room_convection(t_glass: float, t_room: float, height: float) -> float:
    """Natural convection on the room side: Nu = 0.56·Ra^¼."""
    kelvin = t_room + (t_glass - t_room) / 4 + KELVIN
    nusselt: float = 0.56 * AIR.rayleigh(height, t_room - t_glass, kelvin) ** 0.25
    return nusselt * AIR.conductivity(kelvin) / height


def room_flux(
    t_glass: float, t_room: float, t_radiant: float, height: float, emissivity: float
) -> float:
    """W/m² from a room, whose surfaces are at t_radiant, into the glass."""
    convected = room_convection(t_glass, t_room, height) * (t_room - t_glass)
    return convected + radiation(t_glass, t_radiant, emissivity) * (t_radiant - t_glass)


def outdoor_convection(wind: float) -> float:
    return 4 + 4 * wind


def gap_conductance(gap: Gap, t_a: float, t_b: float, height: float) -> float:
    """Conduction, convection and radiation across a gap whose faces are at t_a and t_b."""
    width, kelvin = gap.width_mm / 1000, (t_a + t_b) / 2 + KELVIN
    rayleigh = gap.gas.rayleigh(width, t_a - t_b, kelvin)
    if rayleigh <= 1e4:
        tall = 1 + 1.7596678e-10 * rayleigh**2.2984755
    elif rayleigh <= 5e4:
        tall = 0.028154 * rayleigh**0.4134
    else:
        tall = 0.0673838 * rayleigh ** (1 / 3)
    nusselt: float = max(tall, 0.242 * (rayleigh * width / height) ** 0.272)
    convection = nusselt * gap.gas.conductivity(kelvin) / width
    return convection + radiation(t_a, t_b, gap.effective_emissivity)


def solve(glazing: Glazing, conditions: Conditions) -> Solution:
    """The U-factor and the face temperatures, air to air."""
    outdoor, room = conditions.t_outdoor, conditions.t_room
    faces = _spread(outdoor, room, [1.0] * (2 * len(glazing.gaps) + 3))
    for _ in range(_MOST_ITERATIONS):
        outer = outdoor_convection(conditions.wind) + radiation(faces[0], outdoor, UNCOATED_GLASS)
        inner = room_convection(faces[-1], room, glazing.height) + radiation(
            faces[-1], room, glazing.room_emissivity
        )
        layers = [1 / outer, *_layers(glazing, faces), 1 / inner]
        previous, faces = faces, _spread(outdoor, room, layers)
        if _agree(previous, faces):
            break
    return Solution(1 / sum(layers), tuple(faces))


def surface_resistance(glazing: Glazing, t_outer: float, t_inner: float) -> float:
    """Resistance from face to face, m²K/W, with the outermost faces held at these temperatures."""
    layers = [glazing.pane_resistance, *[1.0, glazing.pane_resistance] * len(glazing.gaps)]
    faces = [t_outer, *_spread(t_outer, t_inner, layers), t_inner]
    for _ in range(_MOST_ITERATIONS):
        layers = _layers(glazing, faces)
        previous, faces = faces, [t_outer, *_spread(t_outer, t_inner, layers), t_inner]
        if _agree(previous, faces):
            break
    return sum(layers)


def _layers(glazing: Glazing, faces: Sequence[float]) -> list[float]:
    """The resistance of each pane and gap, from the outside in."""
    layers = [glazing.pane_resistance]
    for gap, outer, inner in zip(glazing.gaps, faces[1::2], faces[2::2], strict=False):
        layers += [1 / gap_conductance(gap, outer, inner, glazing.height), glazing.pane_resistance]
    return layers


def _spread(first: float, last: float, layers: Sequence[float]) -> list[float]:
    """The temperatures between resistances in series."""
    flux = (last - first) / sum(layers)
    temperatures = []
    for layer in layers[:-1]:
        first += flux * layer
        temperatures.append(first)
    return temperatures


def _agree(previous: Sequence[float], current: Sequence[float]) -> bool:
    return all(abs(a - b) < _SETTLED for a, b in zip(previous, current, strict=True))
