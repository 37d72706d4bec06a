"""What every screen shares while the instrument is open."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from paneprobe.launch import KitChoice, Launch
from paneprobe.measurement.setup import Spot

if TYPE_CHECKING:
    from paneprobe.sensors.assembly import Kit
    from paneprobe.survey.store import Store


class Session:
    """The store, the kit, and the choices that carry over from one window to the next."""

    def __init__(self, launch: Launch, store: "Store") -> None:
        self.launch = launch
        self.store = store
        self.units = launch.units
        self.settings = launch.settings
        self.spot = Spot.CENTRE
        self._buses = threading.Lock()

    @property
    def simulated(self) -> bool:
        return self.launch.demo or self.launch.choice.sim is not None

    @contextmanager
    def open_kit(
        self, spot: Spot = Spot.CENTRE, choice: KitChoice | None = None, **options: Any
    ) -> Iterator["Kit"]:
        """Open the kit, once the last screen has let go of its buses. For worker threads."""
        from paneprobe.sensors.assembly import open_kit

        with self._buses, open_kit(choice or self.launch.choice, spot, **options) as kit:
            yield kit

    def wait_for_kit(self) -> None:
        with self._buses:
            pass
