"""Settling by prediction: the steady state that the readings so far point to."""

import math
from statistics import fmean

from paneprobe.measurement.lag_fit import Expectation, Fit, fit_lag
from paneprobe.measurement.samples import TEMPERATURES, Channel, Sample
from paneprobe.measurement.setup import PLAUSIBLE, Setup
from paneprobe.measurement.steady import RESTLESS_AIR, Steady
from paneprobe.measurement.stored_heat import come_to_rest, pane_capacity
from paneprobe.measurement.track import ProbeTrack, Track

COVERAGE = 2.0  # standard deviations to 95 %
REVIEW_EVERY = 10.0  # s between predictions

_FEWEST_READINGS = 5
_SLOWEST_LOGGER = 3600.0  # s between readings
_SHORTEST_SPAN = 30.0  # s
_JUDGE_AFTER = 75.0  # s of readings before their unrest means anything
_RESTLESS_PANE = 0.0025  # K/s; a gap shields the inner pane from gusts
_STILL_APPROACHING = 0.2  # the first part of the span, where the probes' lag hides the most
_GUST_SECONDS = 25.0  # how long the wind remembers its speed
_GUSTINESS = 0.3  # of the mean; assumed until there are readings enough to tell
_EXPECTED = {
    Channel.T1: Expectation(lag=22.0, unrest=4e-4, memory=900.0),
    Channel.T2: Expectation(lag=22.0, unrest=1.5e-3, memory=150.0),  # gusts move the outer pane
    Channel.T3: Expectation(lag=65.0, unrest=8e-4, memory=50.0, cycle=170.0),
    Channel.T4: Expectation(lag=65.0, unrest=1.5e-3, memory=150.0),
    Channel.T_RADIANT: Expectation(lag=65.0, unrest=4e-4, memory=900.0),
}


class Settler:
    """Keeps a bounded history of each channel, so a prediction costs the same at any time."""

    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self.probes = {channel: ProbeTrack() for channel in _EXPECTED}
        self.tracks = {channel: self.probes.get(channel, Track()) for channel in Channel}
        self.implausible: set[Channel] = set()
        self._inputs = [(channel, self.tracks[channel], PLAUSIBLE[channel]) for channel in Channel]

    def add(self, sample: Sample) -> None:
        for channel, track, (low, high) in self._inputs:
            value = getattr(sample, channel)
            if value is None:
                continue
            if low <= value <= high:
                track.add(sample.seconds, value)
            elif not math.isnan(value):
                self.implausible.add(channel)

    def review(self, now: float) -> None:
        for track in self.tracks.values():
            track.review(now)

    def restart(self) -> None:
        """Begin a new stretch."""
        for track in self.tracks.values():
            track.restart()

    def slowest_step(self, now: float) -> float:
        """Seconds between readings of the slowest temperature, as far as can be told yet."""
        tracks = [self.tracks[channel] for channel in TEMPERATURES]
        return max(track.step or (min(now, _SLOWEST_LOGGER) if track else 0.0) for track in tracks)

    def lost(self, now: float) -> list[Channel]:
        return [channel for channel in TEMPERATURES if self.tracks[channel].lost(now)]

    @property
    def youngest(self) -> Channel:
        """The temperature whose history starts last."""
        return max(TEMPERATURES, key=lambda channel: self.tracks[channel].seconds[:1] or [math.inf])

    def age(self, now: float) -> float:
        """For how long all four probes have been reading undisturbed."""
        return now - min(self.tracks[self.youngest].seconds[:1] or [now])

    def predict(self, now: float) -> Steady | None:
        """None while a temperature is lost or has too few readings."""
        age = self.age(now)
        if age < _SHORTEST_SPAN or not all(self._usable(channel, now) for channel in TEMPERATURES):
            return None
        span = (now - age * (1 - _STILL_APPROACHING), now)
        fits = {c: self._fit(c, span) for c in _EXPECTED if self._usable(c, now)}
        t1, t2, t3, t4 = (fits[channel] for channel in TEMPERATURES)
        if self._started_over(t1, t2, t3):
            return None
        pane = come_to_rest(t1, t2, t3, self._setup.window, Channel.T_RADIANT in fits)
        errors = {channel: COVERAGE * fit.level_sd for channel, fit in fits.items()}
        errors |= {Channel.T1: COVERAGE * pane.t1_sd, Channel.T3: COVERAGE * pane.t3_sd}
        wind, errors[Channel.WIND] = self._wind(now)
        measured = wind is not None
        radiant = fits.get(Channel.T_RADIANT)
        return Steady(
            t1.level + pane.ahead,
            t2.level,
            t3.centre,
            t4.level,
            wind if measured else self._setup.settings.wind,
            radiant.level if radiant else None,
            rh=self._mean(Channel.RH, now - age / 2),
            lux=self._mean(Channel.LUX, now - age),
            flux=self._mean(Channel.FLUX, now - age * 0.6),
            typed=False,
            wind_typed=not measured,
            t1_ahead=pane.ahead,
            outer_storage=pane_capacity(self._setup.window) * t2.slope,
            recent_wind=self._mean(Channel.WIND, span[0]) if measured else None,
            air_unrest=t3.unrest,
            disturbed=frozenset(channel for channel, probe in self.probes.items() if probe.jumped),
            errors=errors,
        )

    def _started_over(self, t1: Fit, t2: Fit, t3: Fit) -> bool:
        """A nudge too gentle to show as a jump still makes a fit restless.

        Such a probe gets one fresh start. If it is restless again, the cause is in the room.
        """
        behind_gap = abs(t1.level - t2.level) > 0.25 * abs(t3.level - t2.level)
        for channel, restless in (
            (Channel.T1, behind_gap and t1.unrest > _RESTLESS_PANE),
            (Channel.T3, t3.unrest > RESTLESS_AIR),
        ):
            probe = self.probes[channel]
            old_enough = probe.seconds[-1] - probe.seconds[0] > _JUDGE_AFTER
            if restless and old_enough and not probe.started_over:
                probe.start_over()
                return True
        return False

    def _usable(self, channel: Channel, now: float) -> bool:
        track = self.tracks[channel]
        return len(track) >= _FEWEST_READINGS and not track.lost(now)

    def _fit(self, channel: Channel, span: tuple[float, float]) -> Fit:
        probe = self.probes[channel]
        fit = fit_lag(probe.seconds, probe.values, span, _EXPECTED[channel])
        probe.noise = fit.noise
        return fit

    def _mean(self, channel: Channel, start: float) -> float | None:
        values = self.tracks[channel].since(start)
        return fmean(values) if values else None

    def _wind(self, now: float) -> tuple[float | None, float]:
        """The mean speed, and how far that of a longer run could lie from it."""
        track = self.tracks[Channel.WIND]
        # The few readings of an anemometer that has failed are worth less than a typed wind.
        if not track or (track.lost(now) and self._setup.settings.wind is not None):
            return None, 0.0
        mean = fmean(track.values)
        independent = min(len(track), 1 + len(track) * track.step / (2 * _GUST_SECONDS))
        # A short record understates the gusts; the usual gustiness makes up for it.
        variance = fmean((value - mean) ** 2 for value in track.values)
        variance += (_GUSTINESS * mean) ** 2 / independent
        return mean, COVERAGE * math.sqrt(variance / independent)
