import gc

import pytest


@pytest.fixture(autouse=True)
def seldom_collect():
    """Screens make so many objects that the collector would take a third of the time."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    yield
    gc.set_threshold(*usual)
