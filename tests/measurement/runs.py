"""Runs for the pipeline: simulated through the emulated kit, or from the reference logs."""

import csv
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import islice
from pathlib import Path
from random import Random

from paneprobe.launch import KitChoice
from paneprobe.measurement.pipeline import analyze
from paneprobe.measurement.samples import TEMPERATURES, Channel, Sample
from paneprobe.measurement.setup import Setup, WindowSpec
from paneprobe.sensors.assembly import open_kit
from paneprobe.sensors.calibrator import match_simulated_kit
from paneprobe_sims.scenarios import random_scenario
from paneprobe_sims.window import WindowWorld

SHARED = Path(__file__).resolve().parents[3] / "shared"


@dataclass(frozen=True)
class Run:
    samples: list[Sample]
    window: WindowSpec
    u_in_situ: float | None
    u_nfrc: float | None
    spoiled: str = ""

    @property
    def setup(self):
        return Setup(self.window)


def simulated(scenario, seed=0, seconds=600, kit=None):
    choice = KitChoice(kit=kit, seed=seed)
    with open_kit(choice, world=WindowWorld(scenario, seed), calibrated=False) as opened:
        samples = list(islice(opened.samples(), seconds + 1))
    truth = scenario.truth()
    return Run(samples, scenario.visible(), truth.u_in_situ, truth.u_nfrc)


def reference_runs():
    folder = SHARED / "reference" / "logs"
    with (folder / "truth.csv").open() as file:
        for row in csv.DictReader(file):
            window = WindowSpec(
                float(row["height_m"]),
                int(row["panes"]),
                float(row["gap_mm"]),
                float(row["glass_mm"]),
            )
            truths = [float(row[name]) if row[name] else None for name in ("u_in_situ", "u_nfrc")]
            yield Run(_log(folder / row["file"]), window, *truths, row["spoiled"])


def _log(path):
    with path.open() as file:
        _, *rows = csv.reader(file)
    start = datetime.fromisoformat(rows[0][0])
    return [
        Sample((datetime.fromisoformat(time) - start).total_seconds(), *map(float, values))
        for time, *values in rows
    ]


def on_a_real_site(seed, matched=False, infrared=True):
    """A random window's result and truth, with every error of the budget really present.

    Each is drawn so that the figure which the docs give for it is its 95 % bound.
    """
    random = Random(f"site errors {seed}")

    def off_by(bound):
        return random.gauss(0, bound / 2)

    scenario = replace(
        random_scenario(seed),
        surfaces_colder=off_by(1.0),
        room_convection_factor=1 + off_by(0.25),
        outdoor_film_factor=1 + off_by(0.25),
        wind_factor=1 + off_by(0.1),
        true_emissivity=0.84 + off_by(0.03),
    )
    offsets = {channel: off_by(0.5) for channel in (*TEMPERATURES, Channel.T_RADIANT)}
    choice = KitChoice(seed=seed)
    calibrated = match_simulated_kit(choice, offsets) if matched else False
    world = WindowWorld(scenario, seed)
    with open_kit(choice, world=world, offsets=offsets, calibrated=calibrated) as kit:
        samples = kit.samples()
        if not infrared:
            samples = (replace(sample, t_radiant=None) for sample in samples)
        return analyze(samples, Setup(scenario.visible(), accuracy=kit.accuracy)), scenario.truth()
