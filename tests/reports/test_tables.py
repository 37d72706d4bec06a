"""CSV and JSON."""

import json
import math

import pytest

from paneprobe.measurement.samples import Sample
from paneprobe.reports.export import Format
from paneprobe.survey.model import Source
from paneprobe.units import Units
from tests.reports.readers import csv_rows
from tests.reports.sites import REFUSED, reading


def test_results_have_a_row_for_each_run_and_for_each_unmeasured_window(site):
    site.run(site.window("Kitchen", reading(2.0)), REFUSED)
    site.window("Attic")
    sound, refused, unmeasured = csv_rows(site.file(Format.CSV))
    assert (sound["u_n_w_m2k"], sound["u_n_uncertainty_w_m2k"]) == ("2.0", "0.1")
    assert (sound["t4_c"], sound["height_m"], sound["kit"]) == ("-5.0", "1.5", "blue-box")
    assert (refused["run"], refused["findings"], refused["u_m_w_m2k"]) == ("2", "error:sun", "")
    assert (unmeasured["status"], unmeasured["t1_c"]) == ("not-measured", "")


def test_results_in_inch_pound_units_say_so_in_the_header(site):
    site.window("Kitchen", reading(2.0))
    (row,) = csv_rows(site.file(Format.CSV, units=Units.IP))
    assert (row["u_n_btu_h_ft2_f"], row["t4_f"], row["wind_mph"]) == ("0.3522", "23.0", "4.4739")


@pytest.mark.parametrize("units", Units)
def test_calc_reads_the_results_back(site, paneprobe_json, units):
    site.window("Kitchen", reading(2.0))
    (result,) = paneprobe_json("calc", "--table", site.file(Format.CSV, units=units))
    assert result["temperatures"] == pytest.approx({"t1": 15, "t2": -3, "t3": 20, "t4": -5})
    assert result["wind"] == pytest.approx(2.0, abs=1e-4)


def test_samples_keep_their_gaps_and_ignore_a_step_of_the_wall_clock(site):
    samples = [Sample(0.0, 15.0, 0.0, wall_time=1e9), Sample(1.25, t3=20.5, wall_time=2e9)]
    site.run(site.window("Kitchen"), reading(2.0), samples=samples)
    results, folder = site.write(Format.CSV, Format.SAMPLES).paths
    first, second = csv_rows(folder / csv_rows(results)[0]["samples_file"])
    assert list(first)[:6] == ["time", "t1_c", "t2_c", "t3_c", "t4_c", "wind_m_s"]
    assert list(first.values())[:4] == ["2026-01-15T07:30:00.000+00:00", "15.0", "0.0", ""]
    assert list(second.values())[:4] == ["2026-01-15T07:30:01.250+00:00", "", "", "20.5"]


def test_analyze_reads_the_samples_back(site, paneprobe_json):
    def steady(second):
        noise = [0.02 * math.sin(second * (1.1 + channel)) for channel in range(5)]
        return Sample(second, *(a + b for a, b in zip((12, 2.5, 20, 0, 2), noise, strict=True)))

    site.run(site.window("Kitchen"), reading(2.0), samples=[steady(s) for s in range(400)])
    (log,) = site.file(Format.SAMPLES).iterdir()
    result = paneprobe_json("analyze", log, "--height", 1.2)
    assert result["u_m"] == pytest.approx(2.6434, rel=0.01)  # Eq. 7 by hand


def test_typed_readings_have_no_samples_file(site):
    site.run(site.window("Kitchen"), reading(2.0), kit=None, source=Source.TYPED)
    assert site.write(Format.SAMPLES).paths == ()


def test_json_is_versioned_and_si_whatever_the_units(site):
    site.window("Kitchen", reading(2.0))
    site.window("Porch", REFUSED)
    text = site.file(Format.JSON, units=Units.IP).read_text()
    document = json.loads(text, parse_constant=pytest.fail)
    assert (document["format"], document["version"]) == ("paneprobe-report", 1)
    assert (document["site"]["name"], document["simulated"]) == ("Elm Street", False)
    kitchen, porch = document["windows"]
    assert kitchen["measurements"][0]["result"]["uncertainty"]["u_n"] == 0.1
    assert kitchen["diagnosis"]["value"]["u"] == pytest.approx(2.0)
    assert len(kitchen["assessment"]["losses"]) == 5
    assert porch["measurements"][0]["result"]["u_m"] is None
    assert "Btu" not in text
