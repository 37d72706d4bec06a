"""Fill gases, with the properties and the mixing rule of ISO 15099."""

import math
from dataclasses import dataclass
from functools import lru_cache

GAS_CONSTANT = 8314.46  # J/(kmol·K)
_PRESSURE = 101_325.0
_GRAVITY = 9.81
_COLD, _WARM = 260.0, 300.0  # K; a mixture is as good as linear between these

Line = tuple[float, float]  # a + b·T, with T in K


def _at(line: Line, kelvin: float) -> float:
    return line[0] + line[1] * kelvin


@dataclass(frozen=True)
class Gas:
    conductivity_line: Line  # W/mK
    viscosity_line: Line  # Pa·s
    specific_heat_line: Line  # J/kgK
    molar_mass: float  # g/mol

    def conductivity(self, kelvin: float) -> float:
        return _at(self.conductivity_line, kelvin)

    def rayleigh(self, length: float, difference: float, kelvin: float) -> float:
        """Ra for a temperature difference across `length` m, with properties at `kelvin`."""
        density = _PRESSURE * self.molar_mass / (GAS_CONSTANT * kelvin)
        buoyancy = density**2 * length**3 * _GRAVITY * abs(difference) / kelvin
        damping = _at(self.viscosity_line, kelvin) * self.conductivity(kelvin)
        return buoyancy * _at(self.specific_heat_line, kelvin) / damping


AIR = Gas((2.8733e-3, 7.76e-5), (3.7233e-6, 4.94e-8), (1002.737, 0.012324), 28.97)
ARGON = Gas((2.2848e-3, 5.1486e-5), (3.3786e-6, 6.4514e-8), (521.929, 0.0), 39.948)
KRYPTON = Gas((9.443e-4, 2.826e-5), (2.213e-6, 7.777e-8), (248.09, 0.0), 83.8)


@lru_cache(maxsize=64)
def mixture(gas: Gas, fill: float) -> Gas:
    """`gas` making up the fraction `fill` of the volume, and air the rest."""
    if not 0 < fill < 1:
        return gas if fill >= 1 else AIR
    lines = [
        ((cold * _WARM - warm * _COLD) / (_WARM - _COLD), (warm - cold) / (_WARM - _COLD))
        for cold, warm in zip(_mixed(gas, fill, _COLD), _mixed(gas, fill, _WARM), strict=True)
    ]
    molar_mass = fill * gas.molar_mass + (1 - fill) * AIR.molar_mass
    return Gas(lines[0], lines[1], lines[2], molar_mass)


def _mixed(gas: Gas, fill: float, kelvin: float) -> tuple[float, float, float]:
    """Conductivity, viscosity and specific heat of the mixture (ISO 15099, section 5.1.4)."""
    conductivity = viscosity = heat = mass = 0.0
    for own, other, share in ((gas, AIR, fill), (AIR, gas, 1 - fill)):
        m, n = own.molar_mass, other.molar_mass
        own_viscosity = _at(own.viscosity_line, kelvin)
        ratio = own_viscosity / _at(other.viscosity_line, kelvin)
        phi = (1 + math.sqrt(ratio) * (n / m) ** 0.25) ** 2 / math.sqrt(8 * (1 + m / n))
        psi = phi * (1 + 2.41 * (m - n) * (m - 0.142 * n) / (m + n) ** 2)
        dilution = (1 - share) / share
        translational = 3.75 * GAS_CONSTANT / m * own_viscosity
        internal = own.conductivity(kelvin) - translational
        conductivity += translational / (1 + psi * dilution) + internal / (1 + phi * dilution)
        viscosity += own_viscosity / (1 + phi * dilution)
        heat += share * m * _at(own.specific_heat_line, kelvin)
        mass += share * m
    return conductivity, viscosity, heat / mass
