"""The ISO 9869-1 average method, for a run with a heat-flux channel."""

import math
from array import array
from dataclasses import dataclass
from itertools import pairwise
from statistics import median_low

from paneprobe.measurement.average_criteria import (
    DAY,
    HOUR,
    SHORTEST_DAYS,
    Criterion,
    Sums,
    heavy_criteria,
    three_nights,
    whole_nights,
)
from paneprobe.measurement.samples import Sample
from paneprobe.measurement.setup import Setup
from paneprobe.physics.glazing import GLASS_HEAT_CAPACITY

LIGHT_ELEMENT = 20e3  # J/m²K; at or under this, the standard uses the nights only

_BIN = 60.0  # s; samples are kept as means over this long, so a long run stays small
_MOST_POINTS = 240


@dataclass(frozen=True)
class ConvergencePoint:
    """U and R as they stood after `hours` of the run."""

    hours: float
    u: float | None
    r: float | None


@dataclass(frozen=True)
class AverageMethod:
    """The outcome of the average method. With neither U nor R, `problem` says why."""

    u: float | None = None  # W/m²K, air to air
    r: float | None = None  # m²K/W, surface to surface
    hours: float = 0.0  # of readings that went into U and R
    period: str = "the whole run"  # which readings those are, in words
    meets_standard: bool = False
    criteria: tuple[Criterion, ...] = ()
    convergence: tuple[ConvergencePoint, ...] = ()
    problem: str | None = None


class Averager:
    """Takes a run's samples in order, and gives the average method's outcome at any time."""

    def __init__(self) -> None:
        self._starts = array("d")
        self._means = [array("d") for _ in range(5)]  # flux, then T1 to T4; NaN for none
        self._open: list[Sample] = []
        self._closes = -math.inf
        self._wall_time: float | None = None  # at 0 s

    def add(self, sample: Sample) -> None:
        if sample.seconds >= self._closes:
            if self._open:
                self._starts.append(self._open[0].seconds)
                for means, mean in zip(self._means, _means(self._open), strict=True):
                    means.append(mean)
            elif sample.wall_time is not None:
                self._wall_time = sample.wall_time - sample.seconds
            self._open = []
            self._closes = (sample.seconds // _BIN + 1) * _BIN
        self._open.append(sample)

    def outcome(self, setup: Setup | None = None) -> AverageMethod | None:
        """None for a run with no heat flux. `setup` tells how much heat the element stores."""
        if not self._open:
            return None
        flux, t1, t2, t3, t4 = (
            [*means, last] for means, last in zip(self._means, _means(self._open), strict=True)
        )
        if all(map(math.isnan, flux)):
            return None
        starts = [*self._starts, self._open[0].seconds]
        lengths = _lengths(starts, [sample.seconds for sample in self._open])
        surfaces = Sums(starts, lengths, flux, t1, t2)
        air = Sums(starts, lengths, flux, t3, t4)
        return _judge(surfaces, air, _heat_capacity(setup or Setup()), self._wall_time)


def _means(samples: list[Sample]) -> list[float]:
    channels = zip(*((s.flux, s.t1, s.t2, s.t3, s.t4) for s in samples), strict=True)
    readings = ([value for value in channel if value is not None] for channel in channels)
    return [sum(values) / len(values) if values else math.nan for values in readings]


def _lengths(starts: list[float], last_bin: list[float]) -> list[float]:
    """The time that each bin stands for. A hole in the record stands for nothing."""
    steps = [later - earlier for earlier, later in pairwise(starts)]
    usual = median_low(steps) if steps else 1.0
    longest = max(3 * usual, 600)
    count = len(last_bin)
    last = (last_bin[-1] - last_bin[0]) * count / (count - 1) if count > 1 else usual
    if count == 1 and usual < 2 * _BIN:
        last = min(last, _BIN)
    return [*(step if step <= longest else usual for step in steps), last]


def _heat_capacity(setup: Setup) -> float | None:
    """J/m²K, as given or from the glass."""
    if setup.settings.heat_capacity is not None:
        return setup.settings.heat_capacity
    window = setup.window
    if window.panes is None or window.glass_mm is None:
        return None
    return window.panes * window.glass_mm / 1000 * GLASS_HEAT_CAPACITY


def _judge(
    surfaces: Sums, air: Sums, capacity: float | None, wall_time: float | None
) -> AverageMethod:
    everything = (-math.inf, math.inf)
    # The criteria are written for R; U serves where the surfaces were not (or barely) logged.
    judged = surfaces if surfaces.seconds(everything) >= air.seconds(everything) / 2 else air
    if not judged.starts:
        return AverageMethod(
            problem="The average method needs the heat flux together with both surface "
            "temperatures (T1, T2) or both air temperatures (T3, T4)."
        )
    start, end = judged.starts[0], judged.end
    days = int((end - start + 1) // DAY)
    spans, period = [(start, end)], "the whole run"
    if capacity is not None and capacity <= LIGHT_ELEMENT:
        nights = whole_nights(judged, wall_time)
        criteria = [three_nights(judged, nights)]
        if nights:
            spans, period = nights, f"{len(nights)} night{'s' * (len(nights) > 1)}, 21:00 to 05:00"
    else:
        if days >= SHORTEST_DAYS:
            spans, period = [(start, start + days * DAY)], f"{days} whole days"
        criteria = heavy_criteria(judged, spans[0], days, capacity)

    def point(moment: float) -> ConvergencePoint:
        so_far = [(first, min(last, moment)) for first, last in spans if first < moment]
        hours = (moment - start) / HOUR
        return ConvergencePoint(hours, air.transmittance(*so_far), surfaces.resistance(*so_far))

    stop = spans[-1][1]
    moments = [moment for moment in judged.starts if spans[0][0] < moment < stop]
    points = [*map(point, moments[:: len(moments) // _MOST_POINTS + 1]), point(stop)]
    sound = judged.resistance(*spans) is not None
    return AverageMethod(
        u=points[-1].u,
        r=points[-1].r,
        hours=judged.seconds(*spans) / HOUR,
        period=period,
        meets_standard=sound and all(criterion.met for criterion in criteria),
        criteria=tuple(criteria),
        convergence=tuple(points),
        problem=None
        if sound
        else "The heat flux does not run from the warm side to the cold. Check that the plate "
        "faces the right way, and that the inner and outer temperatures are not swapped.",
    )
