"""`paneprobe calc`: typed readings."""

import click

from paneprobe.cli.options import (
    NUMBER,
    accuracy_option,
    equation_options,
    json_option,
    typed,
    units_option,
    window_options,
)
from paneprobe.cli.result_text import show_result
from paneprobe.measurement.readings import Readings, calculate
from paneprobe.measurement.setup import ProbeAccuracy, Settings, Setup, WindowSpec
from paneprobe.units import TEMPERATURE, Units


@click.command("calc")
@click.option("--t1", type=NUMBER, help="Inner glass, °C (I-P: °F).")
@click.option("--t2", type=NUMBER, help="Outer glass.")
@click.option("--t3", type=NUMBER, help="Room air.")
@click.option("--t4", type=NUMBER, help="Outdoor air.")
@click.option("--radiant", type=NUMBER, help="The room's surfaces, if measured.")
@click.option("--rh", type=NUMBER, help="Room humidity, %, if measured.")
@equation_options
@window_options
@accuracy_option
@units_option
@json_option
def command(
    t1: float | None,
    t2: float | None,
    t3: float | None,
    t4: float | None,
    radiant: float | None,
    rh: float | None,
    settings: Settings,
    spec: WindowSpec,
    accuracy: ProbeAccuracy,
    units: Units,
    as_json: bool,
) -> None:
    """Work out a U-factor from typed readings."""
    given = {"--t1": t1, "--t2": t2, "--t3": t3, "--t4": t4, "--wind": settings.wind}
    if t1 is None or t2 is None or t3 is None or t4 is None or settings.wind is None:
        missing = ", ".join(name for name, value in given.items() if value is None)
        raise click.UsageError(f"Give {missing}.")
    t1, t2, t3, t4 = (TEMPERATURE.to_si(value, units) for value in (t1, t2, t3, t4))
    readings = Readings(t1, t2, t3, t4, t_radiant=typed(TEMPERATURE, radiant), rh=rh)
    show_result(calculate(readings, Setup(spec, settings, accuracy)), units, as_json)
