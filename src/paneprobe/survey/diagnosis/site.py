"""A whole survey's diagnosis, window by window."""

from collections import defaultdict
from collections.abc import Mapping

from paneprobe.measurement.result import Status
from paneprobe.survey.diagnosis import summary, wording
from paneprobe.survey.diagnosis.judgement import judge, storm_gain, weightiest
from paneprobe.survey.diagnosis.peers import compare_peers
from paneprobe.survey.diagnosis.repeats import combine
from paneprobe.survey.diagnosis.typical import likely_classes
from paneprobe.survey.model import Measurement, Survey, Window
from paneprobe.survey.specs import is_stale
from paneprobe.survey.verdicts import Combined, Peers, SiteDiagnosis, Verdict, WindowDiagnosis
from paneprobe.units import Units


def diagnose(survey: Survey, units: Units = Units.SI) -> SiteDiagnosis:
    """Judge every window of a survey. `units` changes only the wording."""
    runs: dict[str, list[Measurement]] = defaultdict(list)
    for measurement in survey.measurements:
        if measurement.result is not None and not measurement.discarded:
            runs[measurement.window_id].append(measurement)
    values = {window.id: combine(window, runs[window.id]) for window in survey.windows}
    peers = compare_peers((w, value) for w in survey.windows for value in values[w.id])
    windows = tuple(
        _diagnose_window(window, tuple(runs[window.id]), values[window.id], peers, units)
        for window in survey.windows
    )
    simulated = any(run.simulated for window in windows for run in window.measurements)
    return SiteDiagnosis(
        windows, summary.headline(windows), tuple(summary.sentences(windows)), simulated
    )


def _diagnose_window(
    window: Window,
    runs: tuple[Measurement, ...],
    values: tuple[Combined, ...],
    peers: Mapping[Combined, Peers],
    units: Units,
) -> WindowDiagnosis:
    results = {run.id: run.result for run in runs if run.result}
    stale = any(is_stale(window, run) for run in runs)
    if not runs:
        words: tuple[str, tuple[str, ...], str] = ("Not measured yet.", (), "Measure it.")
        return WindowDiagnosis(window, Verdict.NOT_MEASURED, *words, needs_repeat=True)
    if not values:
        averages = [r.average_method for r in results.values() if r.status == Status.OK]
        if average := next(filter(None, reversed(averages)), None):
            words = wording.average_only(average, units)
            return WindowDiagnosis(window, Verdict.CANNOT_TELL, *words, measurements=runs)
        words = wording.no_reading(results[runs[-1].id])
        return WindowDiagnosis(
            window, Verdict.NO_READING, *words, needs_repeat=True, stale=stale, measurements=runs
        )

    judgements = [judge(window, value, peers.get(value)) for value in values]
    main = weightiest(judgements)
    classes = () if main.value.doubt else likely_classes(window, main.value)
    gain = storm_gain(values)
    evidence = list(wording.evidence(window, main, units))
    if classes and window.panes != 1:
        evidence.append(wording.glazing_class(classes))
    evidence += [
        wording.other_spot(window, other, units)
        for other in judgements
        if other is not main and not (gain and other.value.u in (gain.without, gain.with_storm))
    ]
    if gain:
        evidence.append(wording.storm_gain(gain, units))
    undecided = main.verdict == Verdict.CANNOT_TELL
    return WindowDiagnosis(
        window,
        main.verdict,
        wording.headline(window, main),
        tuple(evidence),
        wording.action(window, main, results[main.value.measurement_ids[-1]]),
        needs_action=main.verdict == Verdict.WORSE,
        needs_repeat=undecided and bool(main.reference or main.value.doubt),
        value=main.value,
        reference=main.reference,
        values=values,
        peers=main.peers,
        outlier=main.outlier,
        argon_loss=main.argon_loss,
        glazing_class=next(iter(classes), None),
        storm_gain=gain,
        stale=stale,
        measurements=runs,
    )
