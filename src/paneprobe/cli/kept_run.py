"""What `measure` and `analyze` share: storing a run with --site, and showing how it ended."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass

import click

from paneprobe.cli.output import EXIT_BAD_INPUT, echo
from paneprobe.cli.result_text import show_result
from paneprobe.measurement.result import Result
from paneprobe.units import Units


@dataclass(frozen=True)
class Kept:
    """Where a run was stored. The fields are keys of the result's JSON."""

    site: str
    window_name: str
    measurement: str


def require_site_for(window: str | None, site: str | None) -> None:
    if window is not None and site is None:
        raise click.UsageError("A window belongs to a site. Add --site NAME.")


def show_run(
    result: Result,
    units: Units,
    as_json: bool,
    *,
    simulated: bool,
    kept: Kept | None,
    extra: Mapping[str, object] | None = None,
) -> None:
    """Print the result. One that the store could not take is shown, and then exits with 2."""
    from paneprobe.survey.recording import is_saved

    if simulated and not as_json:
        echo("SIMULATED: no real window was measured.")
    if kept and is_saved(result) and not as_json:
        echo(f'Saved as "{kept.window_name}" at "{kept.site}".')
    place = vars(kept) if kept else {}
    show_result(result, units, as_json, {**(extra or {}), "simulated": simulated, **place})
    if not is_saved(result):
        sys.exit(EXIT_BAD_INPUT)
