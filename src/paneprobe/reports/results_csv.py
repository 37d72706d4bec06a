"""The results as a table: a row for each run, and one for each window that has none."""

from pathlib import Path

from paneprobe.measurement.average_method import AverageMethod
from paneprobe.measurement.result import Result, Status
from paneprobe.reports.samples_csv import samples_file
from paneprobe.reports.site_report import Run, SiteReport, WindowReport
from paneprobe.reports.spreadsheet import Value, simulated_mark, write_rows
from paneprobe.units import (
    LENGTH,
    RESISTANCE,
    SPEED,
    TEMPERATURE,
    THICKNESS,
    U_FACTOR,
    Quantity,
    Units,
)

# The endings of a column's name in SI and in I-P.
_ENDINGS = {
    LENGTH: ("m", "ft"),
    THICKNESS: ("mm", "in"),
    TEMPERATURE: ("c", "f"),
    SPEED: ("m_s", "mph"),
    U_FACTOR: ("w_m2k", "btu_h_ft2_f"),
    RESISTANCE: ("m2k_w", "h_ft2_f_btu"),
}

Row = dict[str, Value]


def write_results(report: SiteReport, path: Path) -> None:
    rows = [
        _row(report, window, run) for window in report.windows for run in window.runs or (None,)
    ]
    write_rows(path, _row(report, None, None), (row.values() for row in rows))


def _row(report: SiteReport, entry: WindowReport | None, run: Run | None) -> Row:
    """Without a window or a run, their columns are there and empty."""

    def amounts(quantity: Quantity, **values: float | None) -> Row:
        ending = _ENDINGS[quantity][report.units == Units.IP]
        return {
            f"{name}_{ending}": None if si is None else round(quantity.from_si(si, report.units), 4)
            for name, si in values.items()
        }

    window, diagnosis = entry and entry.window, entry and entry.diagnosis
    measurement = run and run.measurement
    result = run.result if run else Result(Status.REFUSED)
    spec = measurement.setup.window if measurement else window and window.spec()
    value = diagnosis and diagnosis.value
    reference = diagnosis and diagnosis.reference
    average = result.average_method or AverageMethod()
    return {
        "window": window and window.name,
        "room": window and window.room,
        "site": report.site.name,
        "simulated": simulated_mark(bool(measurement and measurement.simulated)),
        "run": run and run.number,
        "started": measurement and measurement.started.isoformat(timespec="seconds"),
        "source": measurement and measurement.source,
        "spot": measurement and measurement.setup.window.spot,
        "through_storm": measurement and _yes_no(measurement.through_storm),
        "status": result.status if run else "not-measured",
        **amounts(U_FACTOR, u_n=result.u_n, u_n_uncertainty=result.uncertainty.u_n),
        **amounts(U_FACTOR, u_m=result.u_m, u_m_uncertainty=result.uncertainty.u_m),
        **amounts(U_FACTOR, u_f=result.u_f, u_f_uncertainty=result.uncertainty.u_f),
        "rating": run and result.rating,
        "verdict": diagnosis and diagnosis.verdict,
        "needs_action": diagnosis and _yes_no(diagnosis.needs_action),
        "headline": diagnosis and diagnosis.headline,
        "action": diagnosis and diagnosis.action,
        **amounts(U_FACTOR, verdict_u=value and value.u),
        **amounts(U_FACTOR, verdict_u_uncertainty=value and value.uncertainty),
        **amounts(U_FACTOR, expected_u=reference and reference.u),
        "expected_from": reference and reference.name,
        **amounts(TEMPERATURE, **vars(result.temperatures), t_radiant=result.t_radiant),
        **amounts(SPEED, wind=result.wind),
        "rh_percent": result.rh and round(result.rh, 1),
        "seconds_used": run and round(result.seconds_used, 1),
        **amounts(U_FACTOR, u_plate=result.u_flux, iso9869_u=average.u),
        **amounts(RESISTANCE, iso9869_r=average.r),
        "iso9869_met": result.average_method and _yes_no(average.meets_standard),
        "findings": " ".join(f"{finding.severity}:{finding.code}" for finding in result.findings),
        "orientation": window and window.orientation,
        "type": window and window.type,
        "frame": window and window.frame,
        **amounts(LENGTH, width=window and window.width, height=spec and spec.height),
        "panes": spec and spec.panes,
        **amounts(THICKNESS, gap=spec and spec.gap_mm, glass=spec and spec.glass_mm),
        "emissivity": spec and spec.emissivity,
        "gas": window and window.gas,
        "coating": window and window.coating,
        "storm": window and window.storm,
        **amounts(U_FACTOR, label_u=window and window.label_u, label_ug=window and window.label_ug),
        "shgc": window and window.shgc,
        "notes": window and window.notes,
        "kit": measurement and measurement.kit and measurement.kit.name,
        "calibration": result.calibration,
        "samples_file": entry and run and samples_file(entry, run),
    }


def _yes_no(flag: bool) -> str:
    return "yes" if flag else "no"
