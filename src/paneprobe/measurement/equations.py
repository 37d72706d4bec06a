"""From a steady state to a result. Typed, live and replayed readings all end here."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from paneprobe.measurement.budget import build_budget
from paneprobe.measurement.checks import check
from paneprobe.measurement.findings import Finding, error, errors_in, gravest_first, info, warning
from paneprobe.measurement.normalisation import to_rating
from paneprobe.measurement.result import Result, Status, Temperatures, Uncertainty
from paneprobe.measurement.samples import Channel
from paneprobe.measurement.setup import ASSUMED_HEIGHT, Setup
from paneprobe.measurement.steady import Steady
from paneprobe.physics.films import outdoor_film, room_film
from paneprobe.physics.u_factor import (
    CHAMBER_RANGE,
    paper_uncertainty,
    u_field,
    u_local,
    u_measured,
)

NO_WIND = error(
    "no-wind",
    "There is no wind reading, and the equations need one. Type the wind speed (--wind), or "
    "connect the anemometer; in a file, name its column (--map wind=COLUMN).",
)
_LEAST_GLASS_DROP = 1.5  # K; under this U_L is mostly thermometer error


def refusal(setup: Setup, findings: Iterable[Finding], status: Status = Status.REFUSED) -> Result:
    """A result with no U."""
    return Result(
        status,
        gravest_first(findings),
        rating=setup.settings.rating,
        window=setup.window,
        calibration=setup.accuracy.calibration,
    )


def u_m_of(steady: Steady, setup: Setup) -> float:
    h_h, h_c = _films(steady, setup)
    return u_measured(steady.t1, steady.t2, steady.t3, h_h, h_c)


def evaluate(steady: Steady, setup: Setup, earlier: Iterable[Finding] = ()) -> Result:
    """`earlier` are the run's own findings; an error among them refuses the result too."""
    findings = [*earlier, *setup.accuracy.findings, *check(steady, setup)]
    if steady.wind is None:
        findings.append(NO_WIND)
    temperatures = (steady.t1, steady.t2, steady.t3, steady.t4)
    readings = replace(
        refusal(setup, findings),
        temperatures=Temperatures(*temperatures),
        wind=steady.wind,
        t_radiant=steady.t_radiant,
        rh=steady.rh,
    )
    if steady.wind is None or errors_in(findings):
        return readings

    window = setup.window
    h_h, h_c = _films(steady, setup)
    u_m = u_m_of(steady, setup)
    u_f = u_field(u_m, steady.t4) if steady.direction > 0 else None
    normalised = to_rating(steady, setup)
    budget = build_budget(steady, setup, u_f, normalised)
    paper = paper_uncertainty(
        temperatures, steady.wind, window.height_used, window.emissivity, setup.settings.surface
    )
    has_gap = steady.direction * (steady.t1 - steady.t2) > _LEAST_GLASS_DROP
    result = replace(
        readings,
        status=Status.OK,
        u_m=u_m,
        u_f=u_f,
        u_n=normalised.u_n if normalised else None,
        uncertainty=Uncertainty(
            math.hypot(*(term.u_m for term in budget)),
            math.hypot(*(term.u_f or 0 for term in budget)) if u_f else None,
            math.hypot(*(term.u_n or 0 for term in budget)) if normalised else None,
        ),
        u_l=u_local(steady.t1, steady.t2, steady.t3, h_h) if has_gap else None,
        h_h=h_h,
        h_c=h_c,
        paper_uncertainty=Uncertainty(paper[0], paper[1] if u_f else None),
        budget=budget,
        normalisation=normalised.method if normalised else None,
    )
    result = _with_plate(result, steady, setup)
    findings += [*(normalised.findings if normalised else ()), *_remarks(result, steady)]
    return replace(result, findings=gravest_first(findings))


def _films(steady: Steady, setup: Setup) -> tuple[float, float]:
    window = setup.window
    return (
        room_film(steady.t1, steady.t3, window.height_used, window.emissivity),
        outdoor_film(steady.wind or 0.0, setup.settings.surface),
    )


def _with_plate(result: Result, steady: Steady, setup: Setup) -> Result:
    """U from the measured flux, which needs no film formula, and the room film it implies."""
    if steady.flux is None or steady.flux * steady.direction <= 0:
        return result
    h_room = steady.flux / (steady.t3 - steady.t1_now)
    room_drop, difference = steady.t3 - steady.t1, steady.t3 - steady.t4
    u_flux = h_room * room_drop / difference
    fraction = math.hypot(
        setup.accuracy.flux_fraction,
        math.hypot(setup.accuracy.t3, setup.accuracy.t4) / difference,
        steady.errors.get(Channel.T1, 0.0) / room_drop,
    )
    return replace(result, u_flux=u_flux, u_flux_uncertainty=u_flux * fraction, h_room_flux=h_room)


def _remarks(result: Result, steady: Steady) -> Iterator[Finding]:
    if result.u_n is None:
        yield warning(
            "radiant-doubtful",
            "The room's surfaces are so far from its air temperature that almost no heat reaches "
            "the glass, so there is no U_N. Let the room warm through, and check the IR sensor.",
        )
    elif abs(steady.surroundings - steady.t3) > 0.5:
        side = "colder" if steady.surroundings < steady.t3 else "warmer"
        yield info(
            "radiant-differs",
            f"The room's surfaces are {abs(steady.surroundings - steady.t3):.1f} K {side} than "
            "its air. U_N allows for that; U_M and U_F, as published, do not.",
        )
    if steady.flux is not None and result.u_flux is None:
        yield warning("flux-reversed", "The heat-flux plate reads backward. Turn it over.")
    if result.u_f is None:
        yield info("heat-inward", "Heat is flowing into the room. Eq. 10 is for winter, so no U_F.")
    elif not CHAMBER_RANGE[0] <= steady.t4 <= CHAMBER_RANGE[1]:
        yield info(
            "outside-chamber-range",
            "U_F's correction was fitted from 0 to 65 °F (-17.8 to 18.3 °C) outdoors, and this "
            "reading lies outside that. Use U_N.",
        )
    if result.window.height is None:
        yield info(
            "height-assumed", f"The window is taken as {ASSUMED_HEIGHT} m high. Give its height."
        )
    largest = result.budget[0]
    yield info("largest-uncertainty", f"The largest uncertainty: {largest.label}. {largest.remedy}")
