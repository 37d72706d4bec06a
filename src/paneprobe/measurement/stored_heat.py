"""Where the inner pane will come to rest, from the heat that it is still storing."""

import math
from dataclasses import dataclass

from paneprobe.measurement.lag_fit import Fit
from paneprobe.measurement.setup import WindowSpec
from paneprobe.physics.glazing import GLASS_HEAT_CAPACITY, radiation, room_convection, room_flux


@dataclass(frozen=True)
class RestingPane:
    ahead: float  # K above what T1 reads now
    t1_sd: float
    t3_sd: float  # of the room temperature that the pane feels


def pane_capacity(window: WindowSpec) -> float:
    """J/m²K."""
    return GLASS_HEAT_CAPACITY * window.glass_mm_used / 1000


def come_to_rest(
    t1: Fit, t2: Fit, t3: Fit, window: WindowSpec, walls_measured: bool
) -> RestingPane:
    """The pane at rest in a room whose air is at the centre of its thermostat's swing.

    Only the air swings: the walls, which give two thirds of the heat, stay at that centre.
    """
    height, capacity = window.height_used, pane_capacity(window)
    # Convection goes with the difference to the power 5/4, so it changes by 5/4 of its h.
    by_air = 1.25 * room_convection(t1.level, t3.level, height)
    by_walls = radiation(t1.level, t3.centre, window.emissivity)
    # Where the walls are measured, there is no need to wait for the swing to show its centre.
    walls_sd = t3.level_sd if walls_measured else t3.centre_sd
    t3_sd = (by_air * t3.level_sd + by_walls * walls_sd) / (by_air + by_walls)
    drop = t1.level - t2.level
    # A single pane stores as much from either side, and T1 − T2 hardly matters to its U.
    if window.panes == 1 or drop * (t3.level - t2.level) <= 0:
        return RestingPane(0.0, t1.level_sd, t3_sd)

    stored = capacity * t1.slope
    into_gap = room_flux(t1.level, t3.level, t3.centre, height, window.emissivity) - stored
    conductance = by_air + by_walls + max(into_gap / drop, 0.0)
    # An unknown thickness, or a middle pane that no probe sees, blurs the stored heat.
    doubt = 0.05 if window.glass_mm and window.panes == 2 else 0.15
    # A pane keeps its slope for many minutes. A slope that bends is the probe's, or the warmth
    # of the thumb that pressed it on.
    stored_sd = math.hypot(capacity * t1.slope_sd, capacity * t1.bend, doubt * stored)
    return RestingPane(
        (stored + by_air * (t3.centre - t3.level)) / conductance,
        math.hypot(t1.level_sd, stored_sd / conductance),
        t3_sd,
    )
