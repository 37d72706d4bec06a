"""Torsional stiffness of thin-walled stiffeners, after Smusz et al. (2023).

Lengths are in m and moduli in Pa. A stiffness is G·J in N·m²: the torque that twists one metre
of the profile by one radian. A tube with fins has the sum of both kinds (Eq. 3).
"""

from collections.abc import Iterable
from typing import NamedTuple


class Strip(NamedTuple):
    """A stretch of a profile's wall, measured along its centre line."""

    length: float
    thickness: float


def shear_modulus(young: float, poisson: float) -> float:
    return young / (2 * (1 + poisson))


def closed_stiffness(shear: float, area: float, strips: Iterable[Strip]) -> float:
    """Eq. 1 (Bredt), for a tube whose wall's centre line encloses `area`."""
    return 4 * shear * area**2 / sum(strip.length / strip.thickness for strip in strips)


def open_stiffness(shear: float, strips: Iterable[Strip]) -> float:
    """Eq. 2 (Saint-Venant), for a channel, an angle or a slit tube that is free to warp."""
    return shear * sum(strip.length * strip.thickness**3 for strip in strips) / 3
