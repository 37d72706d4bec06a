"""Every window's reading beside its label, with error bars."""

from paneprobe.reports.charts import Axis, error_bar, strip_scale
from paneprobe.reports.content import Block, Cell, Column, Section, Table, Text, aside
from paneprobe.reports.pages.words import name_cell, u_value, verdict_colour
from paneprobe.reports.site_report import SiteReport, WindowReport
from paneprobe.survey.verdicts import WindowDiagnosis
from paneprobe.units import MISSING, U_FACTOR, Units

_KEY = (
    "The dot is the reading and its bar the 95 % interval. The diamond is the label; a ring is "
    "the typical value for that kind of window, where no label applies. A corner reading is set "
    "against the whole window, and a centre reading against the glazing alone. Like windows share "
    "most of their error, so one can stand out from the others even though their bars overlap."
)


def comparison(report: SiteReport) -> Section:
    units = report.units
    extents = [u for entry in report.windows for u in _extents(entry.diagnosis)]
    axis = Axis.covering(U_FACTOR.from_si(u, units) for u in [0.0, *extents])
    columns = (
        Column("Window", 24),
        Column("Measured", 14, numeric=True),
        Column("Rated", 9, numeric=True),
        Column(strip_scale(axis) if extents else "", 37),
        Column("Verdict", 16),
    )
    table = Table(columns, tuple(_row(entry, axis, units) for entry in report.windows))
    blocks: tuple[Block, ...] = (table, aside(_KEY)) if extents else (table,)
    subtitle = f"U-factor at rating conditions (U_N), in {U_FACTOR.unit(units)}. Lower is better."
    return Section("comparison", "Measured against rated", subtitle, blocks)


def _extents(diagnosis: WindowDiagnosis) -> list[float]:
    value, reference = diagnosis.value, diagnosis.reference
    if value is None:
        return []
    # One very uncertain reading must not squeeze all the others to the left.
    return [value.u + min(value.uncertainty, value.u / 2), reference.u if reference else 0.0]


def _row(entry: WindowReport, axis: Axis, units: Units) -> tuple[Cell, ...]:
    diagnosis = entry.diagnosis
    value, reference, colour = diagnosis.value, diagnosis.reference, verdict_colour(diagnosis)
    verdict = (
        Text(diagnosis.verdict.label, colour, bold=True),
        aside("needs action" if diagnosis.needs_action else ""),
    )
    if value is None:
        return name_cell(entry), MISSING, MISSING, "", verdict
    where = f"{value.spot}, with storm" if value.through_storm else value.spot.value
    measured = (
        Text(u_value(value.u, value.uncertainty, units)),
        aside(f"{where}, doubtful" if value.doubt else where),
    )
    rated: Cell = MISSING
    if reference:
        kind = "label" if reference.from_label else "typical"
        rated = (Text(U_FACTOR.number(reference.u, units)), aside(kind))
    strip = error_bar(
        axis,
        U_FACTOR.from_si(value.u, units),
        U_FACTOR.from_si(value.uncertainty, units),
        colour,
        U_FACTOR.from_si(reference.u, units) if reference else None,
        typical=reference is not None and not reference.from_label,
    )
    return name_cell(entry), measured, rated, strip, verdict
