from contextlib import ExitStack, closing

import pytest

from paneprobe_sims.wires import Wires
from tests.sensors.emulated import Wired


@pytest.fixture
def wires():
    with closing(Wires()) as wires:
        yield wires


@pytest.fixture
def wire_up(wires):
    """Wire a device to its emulator. Keywords make the emulator differ from the profile."""
    with ExitStack() as connections:

        def wire(device, **emulated):
            wired = Wired(wires, device, **emulated)
            connections.callback(wired.connection.close)
            return wired

        yield wire
