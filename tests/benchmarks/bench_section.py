"""Each shipped section as a whole command, start-up included. The target is under 5 s."""

import json
import resource
import subprocess
import sys
import time

from paneprobe.physics.reveal import arc_conductance
from paneprobe.section.examples import EXAMPLES

ARC_INSULATION = {"reveal-bare": 0.0, "reveal-insulated": 0.10}  # m


def _cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main():
    print("example            wall s  CPU s     L2D     U_f  psi glass  psi wall      f   GCI %")
    results = {}
    for name in EXAMPLES:
        command = [sys.executable, "-m", "paneprobe", "section", "--example", name, "--json"]
        started, cpu_before = time.perf_counter(), _cpu_seconds()
        result = results[name] = json.loads(subprocess.check_output(command))
        seconds, cpu = time.perf_counter() - started, _cpu_seconds() - cpu_before
        gci = result["convergence"]["gci"]
        values = [result[key] for key in ("l2d", "u_f", "psi_glass", "psi_wall")]
        values += [result["coldest"]["f_factor"], gci and 100 * gci]
        cells = (
            ("--" if value is None else f"{value:.3f}").rjust(width)
            for value, width in zip(values, (8, 8, 11, 10, 7, 8), strict=True)
        )
        print(f"{name:<18}{seconds:7.1f}{cpu:7.1f}{''.join(cells)}")

    print("\nW/m at 41 K         arcs  2-D, first 150 mm  2-D, psi")
    for name, insulation in ARC_INSULATION.items():
        (strip,) = results[name]["flows"].values()
        arcs = 41 * arc_conductance(insulation=insulation)
        print(f"{name:<18}{arcs:6.1f}{strip:19.1f}{41 * results[name]['psi_wall']:10.1f}")
