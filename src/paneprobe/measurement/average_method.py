"""The ISO 9869-1 average method, for a run with a heat-flux channel."""

from dataclasses import dataclass


@dataclass(frozen=True)
class AverageMethod:
    """The outcome of the average method."""

    u: float | None = None  # W/m²K, air to air
    r: float | None = None  # m²K/W, surface to surface
