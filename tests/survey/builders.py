"""Surveys made by hand, with results that never saw the pipeline."""

import math
from datetime import UTC, datetime

from paneprobe.measurement.findings import Finding, Severity
from paneprobe.measurement.result import BudgetTerm, Result, Status, Uncertainty
from paneprobe.measurement.samples import Sample
from paneprobe.measurement.setup import Setup, Spot
from paneprobe.survey.model import Coating, Gas, Measurement, Site, Source, Window

MORNING = datetime(2025, 1, 14, 7, 30, tzinfo=UTC)
LOW_E = {
    "height": 1.2, "panes": 2, "gap_mm": 12.7, "glass_mm": 4.0, "gas": Gas.ARGON,
    "coating": Coating.LOW_E,
}  # fmt: skip
DRAUGHT = Finding("draught", Severity.WARNING, "The air is unsteady. Close the door.")


def reading(window, u, own=0.03, shared=0.1, spot=Spot.CENTRE, storm=False, findings=(), **more):
    """A run that read `u`, with its two uncertainties as fractions of that."""
    budget = (
        BudgetTerm("probes", "Probes", u * shared, None, u * shared, True, "Match the probes."),
        BudgetTerm("settling", "Settling", u * own, None, u * own, False, "Wait longer."),
    )
    total = u * math.hypot(own, shared)
    spec = window.spec(spot, storm)
    result = Result(
        Status.OK, findings, u, u, u, Uncertainty(total, total, total), budget=budget, window=spec
    )
    details = {"started": MORNING, "result": result, "through_storm": storm} | more
    return Measurement(window.id, source=Source.LIVE, setup=Setup(spec), **details)


def steady_samples(count):
    """Double glazing that has long been settled."""
    for second in range(count):
        ripple = 0.01 * math.sin(second)
        yield Sample(float(second), 12 + ripple, 2.5 - ripple, 20 + ripple, ripple, 2 + ripple)


def fill(store, site_name="Mill Lane", window_name="Kitchen", **details):
    """Save a site with one measured window, and return the three records."""
    site = Site(site_name, address=details.pop("address", ""))
    window = Window(site.id, window_name, **LOW_E | details)
    run = reading(window, 1.4)
    store.save_site(site)
    store.save_window(window)
    store.save_measurement(run)
    store.add_samples(run.id, steady_samples(5))
    return site, window, run


def everything(store):
    """All that a store holds, to compare before and after."""
    return [
        (site, window, run, list(store.samples(run.id)) if run else None)
        for site in store.sites(discarded=True)
        for window in store.windows(site.id, discarded=True) or [None]
        for run in (window and store.measurements(window.id, discarded=True)) or [None]
    ]
