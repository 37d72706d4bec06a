from dataclasses import replace
from datetime import timedelta

import pytest

from paneprobe.measurement.findings import Severity
from paneprobe.measurement.samples import TEMPERATURES, Channel
from paneprobe.sensors.calibration import Calibration, Probe, corrections_from
from paneprobe.sensors.calibration.guide import moved_probes
from paneprobe.sensors.calibration.model import Step, fit_corrections
from tests.sensors.calibration.points import DAY, ICE, INFRARED, PROBES, TOGETHER, point

T1, T2, T3, T4 = TEMPERATURES


def calibration(*points):
    return Calibration("001", DAY, "kit", fit_corrections(points), points)


def corrections(*points, probes=PROBES, days=0):
    return corrections_from(calibration(*points), probes, DAY + timedelta(days=days))


def codes(found):
    assert all(finding.severity == Severity.INFO for finding in found.accuracy.findings)
    return [finding.code for finding in found.accuracy.findings]


def test_matching_brings_each_probe_to_the_mean():
    found = corrections(TOGETHER)
    assert [found.apply(role, 10) for role in TEMPERATURES] == pytest.approx([9.5, 10.5, 10.2, 9.8])
    assert found.apply(Channel.WIND, 3) == 3


def test_the_ice_point_sets_zero_and_keeps_the_mean_scale():
    # The mean reads 0.2 in ice and 20.0 in the jar, so the jar was at 19.8.
    found = corrections(TOGETHER, ICE)
    for warm, cold in zip(TOGETHER.series, ICE.series, strict=True):
        assert found.apply(warm.role, warm.mean) == pytest.approx(19.8)
        assert found.apply(cold.role, cold.mean) == pytest.approx(0)
    assert found.apply(T2, -10.5) == pytest.approx(-9.9)


def test_the_ir_sensor_is_set_against_the_corrected_probes():
    assert corrections(TOGETHER, INFRARED).apply(Channel.T_RADIANT, 21) == pytest.approx(20.2)
    assert corrections(TOGETHER, INFRARED, ICE).apply(Channel.T_RADIANT, 21) == pytest.approx(
        20.0, abs=0.002
    )


def test_a_correction_follows_its_device_to_another_role():
    swapped = PROBES | {T1: PROBES[T2], T2: PROBES[T1]}
    assert corrections(TOGETHER, probes=swapped).apply(T1, 10) == pytest.approx(10.5)


def test_a_fresh_calibration_narrows_the_accuracy_and_ice_helps_outdoors():
    plain, iced = corrections(TOGETHER, INFRARED), corrections(TOGETHER, INFRARED, ICE)
    assert plain.accuracy.matched and plain.accuracy.calibration == "001" and not codes(plain)
    assert max(plain.accuracy.t1, plain.accuracy.t3) <= 0.05
    assert iced.accuracy.t4 < plain.accuracy.t4 < 0.5
    assert iced.accuracy.common < plain.accuracy.common


def test_a_replaced_probe_is_not_corrected_and_is_named():
    found = corrections(TOGETHER, INFRARED, probes=PROBES | {T3: Probe("new")})
    assert (found.apply(T3, 20), found.accuracy.t3, found.accuracy.matched) == (20, 0.5, False)
    assert codes(found) == ["calibration-partial"]
    assert "T3 room air" in found.accuracy.findings[0].message


def test_ir_on_the_glass_is_matched_only_by_the_ir_check():
    probes = {T1: PROBES[Channel.T_RADIANT], T2: PROBES[T2], T3: PROBES[T3], T4: PROBES[T4]}
    assert not corrections(TOGETHER, probes=probes).accuracy.matched
    checked = corrections(TOGETHER, INFRARED, probes=probes).accuracy
    assert checked.matched and 0.05 < checked.t1 < 0.5


def test_age_widens_the_accuracy_up_to_that_of_unmatched_parts():
    fresh, old, ancient = (corrections(TOGETHER, INFRARED, days=days) for days in (89, 200, 9000))
    assert fresh.accuracy.t1 < old.accuracy.t1 < ancient.accuracy.t1 == 0.5
    assert (codes(fresh), codes(old)) == ([], ["calibration-old"])
    assert old.apply(T1, 10) == pytest.approx(9.5)


def test_a_clock_set_before_the_calibration_is_reported():
    assert codes(corrections(TOGETHER, INFRARED, days=-30)) == ["calibration-age-unknown"]


def test_only_a_probe_that_moved_against_the_others_is_reported():
    last = calibration(TOGETHER)
    assert moved_probes(calibration(TOGETHER, ICE), [last]) == []
    moved = calibration(point(Step.TOGETHER, 20.5, 19.5, 20.4, 20.2))
    (finding,) = moved_probes(moved, [last])
    assert "T3 room air has moved by -0.60 K since 2026-01-15" in finding.message
    assert moved_probes(moved, [replace(last, corrections={})]) == []
