"""The uncertainty budget at 95 %: each source is carried through the equations on its own."""

import math
from collections.abc import Callable, Iterable

from paneprobe.measurement.normalisation import FILM_SWAP, Normalised
from paneprobe.measurement.result import BudgetTerm
from paneprobe.measurement.samples import TEMPERATURES, Channel
from paneprobe.measurement.setup import Setup
from paneprobe.measurement.steady import Steady
from paneprobe.physics.films import outdoor_film
from paneprobe.physics.glazing import radiation, room_convection
from paneprobe.physics.u_factor import u_field

ROOM_CONVECTION_ERROR = 0.25  # draughts, blinds and deep reveals
OUTDOOR_FILM_ERROR = 0.25  # shelter, and the sky
UNMEASURED_RADIANT_ERROR = 1.0  # K between the room's surfaces and its air
EMISSIVITY_ERROR = 0.03
_UNKNOWN_HEIGHT_ERROR = 0.15  # on convection, which goes with the height to the power ¼
_TYPED_WIND_FRACTION, _TYPED_WIND_FLOOR = 0.3, 1.0  # a judged wind, m/s
_EQ_10_ERROR = 0.18  # against the NFRC rating
_RATED_FILM_PER_EMISSIVITY = 0.1  # m²K/W that the rating's room film loses per unit emissivity
_STEP = 1e-5

Effect = tuple[float, float, float]  # on U_M, U_F and the measured resistance


def _sensitivity(steady: Steady, setup: Setup) -> Callable[..., Effect]:
    """A function from errors, by name, to their joint first-order effect."""
    window = setup.window

    def outcome(shifts: dict[str, float]) -> Effect:
        def shifted(name: str, value: float) -> float:
            return value + _STEP * shifts.get(name, 0.0)

        t1, t2, t3, t4 = (shifted(name, getattr(steady, name)) for name in TEMPERATURES)
        emissivity = shifted("emissivity", window.emissivity)
        convected = shifted("convection", 1) * room_convection(t1, t3, window.height_used)

        def flux(surfaces: float) -> float:
            return convected * (t3 - t1) + radiation(t1, surfaces, emissivity) * (surfaces - t1)

        wind = shifted("wind", steady.wind or 0.0)
        h_c = shifted("film", 1) * outdoor_film(wind, setup.settings.surface)
        u_m = 1 / (1 / h_c + (t3 - t2) / flux(shifted("surfaces", t3)))
        if steady.t_radiant is None:
            surfaces = shifted("surfaces", t3)
        else:
            surfaces = shifted("t_radiant", steady.t_radiant)
        return u_m, u_field(u_m, t4), (t1 - t2) / flux(surfaces)

    base = outcome({})

    def effect(**shifts: float) -> Effect:
        u_m, u_f, resistance = ((a - b) / _STEP for a, b in zip(outcome(shifts), base, strict=True))
        return u_m, u_f, resistance

    return effect


def settling_errors(steady: Steady, setup: Setup) -> dict[Channel, float]:
    """What each channel's statistical error does to U_M."""
    effect = _sensitivity(steady, setup)
    return {channel: abs(effect(**{channel: e})[0]) for channel, e in steady.errors.items()}


def build_budget(
    steady: Steady, setup: Setup, u_f: float | None, normalised: Normalised | None
) -> tuple[BudgetTerm, ...]:
    """The terms, largest first."""
    effect, accuracy = _sensitivity(steady, setup), setup.accuracy

    def term(
        code: str,
        label: str,
        remedy: str,
        effects: Iterable[Effect],
        shared: bool = True,
        on_u_n: float = 0.0,
    ) -> BudgetTerm:
        on_u_m, on_u_f, on_resistance = (math.hypot(*part) for part in zip(*effects, strict=True))
        u_n = abs(normalised.per_resistance) * on_resistance + on_u_n if normalised else None
        return BudgetTerm(code, label, on_u_m, on_u_f if u_f else None, u_n, shared, remedy)

    if accuracy.matched:
        for_probes = "Measure on a colder day, when T3 − T1 is larger."
    else:
        for_probes = "Match the probes side by side, or measure on a colder day."
    terms = [
        term(f"probe-{c}", f"{c.label} probe", for_probes, [effect(**{c: getattr(accuracy, c)})])
        for c in TEMPERATURES
    ]
    if accuracy.common:
        together = dict.fromkeys((*TEMPERATURES, Channel.T_RADIANT), accuracy.common)
        remedy = "Add an ice point to the calibration."
        terms.append(
            term("probe-common", "Error shared by the probes", remedy, [effect(**together)])
        )

    wind = steady.wind or 0.0
    if steady.wind_typed:
        wind_error = max(_TYPED_WIND_FLOOR, _TYPED_WIND_FRACTION * wind)
    else:
        wind_error = max(accuracy.wind_floor, accuracy.wind_fraction * wind)
    remedy = "Measure the wind close to the glass, or use U_N, which does not depend on it."
    effects = [effect(wind=wind_error), effect(film=OUTDOOR_FILM_ERROR)]
    terms.append(term("wind", "Wind and outdoor film", remedy, effects, shared=False))

    convection = math.hypot(
        ROOM_CONVECTION_ERROR, 0 if setup.window.height else _UNKNOWN_HEIGHT_ERROR
    )
    remedy = "Open blinds and stop fans; a heat-flux plate measures it directly."
    terms.append(
        term("room-convection", "Room convection", remedy, [effect(convection=convection)])
    )

    if steady.t_radiant is None:
        remedy = "Measure the room's surfaces with an IR sensor that looks into the room."
        effects = [effect(surfaces=UNMEASURED_RADIANT_ERROR)]
    else:
        # U_N uses the reading. U_M, as published, does not, and so carries the whole difference.
        remedy = "Check the IR sensor against the contact probes, and use U_N, which allows for it."
        error = accuracy.t_radiant
        effects = [effect(surfaces=abs(steady.t_radiant - steady.t3) + error, t_radiant=error)]
    terms.append(term("radiant", "Room radiant temperature", remedy, effects))

    u_n = normalised.u_n if normalised else 0.0
    remedy = "Check whether the face toward the room is coated."
    on_film = u_n**2 * _RATED_FILM_PER_EMISSIVITY * EMISSIVITY_ERROR
    effects = [effect(emissivity=EMISSIVITY_ERROR)]
    terms.append(term("emissivity", "Emissivity of the glass", remedy, effects, on_u_n=on_film))

    if steady.errors:
        effects = [effect(**{channel: error}) for channel, error in steady.errors.items()]
        remedy = "Use the careful setting, or repeat the run."
        terms.append(term("settling", "Settling and noise", remedy, effects, shared=False))

    swapped = normalised and normalised.method == FILM_SWAP
    terms.append(
        BudgetTerm(
            "normalisation",
            "Step to rating conditions",
            u_m=0.0,
            u_f=u_f * _EQ_10_ERROR if u_f else None,
            u_n=u_n * normalised.method_error if normalised else None,
            shared=True,
            remedy="Give the number of panes and the gap." if swapped else "Measure in the cold.",
        )
    )
    return tuple(sorted(terms, key=lambda one: -max(one.u_m, one.u_n or 0.0)))
