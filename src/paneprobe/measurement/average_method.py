"""The ISO 9869-1 average method, for a run with a heat-flux channel."""

import math
import time
from array import array
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import median_low

from paneprobe.measurement.samples import Sample
from paneprobe.measurement.setup import Setup

HOUR = 3600.0
DAY = 24 * HOUR
AGREEMENT = 0.05
SHORTEST_DAYS = 3
LIGHT_ELEMENT = 20e3  # J/m²K; at or under this, the standard uses the nights only

_GLASS_PER_MM = 2100.0  # J/m²K
_BIN = 60.0  # s; samples are kept as means over this long, so a long run stays small
_NIGHT_FROM, _NIGHT_HOURS = 21, 8  # by the clock: dark throughout a heating season
_MOST_POINTS = 240


@dataclass(frozen=True)
class Criterion:
    """An acceptance criterion. One that could not be checked is not met; `evidence` says why."""

    code: str
    label: str
    met: bool
    evidence: str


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
        surfaces = _Sums(starts, lengths, flux, t1, t2)
        air = _Sums(starts, lengths, flux, t3, t4)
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
    return window.panes * window.glass_mm * _GLASS_PER_MM


Span = tuple[float, float]


class _Sums:
    """Running integrals of the flux and of one temperature difference, where both are known."""

    def __init__(
        self,
        starts: list[float],
        lengths: list[float],
        flux: list[float],
        inner: list[float],
        outer: list[float],
    ) -> None:
        kept = [i for i, q in enumerate(flux) if not math.isnan(q + inner[i] + outer[i])]
        self.starts = [starts[i] for i in kept]
        self.end = starts[kept[-1]] + lengths[kept[-1]] if kept else 0.0
        self._middle = [(inner[i] + outer[i]) / 2 for i in kept]
        self._seconds = [0.0, *accumulate(lengths[i] for i in kept)]
        self._heat = [0.0, *accumulate(flux[i] * lengths[i] for i in kept)]
        self._drop = [0.0, *accumulate((inner[i] - outer[i]) * lengths[i] for i in kept)]

    def _over(self, integral: list[float], spans: Iterable[Span]) -> float:
        return sum(
            integral[bisect_left(self.starts, end)] - integral[bisect_left(self.starts, start)]
            for start, end in spans
        )

    def seconds(self, *spans: Span) -> float:
        return self._over(self._seconds, spans)

    def heat(self, *spans: Span) -> float:
        return self._over(self._heat, spans)

    def resistance(self, *spans: Span) -> float | None:
        """ΣΔT/Σq, or None unless the heat flowed from warm to cold."""
        heat, drop = self.heat(*spans), self._over(self._drop, spans)
        return drop / heat if heat * drop > 0 else None

    def transmittance(self, *spans: Span) -> float | None:
        resistance = self.resistance(*spans)
        return None if resistance is None else 1 / resistance

    def warming(self, span: Span) -> float:
        """The change of the mean of the two temperatures."""
        first, after = (bisect_left(self.starts, moment) for moment in span)
        return self._middle[after - 1] - self._middle[first]


def _judge(
    surfaces: _Sums, air: _Sums, capacity: float | None, wall_time: float | None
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
        nights = _nights(judged, wall_time)
        criteria = [_three_nights(judged, nights)]
        if nights:
            spans, period = nights, f"{len(nights)} night(s), 21:00 to 05:00"
    else:
        if days >= SHORTEST_DAYS:
            spans, period = [(start, start + days * DAY)], f"{days} whole days"
        criteria = _heavy_criteria(judged, spans[0], days, capacity)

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


def _agreement(code: str, label: str, values: list[float | None], lacking: str) -> Criterion:
    """Whether `values` lie within 5 % of the last of them."""
    known = [value for value in values if value is not None]
    if not values or len(known) < len(values):
        return Criterion(code, label, False, lacking if not values else "R has no value there")
    spread = (max(known) - min(known)) / known[-1]
    return Criterion(code, label, spread <= AGREEMENT, f"{100 * spread:.1f} % apart")


def _heavy_criteria(sums: _Sums, span: Span, days: int, capacity: float | None) -> list[Criterion]:
    start, end = span
    part = 2 * days // 3 * DAY
    seconds = sums.seconds(span)
    r = sums.resistance
    return [
        Criterion(
            "duration",
            "At least 72 h, in whole days",
            days >= SHORTEST_DAYS and seconds + 1 >= SHORTEST_DAYS * DAY,
            f"{math.floor((seconds + 1) / HOUR * 10) / 10:.1f} h of readings",
        ),
        _agreement(
            "last-day",
            "R within 5 % of its value 24 h earlier",
            [r(span), r((start, end - DAY))] if days >= 2 else [],
            "needs two days",
        ),
        _agreement(
            "first-and-last",
            "R of the first and last two thirds within 5 %",
            [r((start, start + part)), r((end - part, end))] if part else [],
            "needs two days",
        ),
        _stored_heat(abs(sums.warming(span)), abs(sums.heat(span)), capacity),
    ]


def _stored_heat(warming: float, heat: float, capacity: float | None) -> Criterion:
    heaviest_wall = 1.5e6  # J/m²K; 0.7 m of stone
    met = heat > 0 and (capacity or heaviest_wall) * warming <= AGREEMENT * heat
    if not heat:
        evidence = "no heat passed"
    elif capacity is not None:
        evidence = f"{100 * capacity * warming / heat:.1f} %"
    elif met:
        evidence = "true even of a thick stone wall"
    else:
        limit = AGREEMENT * heat / warming / 1000
        evidence = f"no heat capacity was given, and this holds only under {limit:.0f} kJ/m²K"
    return Criterion(
        "stored-heat", "Stored heat changed by at most 5 % of the heat passed", met, evidence
    )


def _nights(sums: _Sums, wall_time: float | None) -> list[Span]:
    """The nights that the record covers nearly whole."""
    if wall_time is None:
        return []
    clock = time.localtime(wall_time + sums.starts[0])
    past_dusk = ((clock.tm_hour - _NIGHT_FROM) * HOUR + clock.tm_min * 60 + clock.tm_sec) % DAY
    first = sums.starts[0] - past_dusk
    dusks = (first + day * DAY for day in range(int((sums.end - first) // DAY) + 1))
    nights = ((dusk, min(dusk + _NIGHT_HOURS * HOUR, sums.end)) for dusk in dusks)
    return [night for night in nights if sums.seconds(night) >= 0.75 * _NIGHT_HOURS * HOUR]


def _three_nights(sums: _Sums, nights: list[Span]) -> Criterion:
    last = nights[-3:]
    in_a_row = len(last) == 3 and last[-1][0] - last[0][0] < 2.5 * DAY
    return _agreement(
        "three-nights",
        "A light element: three nights in a row within 5 %",
        [sums.resistance(night) for night in last] if in_a_row else [],
        "needs three nights in a row, by the clock",
    )
