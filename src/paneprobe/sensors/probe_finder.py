"""First-time set-up: tells the 1-Wire probes apart by which one a hand warms."""

from collections import defaultdict, deque
from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from paneprobe.launch import KitChoice
from paneprobe.measurement.samples import Channel
from paneprobe.sensors.assembly import open_kit
from paneprobe.sensors.bench import Bench, KitOpener, hold
from paneprobe.sensors.profile_files import save_profile
from paneprobe.units import MISSING, TEMPERATURE, TEMPERATURE_DIFFERENCE, Units

_WARMED = 2.0  # K within the memory below; a hand gives 5 to 10
_UNTOUCHED = 0.5  # K
_MEMORY = 30.0  # s
_SEARCH_TIME = 20.0  # s; the kernel looks for new probes every 10
_PATIENCE = 180.0  # s for each probe
_BELIEVABLE = (-40.0, 60.0)


@dataclass(frozen=True)
class FoundProbe:
    id: str
    reading: float | None
    rise: float
    role: Channel | None


@dataclass(frozen=True)
class Search:
    """`message` asks for the next action or, once the search is over, says how it ended."""

    probes: tuple[FoundProbe, ...]
    message: str
    asking: Channel | None = None  # the role whose probe is to be held
    over: bool = False
    ids: Mapping[Channel, str] | None = None  # once every role has its probe
    path: Path | None = None  # of the profile that was written


class ProbeFinder:
    """Feed it every probe's reading, about once a second."""

    def __init__(self, roles: Sequence[Channel]) -> None:
        self._roles = roles
        self._assigned: dict[str, Channel] = {}
        self._recent: dict[str, deque[tuple[float, float]]] = defaultdict(deque)
        self._asked_at = self._last_enough = 0.0

    def feed(self, seconds: float, readings: Mapping[str, float | None]) -> Search:
        rises = {probe: self._rise(probe, seconds, value) for probe, value in readings.items()}
        working = [probe for probe in readings if self._recent[probe]]
        free = {probe: rises[probe] for probe in working if probe not in self._assigned}
        enough = len(free) >= len(self._waiting)
        if enough:
            self._last_enough = seconds
            self._assign(free, seconds, all_working=len(working) == len(readings))
        probes = tuple(
            FoundProbe(probe, value, rises[probe], self._assigned.get(probe))
            for probe, value in readings.items()
        )

        if not self._waiting:
            ids = {role: probe for probe, role in self._assigned.items()}
            return Search(probes, "Every role has its device.", over=True, ids=ids)
        if not enough:
            message = (
                f"The kit needs {len(self._roles)} 1-Wire probes; answering: {len(working)}. "
                "Check their three wires and the 4.7 kΩ resistor from the data wire to 3.3 V."
            )
            return Search(probes, message, over=seconds - self._last_enough >= _SEARCH_TIME)
        role = self._waiting[0]
        if seconds - self._asked_at >= _PATIENCE:
            message = "No probe warmed on its own. Let them all cool, then try again."
            return Search(probes, message, over=True)
        message = f"Close your hand round the tip of the probe for {role.label}."
        if sum(rise > _UNTOUCHED for rise in free.values()) > 1:
            message += " Several are warming: keep the others still and away from you."
        return Search(probes, message, asking=role)

    @property
    def _waiting(self) -> Sequence[Channel]:
        return self._roles[len(self._assigned) :]

    def _assign(self, free: dict[str, float], seconds: float, *, all_working: bool) -> None:
        warming = [probe for probe, rise in free.items() if rise > _UNTOUCHED]
        if self._waiting and len(warming) == 1 and free[warming[0]] >= _WARMED:
            self._assigned[warming[0]] = self._waiting[0]
            self._asked_at = seconds
            del free[warming[0]]
        if len(free) == len(self._waiting) == 1 and all_working:
            self._assigned[next(iter(free))] = self._waiting[0]

    def _rise(self, probe: str, seconds: float, value: float | None) -> float:
        recent = self._recent[probe]
        if value is not None and _BELIEVABLE[0] <= value <= _BELIEVABLE[1]:
            recent.append((seconds, value))
        while recent and recent[0][0] < seconds - _MEMORY:
            recent.popleft()
        values = [value for _, value in recent]
        # Both ends must hold for two readings, so that one spike is not taken for a hand.
        return max(0.0, min(values[-2:]) - sorted(values)[1]) if len(values) > 3 else 0.0


def set_up(choice: KitChoice, opener: KitOpener = open_kit) -> Generator[Search, None, None]:
    """Give each 1-Wire role of the chosen profile its probe, and write the kit's own profile."""
    bench = Bench(choice)
    bath = bench.bath()
    with opener(choice=choice, world=bath, calibrated=False) as kit:
        finder = ProbeFinder(list(kit.profile.probe_ids))
        for sample in kit.samples():
            search = finder.feed(sample.seconds, kit.read_probes())
            hold(bath, search.asking)
            if search.ids is not None:
                path = save_profile(kit.profile.with_probe_ids(search.ids), bench.profile_path)
                search = replace(search, path=path)
            elif cause := next((h.cause for h in kit.health() if h.code == "w1-bus"), None):
                search = replace(search, message=cause, over=True)
            yield search
            if search.over:
                return


def probe_rows(search: Search, units: Units) -> list[tuple[str, ...]]:
    """A heading and a row for each probe on the bus."""
    return [
        ("Probe", "Value", "Rise", "Role"),
        *(
            (
                probe.id,
                TEMPERATURE.show(probe.reading, units),
                TEMPERATURE_DIFFERENCE.show(probe.rise, units),
                probe.role.label if probe.role else MISSING,
            )
            for probe in search.probes
        ),
    ]
