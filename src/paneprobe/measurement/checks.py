"""Whether a steady state is one that the method can stand on, and if not, why."""

import math
from collections.abc import Iterator
from dataclasses import replace

from paneprobe.measurement.findings import (
    Finding,
    doubts_in,
    error,
    errors_in,
    info,
    warning,
)
from paneprobe.measurement.samples import Channel
from paneprobe.measurement.setup import Setup
from paneprobe.measurement.steady import RESTLESS_AIR, Steady
from paneprobe.physics.films import outdoor_film
from paneprobe.physics.glazing import room_flux
from paneprobe.physics.moisture import safe_humidity

PROBE_FELL = "probe-fell"

_LEAST_DIFFERENCE, _GOOD_DIFFERENCE = 5.0, 10.0  # K between the room and outdoors
_LEAST_ROOM_DROP = 0.04  # of that difference; the best triple glazing shows 0.07
_NOISE_FLIP = 0.05  # K by which averaged faces of a single pane can be the wrong way round
_SKY_COOLING = 5.0  # K by which a clear sky can hold the outer face below the air
_SKY_LOSS = 30.0  # W/m² that it can take unseen
_LEAKIEST_SINGLE, _LEAKIEST_DOUBLE = 7.0, 3.3  # W/m²K
_DEAD_CALM = 0.05  # m/s
_HOTTEST_ROOM = 42.0  # °C; outdoors may be 10 K more
_SUN_LUX = 8000.0
_SUN_GAIN = 50.0  # W/m²
_WARM_SURFACES, _COLD_SURFACES = 1.5, 5.0  # K from the air
_MIST_MARGIN = 0.5  # K
_DAMP_ROOM = 60.0  # %


def check(steady: Steady, setup: Setup) -> list[Finding]:
    """The first cause that explains a bad reading, without the symptoms that follow from it."""
    findings = list(_surroundings(steady))
    if errors_in(findings):
        return findings
    findings += _ordering(steady, setup)
    if all(doubt.code == "small-difference" for doubt in doubts_in(findings)):
        findings += _balance(steady, setup)
    return findings


def heat_flows(steady: Steady, setup: Setup) -> tuple[float, float]:
    """W/m² in from the room, and out (with what the outer pane stores) as the wind suggests."""
    window = setup.window
    inward = room_flux(
        steady.t1, steady.t3, steady.surroundings, window.height_used, window.emissivity
    )
    return inward, _h_c(steady, setup) * (steady.t2 - steady.t4) + steady.outer_storage


def _h_c(steady: Steady, setup: Setup) -> float:
    return outdoor_film(steady.recent_wind or steady.wind or 0.0, setup.settings.surface)


def _surroundings(steady: Steady) -> Iterator[Finding]:
    difference = abs(steady.t3 - steady.t4)
    apart = f"The room and outdoors differ by only {difference:.1f} K ({difference * 1.8:.0f} °F)"
    if difference < _LEAST_DIFFERENCE:
        yield error(
            "small-difference",
            f"{apart}, too little to measure. Come back on a colder morning, or warm the room.",
        )
    elif difference < _GOOD_DIFFERENCE:
        yield warning(
            "small-difference",
            f"{apart}, so small probe errors count heavily. Repeat at 10 K (18 °F) or more.",
        )
    if max(steady.t3, steady.t4 - 10) > _HOTTEST_ROOM:
        yield warning(
            "too-hot",
            f"The air reads {max(steady.t3, steady.t4):.0f} °C. If the readings are in °F, say so "
            "(--units ip).",
        )
    if steady.lux is not None and steady.lux > _SUN_LUX:
        yield error(
            "sun", f"Sun is on the window ({steady.lux:.0f} lux). Measure it when it is in shade."
        )

    warmer = steady.surroundings - steady.t3
    restless = steady.air_unrest > RESTLESS_AIR
    if restless or warmer * steady.direction > _WARM_SURFACES:
        yield (error if restless else warning)(
            "heat-source",
            "The air by the window is restless, or a surface near it is hot: a radiator, register "
            "or fan is at work. Turn it off, wait until it is cold, and repeat.",
        )
    elif abs(warmer) > _COLD_SURFACES:
        yield warning(
            "radiant-doubtful",
            f"The room's surfaces read {abs(warmer):.1f} K from its air. Aim the IR sensor at an "
            "inner wall, away from glass, and let a room that was cold warm through.",
        )
    yield from _mist(steady)


def _mist(steady: Steady) -> Iterator[Finding]:
    mists_at = safe_humidity(steady.t1_now - _MIST_MARGIN, steady.t3)
    if steady.rh is not None and steady.rh > mists_at:
        yield warning(
            "wet-glass",
            "The inner glass is at the room's dew point, and mist warms it. Air the room, wipe "
            "the glass dry and repeat.",
        )
    elif steady.rh is None and mists_at < _DAMP_ROOM:
        yield info(
            "may-mist",
            f"The inner glass is cold enough to mist at {mists_at:.0f} % humidity. If it is wet, "
            "the reading is too low: air the room, wipe the glass and repeat.",
        )


