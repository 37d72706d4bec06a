"""The sums of the ISO 9869-1 average method, and the criteria that a run must meet."""

import math
import time
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

HOUR = 3600.0
DAY = 24 * HOUR
AGREEMENT = 0.05
SHORTEST_DAYS = 3

_NIGHT_FROM, _NIGHT_HOURS = 21, 8  # by the clock: dark throughout a heating season


@dataclass(frozen=True)
class Criterion:
    """An acceptance criterion. One that could not be checked is not met; `evidence` says why."""

    code: str
    label: str
    met: bool
    evidence: str


Span = tuple[float, float]


class Sums:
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


def _agreement(code: str, label: str, values: list[float | None], lacking: str) -> Criterion:
    """Whether `values` lie within 5 % of the last of them."""
    known = [value for value in values if value is not None]
    if not values or len(known) < len(values):
        return Criterion(code, label, False, lacking if not values else "R has no value there")
    spread = (max(known) - min(known)) / known[-1]
    return Criterion(code, label, spread <= AGREEMENT, f"{100 * spread:.1f} % apart")


def heavy_criteria(sums: Sums, span: Span, days: int, capacity: float | None) -> list[Criterion]:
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


def whole_nights(sums: Sums, wall_time: float | None) -> list[Span]:
    """The nights that the record covers nearly whole."""
    if wall_time is None:
        return []
    clock = time.localtime(wall_time + sums.starts[0])
    past_dusk = ((clock.tm_hour - _NIGHT_FROM) * HOUR + clock.tm_min * 60 + clock.tm_sec) % DAY
    first = sums.starts[0] - past_dusk
    dusks = (first + day * DAY for day in range(int((sums.end - first) // DAY) + 1))
    nights = ((dusk, min(dusk + _NIGHT_HOURS * HOUR, sums.end)) for dusk in dusks)
    return [night for night in nights if sums.seconds(night) >= 0.75 * _NIGHT_HOURS * HOUR]


def three_nights(sums: Sums, nights: list[Span]) -> Criterion:
    last = nights[-3:]
    in_a_row = len(last) == 3 and last[-1][0] - last[0][0] < 2.5 * DAY
    return _agreement(
        "three-nights",
        "A light element: three nights in a row within 5 %",
        [sums.resistance(night) for night in last] if in_a_row else [],
        "the run does not cover them",
    )
