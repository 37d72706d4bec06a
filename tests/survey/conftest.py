import pytest

from paneprobe.survey.store import Store


@pytest.fixture
def store():
    with Store.open() as opened:
        yield opened


@pytest.fixture
def other_store(tmp_path):
    """A second kit's."""
    with Store.open(tmp_path / "other") as opened:
        yield opened
