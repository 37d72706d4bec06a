"""Each run's raw samples, as a CSV file that `paneprobe analyze` reads back."""

from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from itertools import count
from pathlib import Path

from paneprobe.files import atomic_path, safe_stem
from paneprobe.measurement.samples import Channel, Sample
from paneprobe.reports.site_report import Run, SiteReport, WindowReport
from paneprobe.reports.spreadsheet import Value, simulated_mark, write_rows
from paneprobe.survey.model import Measurement, Source
from paneprobe.survey.store import Store

_ROWS_TO_A_STEP = 1000  # of the progress bar
_HEADER = ("time", *(channel.column for channel in Channel), "events", "simulated")


def samples_file(window: WindowReport, run: Run) -> str | None:
    """Typed readings have no file: the results hold all that was typed."""
    if run.measurement.source == Source.TYPED:
        return None
    return f"{safe_stem(window.window.name, 'window')}-{safe_stem(run.measurement.id)[:8]}.csv"


def write_samples(
    report: SiteReport, store: Store, folder: Path, progress: Callable[[float], None]
) -> None:
    total = sum(store.sample_count(run.measurement.id) for run in report.runs)
    done = count(1)

    def samples_of(measurement: Measurement) -> Iterator[Sample]:
        for sample in store.samples(measurement.id):
            yield sample
            if (number := next(done)) % _ROWS_TO_A_STEP == 0:
                progress(number / total)

    for window in report.windows:
        for run in window.runs:
            if name := samples_file(window, run):
                with atomic_path(folder / name) as path:
                    write_rows(path, _HEADER, _rows(run.measurement, samples_of(run.measurement)))


def _rows(measurement: Measurement, samples: Iterable[Sample]) -> Iterator[list[Value]]:
    mark, channels = simulated_mark(measurement.simulated), tuple(Channel)
    for sample in samples:
        # Counted from the start, so that a step of the wall clock leaves no jump in the file.
        time = measurement.started + timedelta(seconds=round(sample.seconds, 3))
        events = " ".join(event.code for event in sample.events) or None
        yield [time.isoformat(timespec="milliseconds"), *map(sample.value, channels), events, mark]
