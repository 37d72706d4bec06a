"""Matching the probes: taking the points, keeping them, and correcting readings with them."""

from paneprobe.sensors.calibration.corrections import Corrections, corrections_from
from paneprobe.sensors.calibration.model import Calibration, Probe
from paneprobe.sensors.calibration.shelf import find_corrections

__all__ = ["Calibration", "Corrections", "Probe", "corrections_from", "find_corrections"]
