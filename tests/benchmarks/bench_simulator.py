"""The thermal model against the WINDOW engine's 200 glazings, and its cost over 72 hours."""

import resource
import time

from paneprobe.measurement.samples import Channel
from paneprobe_sims.scenarios import SCENARIOS
from paneprobe_sims.window import WindowWorld
from tests.glazing_table import rows
from tests.sims.test_window import after, scenario_of

SECONDS = 72 * 3600


def main():
    errors = []
    for row in rows():
        flux = after(scenario_of(row), 300).contact(Channel.FLUX)
        errors.append(abs(flux / (row["t3_c"] - row["t4_c"]) / row["u_in_situ"] - 1))
    print(f"Steady U against {len(errors)} glazings: {max(errors):.3%} at worst")

    world = WindowWorld(SCENARIOS["triple"])
    memory, began = _peak_kb(), time.process_time()
    world.advance_to(SECONDS)
    step = (time.process_time() - began) / SECONDS * 1e6
    print(f"72 h: {step:.0f} µs of CPU a step; peak memory grew by {_peak_kb() - memory} kB")


def _peak_kb():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
