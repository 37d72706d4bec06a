import pytest
from click.testing import CliRunner

from paneprobe.cli.main import cli


def test_headless_writes_every_format_and_leaves_the_users_data_alone(paneprobe, tmp_path, home):
    outcome = paneprobe("demo", "--headless", "--out", tmp_path)
    assert outcome.exit_code == 0, outcome.output
    assert "“Bedroom”" in outcome.stdout
    suffixes = {path.suffix for path in tmp_path.rglob("*.*")}
    assert suffixes == {".html", ".pdf", ".csv", ".json", ".xml", ".idf"}
    assert list(home.iterdir()) == []


def test_it_opens_the_instrument_with_time_running_fast():
    launches = []
    assert CliRunner().invoke(cli, ["demo", "--units", "ip"], obj=launches.append).exit_code == 0
    (launch,) = launches
    assert (launch.demo, launch.choice.speed, launch.units) == (True, 20, "ip")


@pytest.mark.parametrize("arguments", [["--out", "reports"], ["--speed", "0"]])
def test_options_that_make_no_sense_are_refused(paneprobe, arguments):
    assert paneprobe("demo", *arguments).exit_code == 2
