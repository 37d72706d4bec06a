import pytest

from paneprobe.survey.store import Store
from tests.reports.sites import Surveyor


@pytest.fixture
def store():
    with Store.open() as store:
        yield store


@pytest.fixture
def site(store, tmp_path):
    return Surveyor(store, tmp_path / "out")
