"""Runs that are kept: the pipeline with the store behind it."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import asdict, replace
from datetime import datetime

from paneprobe.errors import InputError
from paneprobe.measurement.findings import Finding, info, warning
from paneprobe.measurement.pipeline import Pipeline, analyze
from paneprobe.measurement.readings import Readings, calculate
from paneprobe.measurement.result import Progress, Result
from paneprobe.measurement.samples import Sample
from paneprobe.measurement.setup import Setup
from paneprobe.survey.model import Measurement, Source, Window
from paneprobe.survey.specs import current_spec
from paneprobe.survey.store import Store, StoreError

NOT_SAVED = "not-saved"  # the code of the finding on a result that the store could not take
_SAMPLES_NOT_SAVED = "samples-not-saved"

# Live samples come a second apart, so each is committed. A flat-out run commits in batches.
_COMMIT_SECONDS = 0.5
_LARGEST_BATCH = 20_000


def now() -> datetime:
    """The local time, with its offset from UTC."""
    return datetime.now().astimezone()


def follow(samples: Iterable[Sample], setup: Setup, live: bool = True) -> Iterator[Progress]:
    """Run the pipeline without storing anything. The last Progress has the result."""
    pipeline, progress = Pipeline(setup), Progress()
    for sample in samples:
        progress = pipeline.feed(sample)
        if progress.result is not None:
            yield progress
            return
        if live and setup.settings.all_stretches and sample.seconds >= setup.settings.time_limit:
            break
        yield progress
    yield replace(progress, result=pipeline.finish())


def record(
    store: Store,
    measurement: Measurement,
    samples: Iterable[Sample],
    clock: Callable[[], float] = time.monotonic,
) -> Generator[Progress, None, None]:
    """Run the pipeline and store the run. The last Progress has the result, already saved.

    End `samples` to stop early with a result; a run that is abandoned stays "interrupted".
    If the disk fills, the run goes on, and a result that cannot be saved has a NOT_SAVED finding.
    """
    with store.running(measurement):
        writer = _SampleWriter(store, measurement.id, clock)
        live = measurement.source == Source.LIVE
        try:
            for progress in follow(writer.passing(samples), measurement.setup, live):
                if progress.result is not None:
                    writer.commit()
                    result = _saved(store, measurement, progress.result, writer.failure)
                    progress = replace(progress, result=result)
                elif writer.failure:
                    progress = replace(progress, findings=(*progress.findings, writer.failure))
                yield progress
        finally:
            writer.commit()


class _SampleWriter:
    """Commits samples in batches. While the disk is full it keeps one batch, and tries again."""

    def __init__(self, store: Store, measurement_id: str, clock: Callable[[], float]) -> None:
        self._store, self._id, self._clock = store, measurement_id, clock
        self._pending: deque[Sample] = deque(maxlen=_LARGEST_BATCH)
        self._committed_at = clock()
        self.failure: Finding | None = None

    def passing(self, samples: Iterable[Sample]) -> Iterator[Sample]:
        for sample in samples:
            self._pending.append(sample)
            full = len(self._pending) == _LARGEST_BATCH and not self.failure
            if full or self._clock() - self._committed_at >= _COMMIT_SECONDS:
                self.commit()
            yield sample

    def commit(self) -> None:
        if not self._pending:
            return
        try:
            self._store.add_samples(self._id, self._pending)
        except StoreError as error:
            message = f"Some raw samples of this run could not be stored. {error}"
            self.failure = info(_SAMPLES_NOT_SAVED, message)
        else:
            if len(self._pending) < _LARGEST_BATCH:  # none was pushed out meanwhile
                self.failure = None
            self._pending.clear()
        self._committed_at = self._clock()


def _saved(store: Store, measurement: Measurement, result: Result, gap: Finding | None) -> Result:
    if gap:
        result = replace(result, findings=(*result.findings, gap))
    try:
        save_result(store, measurement, result)
    except StoreError as error:
        lost = warning(NOT_SAVED, f"Note this result: it is not saved. {error}")
        return replace(result, findings=(lost, *result.findings))
    return result


def is_saved(result: Result) -> bool:
    return all(finding.code != NOT_SAVED for finding in result.findings)


def save_result(store: Store, measurement: Measurement, result: Result) -> Measurement:
    """Give a run its result. Also the way to try again after NOT_SAVED."""
    findings = tuple(finding for finding in result.findings if finding.code != NOT_SAVED)
    measurement = replace(measurement, result=replace(result, findings=findings))
    store.save_measurement(measurement)
    return measurement


def record_readings(
    store: Store, window: Window, readings: Readings, setup: Setup, through_storm: bool = False
) -> Measurement:
    """Work out typed readings and store them, as a run of one sample."""
    result = calculate(readings, setup)
    measurement = Measurement(window.id, now(), Source.TYPED, setup, None, result, through_storm)
    with store.transaction():
        store.save_measurement(measurement)
        store.add_samples(measurement.id, [Sample(0.0, **asdict(readings))])
    return measurement


def can_reanalyse(store: Store, measurement: Measurement) -> bool:
    """False if the stored result rests on samples that the store does not hold."""
    findings = measurement.result.findings if measurement.result else ()
    whole = all(finding.code != _SAMPLES_NOT_SAVED for finding in findings)
    return whole and store.sample_count(measurement.id) > 0


def reanalyse(store: Store, measurement: Measurement) -> Measurement:
    """Work a run out again from its samples and its window's present details, and save that."""
    window = store.require(Window, measurement.window_id)
    if not can_reanalyse(store, measurement):
        raise InputError("This run's raw samples were not all stored. Measure the window again.")
    setup = replace(measurement.setup, window=current_spec(window, measurement))
    samples = store.samples(measurement.id)
    if measurement.source == Source.TYPED:
        typed = asdict(next(samples))
        readings = Readings(**{name: typed[name] for name in Readings.__dataclass_fields__})
        result = calculate(readings, setup)
    else:
        result = analyze(samples, setup)
    return save_result(store, replace(measurement, setup=setup), result)


def recover(store: Store, measurement: Measurement) -> Measurement:
    """Give an interrupted run the result that its stored samples support."""
    result = analyze(store.samples(measurement.id), measurement.setup)
    note = info(
        "interrupted",
        "This run was interrupted. Its result comes from the samples that were stored until then.",
    )
    return save_result(store, measurement, replace(result, findings=(*result.findings, note)))