def _ordering(steady: Steady, setup: Setup) -> Iterator[Finding]:
    """Heat must run downhill: T3, T1, T2, T4, or the other way round in summer."""
    sign, difference = steady.direction, abs(steady.t3 - steady.t4)
    room_drop = sign * (steady.t3 - steady.t1_now)
    glass_drop = sign * (steady.t1_now - steady.t2)
    outer_drop = sign * (steady.t2 - steady.t4)
    thermometers = math.hypot(setup.accuracy.t1, setup.accuracy.t2)
    flipped = "The glass is warmer on its cold side than on its warm side"
    swap_back = "Check that T1 and T3 are indoors and T2 and T4 outdoors."

    if glass_drop < -max(2 * thermometers, 1.0):
        yield error("swapped-probes", f"{flipped}: probes are swapped. {swap_back}")
    elif abs(room_drop) < _LEAST_ROOM_DROP * difference and not _plainly_sunlit(steady, setup):
        yield error(
            PROBE_FELL,
            "T1 reads the room air, not the glass: the probe has come off, or sun or a heater is "
            "warming the glass. Press it back on, and shade the window.",
        )
    elif room_drop < 0 and _balances_with_t1_and_t3_swapped(steady, setup):
        yield error(
            "swapped-probes", "T1 reads like the room air and T3 like the glass. Swap them back."
        )
    elif not steady.ordered or room_drop < _LEAST_ROOM_DROP * difference:
        yield error(
            "impossible-order" if steady.typed or sign < 0 else "sun",
            "The glass is not between the room and outdoor temperatures as a window's is: sun or "
            f"a heater is warming it, or the readings are mixed up. Measure in shade. {swap_back}",
        )
    elif outer_drop < -_SKY_COOLING - (sign < 0) * _SKY_COOLING:
        yield error(
            "impossible-order",
            "T2 is further beyond the outdoor air than a clear sky can explain. Check that T2 is "
            "on the glass and that T4 is in the shade, clear of the wall.",
        )
    elif glass_drop < -(thermometers if steady.typed else _NOISE_FLIP):
        yield warning(
            "swapped-probes", f"{flipped}: T1 and T2 are swapped, or need matching. {swap_back}"
        )
    elif Channel.T2 in steady.disturbed and abs(outer_drop) < 0.15 * room_drop:
        yield warning(
            PROBE_FELL,
            "T2 jumped and now reads the outdoor air: the probe may have come off. Press it back "
            "on and repeat.",
        )
    elif sign < 0 and steady.t3 < 10:
        yield warning("swapped-probes", f"The room reads colder than outdoors. {swap_back}")


def _balances_with_t1_and_t3_swapped(steady: Steady, setup: Setup) -> bool:
    inward, outward = heat_flows(replace(steady, t1=steady.t3, t3=steady.t1_now), setup)
    return not steady.typed and abs(outward - inward) < 0.25 * abs(inward)


def _plainly_sunlit(steady: Steady, setup: Setup) -> bool:
    """T1 never jumped, and more heat leaves the glass than such a window could conduct."""
    if steady.typed or Channel.T1 in steady.disturbed:
        return False
    leakiest = _LEAKIEST_DOUBLE if (setup.window.panes or 1) > 1 else _LEAKIEST_SINGLE
    return heat_flows(steady, setup)[1] > leakiest * abs(steady.t3 - steady.t4)


def _balance(steady: Steady, setup: Setup) -> Iterator[Finding]:
    """What leaves the glass, less what enters it, is what it absorbs."""
    if steady.wind is None:
        return
    inward, outward = heat_flows(steady, setup)
    absorbed = outward - inward
    from_probes = _h_c(steady, setup) * math.hypot(setup.accuracy.t2, setup.accuracy.t4)
    # An average has shed the probes' noise, and a judged wind is rougher than a measured one.
    tolerance = math.hypot(
        20.0,
        inward * (0.4 if steady.wind_typed else 0.15),
        from_probes * (1.0 if steady.typed else 0.6),
    )
    more = f"The glass gives off {absorbed:.0f} W/m² more than the room supplies"
    less = f"The wind carries off {-absorbed:.0f} W/m² less than the room supplies"

    gaining = absorbed > max(_SUN_GAIN, 1.5 * tolerance)
    if gaining and Channel.T1 in steady.disturbed:
        yield error(
            PROBE_FELL,
            f"{more} since T1 jumped: the probe has come off, or the sun has come out. Press it "
            "back on, and shade the window.",
        )
    elif gaining and steady.lux is None:
        message = f"{more}: sun is on it, or a heater below. Measure in shade, with the heater off."
        yield warning("sun", message) if steady.wind_typed else error("sun", message)
    elif absorbed > tolerance:
        yield warning(
            "heat-balance",
            f"{more}. Look for sun, a heater below or a loose probe, and check the wind.",
        )
    elif absorbed < -tolerance and steady.wind < _DEAD_CALM and not steady.wind_typed:
        yield warning(
            "wind-stuck",
            f"{less}, and the anemometer reads dead calm. Free its cups, or type the wind.",
        )
    elif absorbed < -tolerance - _SKY_LOSS:
        yield warning(
            "wet-glass" if steady.t2 < steady.t4 < steady.t3 else "heat-balance",
            f"{less}. The outer face may be wet, T2 loose, or the wind misread. Dry the glass, "
            "press the probe on and repeat.",
        )
    elif steady.t2 < steady.t4 < steady.t3:
        yield info(
            "cold-sky",
            "The outer face is colder than the air: a clear sky does that, and so does wet glass.",
        )
