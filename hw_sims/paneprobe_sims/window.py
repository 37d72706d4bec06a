"""A window with the probes on it, from the moment that they are placed."""

from random import Random

import psychrolib

from paneprobe.measurement.samples import TEMPERATURES, Channel
from paneprobe.measurement.setup import Spot
from paneprobe_sims.climate import Climate
from paneprobe_sims.lagging import STEP, LaggingWorld
from paneprobe_sims.scenario import Mishap, Scenario

_RUN_UP = 3600.0  # s before the probes arrive, for the glass to fall in with thermostat and sun
_RUN_UP_STEP = 10.0
_OTHER_LAGS = {
    Channel.WIND: 1.5,
    Channel.T_RADIANT: 110.0,  # a small globe; an IR sensor reads `target` and has no lag
    Channel.RH: 10.0,
    Channel.LUX: 0.0,
    Channel.FLUX: 20.0,
}
_LEWIS = 0.0165  # K/Pa: vapour pressure that moves as much heat as a kelvin does
_USUAL_RH = 35.0
_DRY_MARGIN = 4.0  # K between the glass and the dew point
_RH_IN_RAIN = 0.75
_OVERCAST_LUX = 180.0
_LUX_PER_WATT = 110.0
_SUN_ON_PROBE = 0.003  # K for each W/m²
_THUMB, _THUMB_SECONDS = 30.0, 4.0
_LOOSE, _FALLEN = 0.35, 0.9  # how much of the air a surface probe then feels

psychrolib.SetUnitSystem(psychrolib.SI)


class WindowWorld(LaggingWorld):
    """The same scenario, seed and spot always give the same morning."""

    def __init__(self, scenario: Scenario, seed: int = 0, spot: Spot = Spot.CENTRE) -> None:
        self._scenario = scenario
        self._climate = Climate(scenario, Random(f"weather {seed}"), start=-_RUN_UP)
        self._panes = scenario.panes(spot)
        self._panes.settle(scenario.conditions)

        saturated = psychrolib.GetSatVapPres(scenario.t_room)
        if scenario.rh is None:
            dry = psychrolib.GetSatVapPres(self._panes.inner_face - _DRY_MARGIN)
            self._vapour = min(saturated * _USUAL_RH / 100, dry)
        else:
            self._vapour = saturated * scenario.rh / 100
        self._pa_per_percent = saturated / 100

        for _ in range(round(_RUN_UP / _RUN_UP_STEP)):
            self._step_glass(_RUN_UP_STEP)
        in_bag = dict.fromkeys((*TEMPERATURES, Channel.T_RADIANT), scenario.t_bag)
        lags = {channel: getattr(scenario.lags, channel) for channel in TEMPERATURES}
        super().__init__(lags | _OTHER_LAGS, self._touched(0.0) | in_bag | {Channel.FLUX: 0.0})

    def target(self, channel: Channel) -> float:
        """The room's surfaces, or the sticker of that role, which lags as a probe does."""
        if channel == Channel.T_RADIANT:
            return self._climate.exposure.room_radiant
        return self.contact(channel)

    def _step_glass(self, seconds: float) -> None:
        exposure, panes = self._climate.exposure, self._panes
        self._climate.step(seconds)
        if self._scenario.rh is not None:
            excess = self._vapour - psychrolib.GetSatVapPres(panes.inner_face)
            exposure.room_latent = _LEWIS * max(0.0, excess)
        if self._scenario.mishap == Mishap.RAIN:
            vapour = _RH_IN_RAIN * psychrolib.GetSatVapPres(exposure.outdoor_air)
            deficit = psychrolib.GetSatVapPres(panes.outer_face) - vapour
            exposure.outdoor_latent = -_LEWIS * deficit
        panes.step(exposure, seconds)

    def _touched(self, seconds: float) -> dict[Channel, float]:
        self._step_glass(STEP)
        climate, panes, outside = self._climate, self._panes, self._climate.exposure.sun
        inside = outside * panes.sun_transmitted
        touched = {
            Channel.T1: panes.inner_face + _SUN_ON_PROBE * inside,
            Channel.T2: panes.outer_face + _SUN_ON_PROBE * outside,
            Channel.T3: climate.at_room_probe + _SUN_ON_PROBE * inside,
            Channel.T4: climate.at_outdoor_probe + _SUN_ON_PROBE * outside,
            Channel.WIND: climate.exposure.wind,
            Channel.T_RADIANT: climate.exposure.room_radiant,
            Channel.RH: self._vapour / self._pa_per_percent,
            Channel.LUX: _OVERCAST_LUX + _LUX_PER_WATT * inside,
            Channel.FLUX: panes.flux,
        }
        if self._scenario.mishap:
            self._spoil(touched, seconds - self._scenario.mishap_at)
        return touched

    def _spoil(self, touched: dict[Channel, float], since: float) -> None:
        def lift(probe: Channel, air: Channel, share: float) -> None:
            touched[probe] += share * (touched[air] - touched[probe])

        match self._scenario.mishap:
            case Mishap.INNER_PROBE_FALLS if since > 0:
                lift(Channel.T1, Channel.T3, _FALLEN)
            case Mishap.OUTER_PROBE_FALLS if since > 0:
                lift(Channel.T2, Channel.T4, _FALLEN)
            case Mishap.PROBE_PRESSED if since <= 0:
                lift(Channel.T1, Channel.T3, _LOOSE)
            case Mishap.PROBE_PRESSED if since <= _THUMB_SECONDS:
                touched[Channel.T1] = _THUMB
            case Mishap.SWAPPED_PROBES:
                touched[Channel.T1], touched[Channel.T2] = touched[Channel.T2], touched[Channel.T1]
            case Mishap.FROZEN_CUPS:
                touched[Channel.WIND] = 0.0
