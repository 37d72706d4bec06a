"""Turns what happens to the devices into the findings that travel with the samples."""

from dataclasses import dataclass, replace

from paneprobe.measurement.findings import Finding, Severity
from paneprobe.measurement.samples import Channel
from paneprobe.sensors.device import Caveat, DeviceFault


@dataclass(frozen=True)
class _Incident:
    what: str  # such as "gives no readings"
    cause: str
    down: bool = False


class Incidents:
    """A result keeps the latest finding of each code, so each speaks for all devices that have
    had that fault: one probe's return must not hide that another is still away."""

    def __init__(self, names: dict[Channel, str]) -> None:
        self._names = names
        self._by_code: dict[str, dict[Channel, _Incident]] = {}
        self._changed: dict[str, None] = {}  # a set that keeps its order

    def failed(self, channel: Channel, fault: DeviceFault, *, down: bool) -> None:
        known = self._by_code.get(fault.code, {}).get(channel)
        if down and not (known and known.down):
            self._set(fault.code, channel, _Incident("gives no readings", fault.cause, down=True))
        elif known is None:
            self._set(fault.code, channel, _Incident("had a reading dropped", fault.cause))

    def rejoined(self, channel: Channel, seconds: float) -> None:
        for code, incidents in self._by_code.items():
            if (known := incidents.get(channel)) and known.down:
                what = f"failed, and was back at {seconds:.0f} s"
                self._set(code, channel, replace(known, what=what, down=False))

    def noted(self, channel: Channel, caveat: Caveat) -> None:
        if channel not in self._by_code.get(caveat.code, {}):
            self._set(caveat.code, channel, _Incident("needs a look", caveat.text))

    def news(self) -> list[Finding]:
        """A finding for each code that has changed since the last call."""
        changed, self._changed = self._changed, {}
        return [self._finding(code) for code in changed]

    def _set(self, code: str, channel: Channel, incident: _Incident) -> None:
        self._by_code.setdefault(code, {})[channel] = incident
        self._changed[code] = None

    def _finding(self, code: str) -> Finding:
        incidents = self._by_code[code]
        by_cause: dict[str, list[str]] = {}
        for channel, incident in incidents.items():
            by_cause.setdefault(incident.cause, []).append(
                f"{self._names[channel]} {incident.what}."
            )
        down = any(incident.down for incident in incidents.values())
        message = " ".join(" ".join([*events, cause]) for cause, events in by_cause.items())
        return Finding(code, Severity.WARNING if down else Severity.INFO, message)
