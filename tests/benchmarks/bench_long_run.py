"""Memory over a simulated 72 h run: `paneprobe measure` with every sensor, stored as it goes."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from paneprobe.survey.store import DATABASE_NAME, Store

HOURS = 72
LIMIT_MB = 150
COMMAND = f"measure --sim double-lowe-argon --kit full --hours {HOURS} --site Long --json"


def peak_mb(process):
    """None once the process has ended."""
    for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
        if line.startswith("VmHWM"):
            return int(line.split()[1]) / 1024
    return None


def hours_stored(store):
    windows = (window for site in store.sites() for window in store.windows(site.id))
    runs = (run for window in windows for run in store.measurements(window.id))
    return sum(store.sample_count(run.id) for run in runs) / 3600


def main():
    with tempfile.TemporaryDirectory() as name, Store.open(Path(name)) as store:
        output = Path(name) / "result.json"
        with output.open("w") as stdout:
            command = [sys.executable, "-m", "paneprobe", *COMMAND.split()]
            environment = os.environ | {"PANEPROBE_HOME": name}
            process = subprocess.Popen(command, stdout=stdout, env=environment)
        marks = [1, 6, 12, 24, 48, 70]
        while megabytes := peak_mb(process):
            if marks and hours_stored(store) >= marks[0]:
                print(f"after {marks.pop(0):2} h: peak {megabytes:.1f} MB", flush=True)
            time.sleep(0.2)
        _, _, usage = os.wait4(process.pid, 0)
        result = json.loads(output.read_text())
        print(f"at the end: peak {usage.ru_maxrss / 1024:.1f} MB (limit {LIMIT_MB} MB)")
        size = (store.folder / DATABASE_NAME).stat().st_size / 1e6
        print(f"{hours_stored(store):.1f} h of samples stored in {size:.0f} MB")
        print(f"status {result['status']}; {usage.ru_utime + usage.ru_stime:.0f} s CPU")
