"""The steady state that the equations and the checks work on, whether typed or settled."""

from dataclasses import dataclass, field

from paneprobe.measurement.samples import Channel

RESTLESS_AIR = 0.006  # K/s; a thermostat and ordinary eddies give under half of this


@dataclass(frozen=True)
class Steady:
    """Temperatures in °C and wind in m/s. The later fields are what only a run can tell."""

    t1: float
    t2: float
    t3: float
    t4: float
    wind: float | None
    t_radiant: float | None = None
    rh: float | None = None
    lux: float | None = None
    flux: float | None = None  # W/m², as the plate read it

    typed: bool = True
    wind_typed: bool = True
    t1_ahead: float = 0.0  # K by which t1, where the pane will rest, is above what it reads now
    outer_storage: float = 0.0  # W/m² going into warming the outer pane
    recent_wind: float | None = None  # over the same span as that warming
    air_unrest: float = 0.0  # K/s, how much the room air jumps about
    disturbed: frozenset[Channel] = frozenset()  # probes that jumped during the run
    # What more time would shrink, at 95 %, in each channel's unit.
    errors: dict[Channel, float] = field(default_factory=dict)

    @property
    def t1_now(self) -> float:
        return self.t1 - self.t1_ahead

    @property
    def surroundings(self) -> float:
        """The room's radiant temperature: as measured, or else that of its air."""
        return self.t3 if self.t_radiant is None else self.t_radiant

    @property
    def direction(self) -> float:
        """1 for heat flowing outward, -1 for inward."""
        return 1.0 if self.t3 >= self.t4 else -1.0

    @property
    def ordered(self) -> bool:
        """Whether the room air is on the warm side of both faces, as the equations need."""
        return min(self.direction * (self.t3 - face) for face in (self.t1, self.t2)) > 0.01
