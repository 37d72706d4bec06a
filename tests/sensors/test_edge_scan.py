"""The guided scan, through the emulated MLX90614 and its real driver."""

from dataclasses import replace

import pytest
from pytest import approx

from paneprobe.launch import KitChoice
from paneprobe.sensors.edge_scan import ScanPlan, Target
from paneprobe_sims.scan import WALL_PSI
from paneprobe_sims.scenarios import scenario_named
from tests.sensors.scanning import last_state, scanned_bridge

LOW_E = KitChoice(sim="double-lowe-argon")
SCENARIO = scenario_named(LOW_E.sim)


@pytest.mark.parametrize(
    ("kit", "target", "psi"),
    [
        ("default", Target.GLASS, SCENARIO.psi),
        ("ir-sticker", Target.GLASS, SCENARIO.psi),
        ("default", Target.WALL, WALL_PSI),
    ],
)
def test_a_scan_finds_the_true_psi_with_an_uncalibrated_sensor(kit, target, psi):
    bridge = scanned_bridge(replace(LOW_E, kit=kit, probe_offset=0.5), target)
    assert bridge.scan.t_outdoor == approx(SCENARIO.t_outdoor, abs=0.7)
    assert bridge.psi_uncertainty < 0.3 * psi
    assert abs(bridge.psi - psi) < bridge.psi_uncertainty and not bridge.findings


def test_the_standoff_gives_the_planned_spot():
    assert ScanPlan(Target.GLASS, 90).standoff == approx(0.01)
    assert ScanPlan(Target.GLASS, 35).standoff == approx(0.02 / 0.63, rel=0.01)


def test_a_failed_sensor_is_named_and_gives_no_reading():
    last = last_state(replace(LOW_E, faults=("ir-error-flag",)), Target.WALL)
    assert "flags its own reading" in last.trouble
    assert last.live is None and len(last.temperatures) < 9
