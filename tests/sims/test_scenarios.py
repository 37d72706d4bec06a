import pytest

from paneprobe.errors import InputError
from paneprobe.measurement.samples import Channel
from paneprobe.measurement.setup import Spot, WindowSpec
from paneprobe.physics.moisture import dew_point
from paneprobe_sims.bath import BathWorld
from paneprobe_sims.scenarios import SOUND, random_scenario, scenario_named
from paneprobe_sims.window import WindowWorld


def rated(name):
    return scenario_named(name).truth().u_nfrc


@pytest.mark.parametrize(
    ("name", "handbook"),
    [
        ("single", 5.9),
        ("single-storm", 2.8),
        ("double-clear", 2.7),
        ("double-lowe-argon", 1.4),
        ("triple", 0.7),
    ],
)
def test_each_glazing_rates_as_its_kind_does(name, handbook):
    assert rated(name) == pytest.approx(handbook, rel=0.04)


def test_lost_argon_raises_u_and_cannot_be_seen():
    assert 1.17 < rated("double-lowe-argon-lost") / rated("double-lowe-argon") < 1.20
    for name in ("double-lowe-argon", "double-lowe-argon-lost"):
        seen = scenario_named(name).visible(Spot.CORNER)
        assert seen == WindowSpec(1.2, 2, 12.7, 4, 0.84, Spot.CORNER)


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(InputError, match=r"'tripple'.*double-lowe-argon.*triple"):
        scenario_named("tripple")


def test_random_scenarios_are_seeded_and_span_common_glazings():
    drawn = [random_scenario(seed) for seed in range(100)]
    assert drawn[7] == random_scenario(7)
    assert {scenario.visible().panes for scenario in drawn} == {1, 2, 3}
    values = [scenario.truth().u_nfrc for scenario in drawn]
    assert 0.6 < min(values) < 0.9 and 5.5 < max(values) < 6.1


def test_sound_windows_stay_dry():
    for scenario in (*SOUND, *map(random_scenario, range(20))):
        world = WindowWorld(scenario, spot=Spot.CORNER)
        world.advance_to(300)
        dew = dew_point(scenario.t_room, world.contact(Channel.RH))
        assert world.contact(Channel.T1) > dew + 2, scenario.name


def test_probes_in_a_bath_reach_the_water_unless_they_are_apart():
    bath = BathWorld(19, drift=0, apart={Channel.T4: 25})
    bath.advance_to(300)
    felt = [bath.contact(channel) for channel in (Channel.T1, Channel.T3, Channel.T4)]
    assert felt == pytest.approx([19, 19, 25], abs=0.001)
    assert bath.target(Channel.T_RADIANT) == 19
