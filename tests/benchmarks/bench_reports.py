"""Time and memory to write every format for 50 and 500 windows.

Each window is a copy of one of the demo's, with its runs and their raw samples.
"""

import resource
import tempfile
import time
from dataclasses import replace
from itertools import cycle, pairwise
from pathlib import Path

from paneprobe.demo import demo_store, survey_demo_site
from paneprobe.reports.export import write_reports
from paneprobe.survey.model import new_id

LIMIT_FOR_50 = 15.0  # s


def copy_site(store, original, count):
    site = replace(original, name=f"{count} windows", id=new_id())
    with store.transaction():
        store.save_site(site)
        for number, source in zip(range(count), cycle(store.windows(original.id))):
            window = replace(source, site_id=site.id, name=f"{source.name} {number}", id=new_id())
            store.save_window(window)
            for run in store.measurements(source.id):
                copy = replace(run, window_id=window.id, id=new_id())
                store.save_measurement(copy)
                store.add_samples(copy.id, list(store.samples(run.id)))
    return site


def main():
    print("windows  seconds  CPU seconds  CPU ms a window  peak MB  longest wait for the bar, s")
    cost = {}
    with demo_store() as store, tempfile.TemporaryDirectory() as folder:
        original = survey_demo_site(store)
        for count in (50, 500):
            site = copy_site(store, original, count)
            ticks, cpu = [time.perf_counter()], time.process_time()
            write_reports(
                store,
                site.id,
                Path(folder),
                progress=lambda _, t=ticks: t.append(time.perf_counter()),
            )
            seconds, cpu = ticks[-1] - ticks[0], time.process_time() - cpu
            wait = max(later - earlier for earlier, later in pairwise(ticks))
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            each = 1000 * cpu / count
            print(f"{count:7} {seconds:8.1f} {cpu:12.1f} {each:16.0f} {peak:8.0f} {wait:28.1f}")
            cost[count] = seconds, cpu
    print(f"50 windows: {cost[50][0]:.1f} s, against a limit of {LIMIT_FOR_50:.0f} s")
    print(f"Ten times the windows take {cost[500][1] / cost[50][1]:.1f} times the CPU time")
