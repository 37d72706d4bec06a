"""One channel's recent readings, and what they show of the probe itself."""

import math
from bisect import bisect_left
from itertools import pairwise
from statistics import fmean, median

_SHORTEST_STEP = 0.5  # s; a faster logger is thinned
_MEMORY = 1200.0  # s of readings that are kept ...
ENOUGH_READINGS = 24  # ... or this many, from a slow logger
_SILENCE = 30.0  # s without a reading ...
_SILENT_STEPS = 3  # ... or this many of a slow logger's, before a channel is lost

_SPIKE = 1.0  # K from both neighbours
_JUMP = 0.25  # K between blocks, beyond what a decaying approach allows
_FASTEST_DRIFT = 0.004  # K/s that air or glass may add over a long block
_FINE_RESOLUTION = 0.04  # K; a finer probe's noise never lets it stand still


class Track:
    def __init__(self) -> None:
        self.seconds: list[float] = []
        self.values: list[float] = []
        self.step = 0.0  # s, the usual time between readings

    def add(self, seconds: float, value: float) -> None:
        if not self.seconds or seconds - self.seconds[-1] >= _SHORTEST_STEP:
            self.seconds.append(seconds)
            self.values.append(value)

    def review(self, now: float) -> None:
        """Bring the track up to date. Called before each fit, not for each reading."""
        if len(self.seconds) > 1:
            self.step = median(later - earlier for earlier, later in pairwise(self.seconds[-8:]))
        # A lost channel keeps its last readings, so that it can be told from an absent one.
        self._drop(min(bisect_left(self.seconds, now - _MEMORY), len(self) - ENOUGH_READINGS))

    def restart(self) -> None:
        self._drop(len(self))

    def lost(self, now: float) -> bool:
        return not self or now - self.seconds[-1] > max(_SILENCE, _SILENT_STEPS * self.step)

    def since(self, start: float) -> list[float]:
        return self.values[bisect_left(self.seconds, start) :]

    def _drop(self, count: int) -> None:
        if count > 0:
            del self.seconds[:count], self.values[:count]

    def __len__(self) -> int:
        return len(self.seconds)


class ProbeTrack(Track):
    """A temperature. It drops spikes, and starts afresh when the probe is moved."""

    def __init__(self) -> None:
        super().__init__()
        self.jumped = self.started_over = False
        self.noise = 0.0  # K, from the latest fit
        self._blocks: list[tuple[float, float]] = []  # mean time and value between reviews
        self._reviewed = -math.inf
        self._last = math.nan
        self._last_at = 0.0
        self._still_for = 0.0
        self._longest_still = 0.0
        self._resolution = math.inf

    def add(self, seconds: float, value: float) -> None:
        if value == self._last:
            # A gap in the record is not time spent standing still.
            self._still_for += min(seconds - self._last_at, _SILENT_STEPS * max(self.step, 1.0))
        else:
            self._longest_still = max(self._longest_still, self._still_for)
            if abs(value - self._last) < self._resolution:
                self._resolution = abs(value - self._last)
            self._last, self._still_for = value, 0.0
        self._last_at = seconds
        if len(self) > 1:
            before, suspect = self.values[-2:]
            if min(suspect - before, suspect - value) > _SPIKE or (
                max(suspect - before, suspect - value) < -_SPIKE
            ):
                del self.seconds[-1], self.values[-1]
        super().add(seconds, value)

    def review(self, now: float) -> None:
        super().review(now)
        # The newest reading waits for the next, which may show it to be a spike.
        first = bisect_left(self.seconds, self._reviewed)
        if first >= len(self) - 1:
            return
        self._reviewed = self.seconds[-1]
        block = fmean(self.seconds[first:-1]), fmean(self.values[first:-1])
        self._blocks = [*self._blocks[-2:], block]
        if len(self._blocks) == 3 and self._shows_jump(len(self) - 1 - first):
            self.jumped = True
            self.start_over()

    def start_over(self) -> None:
        """Forget the readings of a probe that was moved."""
        self.started_over = True
        self._blocks = []
        self._drop(len(self) - 1)

    def restart(self) -> None:
        super().restart()
        self.jumped = self.started_over = False

    def _shows_jump(self, readings: int) -> bool:
        """A probe on its way to rest only slows down; one that speeds up or turns was moved."""
        (t0, y0), (t1, y1), (t2, y2) = self._blocks
        at_same_speed = (y1 - y0) / (t1 - t0) * (t2 - t1)
        excess = max(y2 - y1 - max(at_same_speed, 0), min(at_same_speed, 0) - (y2 - y1))
        noise = self.noise / math.sqrt(readings) * math.hypot(2, 1.5 * (t2 - t1) / (t1 - t0))
        return excess > max(_JUMP, _FASTEST_DRIFT * (t2 - t1), 5 * noise, 2 * self._step_size)

    @property
    def _step_size(self) -> float:
        """What rounding alone can do. A track that is still too short to tell has none."""
        return self._resolution if self._longest_still else 0.0

    @property
    def fine(self) -> bool:
        return self._resolution < _FINE_RESOLUTION

    @property
    def stillness(self) -> float:
        """How long the value has not changed, against the time at which it counts as frozen."""
        by_resolution = 90.0 if self.fine else max(240.0, 2400 * self._step_size)
        patience = max(by_resolution, 10 * self._longest_still, 20 * self.step)
        return self._still_for / patience

    @property
    def flickers(self) -> bool:
        """Whether the readings show noise, as a live probe's do."""
        changes = [b - a for a, b in pairwise(self.values[-40:]) if a != b]
        return sum(a * b < 0 for a, b in pairwise(changes)) >= 4
