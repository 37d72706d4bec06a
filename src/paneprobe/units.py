"""Units where people type or read. Everything inside paneprobe is SI."""

from dataclasses import dataclass
from enum import StrEnum

MISSING = "--"


class Units(StrEnum):
    SI = "si"
    IP = "ip"


@dataclass(frozen=True)
class Quantity:
    """A kind of value with its two units: SI = (I-P − ip_zero) × si_per_ip."""

    si_unit: str
    ip_unit: str
    si_per_ip: float
    si_decimals: int
    ip_decimals: int
    ip_zero: float = 0.0

    def unit(self, units: Units) -> str:
        return self.ip_unit if units == Units.IP else self.si_unit

    def to_si(self, value: float, units: Units) -> float:
        return (value - self.ip_zero) * self.si_per_ip if units == Units.IP else value

    def from_si(self, value: float, units: Units) -> float:
        return value / self.si_per_ip + self.ip_zero if units == Units.IP else value

    def number(self, value: float | None, units: Units) -> str:
        """An SI value as digits in the reader's units."""
        if value is None:
            return MISSING
        decimals = self.ip_decimals if units == Units.IP else self.si_decimals
        return f"{self.from_si(value, units):z.{decimals}f}"

    def show(self, value: float | None, units: Units, plus_minus: float | None = None) -> str:
        """An SI value with its unit, such as `1.42 ± 0.12 W/m²K`."""
        if value is None:
            return MISSING
        text = self.number(value, units)
        if plus_minus is not None:
            # A difference has no zero offset.
            text += f" ± {self.number(plus_minus + self.to_si(0, units), units)}"
        return f"{text} {self.unit(units)}"


TEMPERATURE = Quantity("°C", "°F", 5 / 9, 1, 1, ip_zero=32.0)
TEMPERATURE_DIFFERENCE = Quantity("K", "°F", 5 / 9, 2, 2)
SPEED = Quantity("m/s", "mph", 0.44704, 1, 1)
LENGTH = Quantity("m", "ft", 0.3048, 2, 2)
THICKNESS = Quantity("mm", "in", 25.4, 1, 2)
AREA = Quantity("m²", "ft²", 0.3048**2, 2, 1)
U_FACTOR = Quantity("W/m²K", "Btu/h·ft²·°F", 5.678263, 2, 3)
RESISTANCE = Quantity("m²K/W", "h·ft²·°F/Btu", 1 / 5.678263, 4, 3)
LINEAR_TRANSMITTANCE = Quantity("W/mK", "Btu/h·ft·°F", 5.678263 * 0.3048, 3, 3)
HEAT_FLUX = Quantity("W/m²", "Btu/h·ft²", 5.678263 * 5 / 9, 1, 1)
HEAT_FLOW_PER_LENGTH = Quantity("W/m", "Btu/h·ft", 5.678263 * 5 / 9 * 0.3048, 2, 2)
TORSIONAL_STIFFNESS = Quantity("N·m²", "lbf·in²", 4.448222 * 0.0254**2, 1, 0)
CONDUCTIVITY = LINEAR_TRANSMITTANCE
CONDUCTANCE = Quantity("W/K", "Btu/h·°F", 5.678263 * 0.3048**2, 2, 2)
HEAT_FLOW = Quantity("W", "Btu/h", 0.29307107, 1, 0)
ENERGY = Quantity("kWh", "kBtu", 0.29307107, 0, 0)
DEGREE_DAYS = Quantity("K·day", "°F·day", 5 / 9, 0, 0)
PRESSURE = Quantity("Pa", "Pa", 1.0, 1, 1)  # air-tightness testers use pascals everywhere
HUMIDITY = Quantity("%", "%", 1.0, 0, 0)
LIGHT = Quantity("lx", "lx", 1.0, 0, 0)
HEAT_CAPACITY = Quantity("kJ/m²K", "Btu/ft²·°F", 5.678263 * 3.6, 0, 1)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
