import json
import shutil
from datetime import timedelta
from pathlib import Path

import pytest

from paneprobe.errors import PaneprobeError
from paneprobe.measurement.samples import Channel
from paneprobe.sensors.calibration import Probe, find_corrections
from paneprobe.sensors.calibration.model import Step
from paneprobe.sensors.calibration.shelf import Shelf
from tests.sensors.calibration.points import DAY, ICE, INFRARED, PROBES, TOGETHER, point

VERSION_1 = Path(__file__).parents[2] / "data" / "calibration-v1.json"
ALL = (TOGETHER, INFRARED, ICE)


@pytest.fixture
def shelf():
    return Shelf.of(simulated=False)


def accuracy(probes=PROBES, simulated=False):
    return find_corrections(probes, simulated=simulated, now=DAY).accuracy


def test_without_a_calibration_the_accuracy_is_wide_and_says_why():
    assert (accuracy().t1, accuracy().matched) == (0.5, False)
    assert [finding.code for finding in accuracy().findings] == ["calibration-missing"]


def test_a_calibration_comes_back_with_its_raw_points(shelf):
    saved = shelf.add("kit", ALL, DAY)
    assert shelf.read() == ([saved], [])
    assert saved.points == ALL and saved.id.startswith("001-2026-01-15")


def test_a_version_1_file_opens_whole(shelf):
    shelf.folder.mkdir()
    shutil.copy(VERSION_1, shelf.folder)
    (calibration,), problems = shelf.read()
    assert (calibration.points, calibration.taken, problems) == (ALL, DAY, [])
    found = find_corrections(PROBES, simulated=False, now=DAY)
    assert found.apply(Channel.T1, 0.7) == pytest.approx(0)


def test_a_new_calibration_wins_even_if_the_clock_went_back_and_the_old_one_stays(shelf):
    first = shelf.path_of(shelf.add("kit", ALL, DAY))
    content = first.read_bytes()
    second = shelf.add("kit", ALL, DAY - timedelta(days=3))
    assert accuracy().calibration == second.id
    assert first.read_bytes() == content


def test_a_calibration_of_other_devices_is_not_used(shelf):
    shelf.add("kit", ALL, DAY)
    others = {role: Probe(f"other {role}") for role in PROBES} | {Channel.T4: PROBES[Channel.T4]}
    assert accuracy(others).calibration is None


def test_a_newer_one_without_t3_does_not_displace_a_whole_one(shelf):
    whole = shelf.add("kit", ALL, DAY)
    shelf.add("kit", [point(Step.TOGETHER, 20, 20.1)], DAY)
    assert accuracy().calibration == whole.id


def test_simulated_calibrations_never_correct_real_devices():
    Shelf.of(simulated=True).add("kit", ALL, DAY)
    assert accuracy(simulated=True).matched and not accuracy().matched


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: "",
        lambda text: text[: len(text) // 2],
        lambda text: "\0" * 100,
        lambda text: "[]",
        lambda text: text.replace('"points"', '"spots"'),
        lambda text: text.replace('"offset": -0.5', '"offset": NaN'),
        lambda text: text.replace('"offset": -0.5', '"offset": 500'),
        lambda text: text.replace("+00:00", ""),
        lambda text: text.replace('"probe a": {', '"probe z": {'),
    ],
)
def test_a_damaged_file_is_reported_and_the_one_before_is_used(shelf, damage):
    sound = shelf.add("kit", ALL, DAY)
    path = shelf.path_of(shelf.add("kit", (TOGETHER, INFRARED), DAY))
    path.write_text(damage(path.read_text()))
    (finding,) = accuracy().findings
    assert accuracy().calibration == sound.id
    assert f"{path.name} is damaged" in finding.message


def test_a_file_from_a_newer_release_is_passed_over_with_that_reason(shelf):
    path = shelf.path_of(shelf.add("kit", ALL, DAY))
    path.write_text(json.dumps(json.loads(path.read_text()) | {"version": 2}))
    assert "newer paneprobe" in accuracy().findings[-1].message
    assert not accuracy().matched


def test_a_folder_that_cannot_be_made_is_a_clear_error(shelf):
    shelf.folder.write_text("in the way")
    assert not accuracy().matched
    with pytest.raises(PaneprobeError, match="Cannot write"):
        shelf.add("kit", ALL, DAY)
