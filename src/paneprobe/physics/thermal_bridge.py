"""A linear thermal bridge from a line of surface temperatures, after Smusz et al. (2023).

Positions are in m from the frame, in rising order. Temperatures are in °C.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean, median

from paneprobe.physics.films import KELVIN

_LEVEL_WITHIN = 0.02  # of the disturbance's depth


def cell_widths(positions: Sequence[float]) -> list[float]:
    """The length of line that each reading stands for, starting at the frame."""
    middles = [(a + b) / 2 for a, b in pairwise(positions)]
    edges = [0.0, *middles, 2 * positions[-1] - middles[-1]]
    return [b - a for a, b in pairwise(edges)]


def incidence_factor(t_line: float, t_air: float, t_undisturbed: float) -> float:
    """I_tb, Eq. 24, from the mean temperature along the line.

    The paper's sum over N pixels is that mean. For uneven readings, weight it by `cell_widths`.
    """
    return (t_air - t_line) / (t_air - t_undisturbed)


def linear_transmittance(incidence: float, u: float, length: float) -> float:
    """ψ = (I_tb − 1)·U·l, W/mK, from Eq. 25. It goes with I_tb − 1, not I_tb as the text says."""
    return (incidence - 1) * u * length


def reading_noise(temperatures: Sequence[float]) -> float:
    """The standard deviation of one reading, K, from the scatter along the line's far half."""
    far = temperatures[len(temperatures) // 2 - 1 :]
    bends = [abs(a - 2 * b + c) for a, b, c in zip(far, far[1:], far[2:], strict=False)]
    # The median of |x| is 0.6745 σ, and a second difference has √6 times the noise.
    return median(bends) / 0.6745 / math.sqrt(6) if bends else 0.0


def find_undisturbed(temperatures: Sequence[float], noise: float) -> range:
    """The readings whose mean is T_sm (Eq. 27, which is printed without its 1/M).

    The paper picks them by eye. We take the flattest quarter of the line's far half, and widen
    it for as long as the temperature stays at its level.
    """
    count = len(temperatures)
    reach = count // 40
    smooth = [fmean(temperatures[max(0, i - reach) : i + reach + 1]) for i in range(count)]
    size = max(2, count // 4)

    def spread(first: int) -> float:
        return max(smooth[first : first + size]) - min(smooth[first : first + size])

    start = min(range(count - size, min(count // 2, count - size) - 1, -1), key=spread)
    stop = start + size
    level = fmean(temperatures[start:stop])
    depth = max(abs(value - level) for value in smooth)
    tolerance = max(_LEVEL_WITHIN * depth, 3 * noise / math.sqrt(2 * reach + 1))
    while start > 1 and abs(smooth[start - 1] - level) <= tolerance:
        start -= 1
    while stop < count and abs(smooth[stop] - level) <= tolerance:
        stop += 1
    return range(start, stop)


def noise_in_excess(widths: Sequence[float], undisturbed: range, noise: float) -> float:
    """The standard uncertainty, K, that `noise` leaves in T_sm less the line's mean (Eq. 28)."""
    length = sum(widths)
    return noise * math.hypot(
        *(width / length - (i in undisturbed) / len(undisturbed) for i, width in enumerate(widths))
    )


def true_temperature(apparent: float, reflected: float, emissivity: float) -> float:
    """A surface's temperature from what an IR sensor set to an emissivity of 1 reads on it."""
    emitted = (apparent + KELVIN) ** 4 - (1 - emissivity) * (reflected + KELVIN) ** 4
    return math.pow(max(emitted, 0) / emissivity, 0.25) - KELVIN
