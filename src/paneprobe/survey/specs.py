"""How a run's view of a window and the survey's description of it are kept in step."""

from dataclasses import replace
from typing import Any

from paneprobe.errors import InputError
from paneprobe.measurement.setup import WindowSpec
from paneprobe.survey.model import Measurement, Storm, Window

_DETAILS = ("height", "panes", "gap_mm", "glass_mm", "emissivity")
_UNKNOWN = WindowSpec()


def _known(spec: WindowSpec) -> dict[str, Any]:
    details = {name: getattr(spec, name) for name in _DETAILS}
    return {name: value for name, value in details.items() if value != getattr(_UNKNOWN, name)}


def overlay(base: WindowSpec, typed: WindowSpec) -> WindowSpec:
    """`typed`, with whatever it leaves unknown taken from `base`."""
    details = _known(base) | _known(typed)
    if typed.gap_mm is None and (details.get("panes") == 1) == bool(base.gap_mm):
        details.pop("gap_mm", None)  # it belonged to another number of panes
    return WindowSpec(**details, spot=typed.spot)


def completed(window: Window, spec: WindowSpec, through_storm: bool = False) -> Window:
    """The window, with the details that it lacks taken from a run's spec."""
    storm_gap = None
    if through_storm:
        if spec.panes == 1:
            raise InputError("A storm window counts as a pane, so give at least 2 panes.")
        window = replace(window, storm=Storm.CLEAR) if window.storm == Storm.NONE else window
        storm_gap = spec.gap_mm if spec.panes == 2 else None
        spec = replace(spec, panes=spec.panes and spec.panes - 1, gap_mm=None)
    details = _known(overlay(spec, window.spec()))
    return replace(window, storm_gap_mm=window.storm_gap_mm or storm_gap, **details)


def current_spec(window: Window, measurement: Measurement) -> WindowSpec:
    """The spec that this run would be given today."""
    return window.spec(measurement.setup.window.spot, measurement.through_storm)


def is_stale(window: Window, measurement: Measurement) -> bool:
    """True if the window's details now say something that the run was not told."""
    now, then = current_spec(window, measurement), measurement.setup.window
    return any(
        # Under 1 % is the rounding of a value that was retyped in the other units.
        abs(value - (getattr(then, name) or 0)) > 0.01 * value
        for name in _DETAILS
        if (value := getattr(now, name))
    )
