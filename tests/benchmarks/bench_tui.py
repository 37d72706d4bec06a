"""Time from the command to the instrument's first screen, in a real pseudo-terminal."""

import os
import pty
import resource
import select
import statistics
import subprocess
import sys
import tempfile
import time

LIMIT = 1.5  # s
REPEATS = 5
LAUNCHES = ([], ["--sim", "double-lowe-argon"], ["demo"])


def first_screen(arguments, home):
    """Seconds until the last button is drawn, and CPU seconds until the program has quit."""
    ours, theirs = pty.openpty()
    environment = os.environ | {"PANEPROBE_HOME": home, "COLUMNS": "80", "LINES": "24"}
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    start = time.perf_counter()
    command = [sys.executable, "-m", "paneprobe", *arguments]
    with subprocess.Popen(
        command, stdin=theirs, stdout=theirs, stderr=theirs, env=environment
    ) as process:
        drawn = b""
        while b" Help " not in drawn:
            if not select.select([ours], [], [], 60)[0]:
                process.kill()
                sys.exit(f"No first screen came. The terminal shows: {drawn!r}")
            drawn += os.read(ours, 65536)
        seconds = time.perf_counter() - start
        os.write(ours, b"\x11")  # Ctrl+Q
        while process.poll() is None:
            if select.select([ours], [], [], 0.05)[0]:
                os.read(ours, 65536)
    os.close(ours)
    os.close(theirs)
    now = resource.getrusage(resource.RUSAGE_CHILDREN)
    return seconds, now.ru_utime + now.ru_stime - used.ru_utime - used.ru_stime


def main():
    print(f"{'command':<36}first screen, s  CPU, s  (medians of {REPEATS}; limit {LIMIT} s)")
    for arguments in LAUNCHES:
        with tempfile.TemporaryDirectory() as home:
            runs = [first_screen(arguments, home) for _ in range(REPEATS)]
        seconds, cpu = map(statistics.median, zip(*runs, strict=True))
        name = " ".join(["paneprobe", *arguments])
        print(f"{name:<36}{seconds:15.2f}  {cpu:6.2f}  {'met' if seconds <= LIMIT else 'MISSED'}")
