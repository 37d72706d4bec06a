"""What a sample costs the pipeline, and how fast `calc` starts."""

import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from paneprobe.measurement.pipeline import Pipeline
from paneprobe.measurement.setup import Settings
from paneprobe_sims.scenario import Mishap
from paneprobe_sims.scenarios import scenario_named
from tests.glazing_table import PATH
from tests.measurement.runs import simulated

PANEPROBE = Path(sys.executable).with_name("paneprobe")
HOURS = 4


def best_of_five(*command):
    def once():
        start = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        return time.perf_counter() - start

    return min(once() for _ in range(5))


def main():
    # A fallen probe keeps the detector waiting, and fitting, for as long as it is allowed.
    scenario = replace(scenario_named("double-clear"), mishap=Mishap.INNER_PROBE_FALLS)
    run = simulated(scenario, seconds=HOURS * 3600)
    pipeline = Pipeline(replace(run.setup, settings=Settings(time_limit=1e6)))
    costs = []
    for sample in run.samples:
        start = time.perf_counter()
        progress = pipeline.feed(sample)
        costs.append(1000 * (time.perf_counter() - start))
    assert progress.result is None, "the run ended, so the later figures would mean nothing"
    print(f"ms a sample (target 2): first 5 min {fmean(costs[:300]):.2f}", end="")
    for hour in range(HOURS):
        print(f", hour {hour + 1} {fmean(costs[hour * 3600 : (hour + 1) * 3600]):.2f}", end="")

    numpy = best_of_five(sys.executable, "-c", "import numpy")
    readings = ["--t1", "12", "--t2", "2.5", "--t3", "20", "--t4", "0", "--wind", "2"]
    calc = best_of_five(PANEPROBE, "calc", *readings, "--json")
    print(f"\ncalc: {calc:.2f} s, {calc / numpy:.1f} times `import numpy` (target 3)")
    table = best_of_five(PANEPROBE, "calc", "--table", PATH, "--json")
    print(f"calc --table, 200 rows: {table:.2f} s (target 2)")
