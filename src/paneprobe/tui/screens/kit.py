"""The way to the screens that look after the kit."""

from typing import ClassVar

from textual.app import ComposeResult

from paneprobe.tui.page import Keys, Page, key
from paneprobe.tui.widgets.rows import Rows


class KitScreen(Page):
    HELP = (
        "With a new kit, set it up, check it, then match the probes.\n"
        "Matching matters: 0.2 K between the room air probe and the inner glass probe moves the "
        "U-factor by about 5 %."
    )
    BINDINGS: ClassVar[Keys] = [key("enter", "open", "Open")]

    def __init__(self) -> None:
        super().__init__("paneprobe", "Kit")
        self._rows = Rows()

    def body(self) -> ComposeResult:
        yield self._rows

    def redraw(self) -> None:
        self._rows.show(
            ("Task", "When"),
            [
                ("Check the sensors", "Each morning, or after a fault"),
                ("Match the probes", "Before a survey; narrows every result"),
                ("Set up the kit", "Once, and after changing a probe"),
            ],
        )

    def action_open(self) -> None:
        from paneprobe.tui.screens.calibrate import CalibrateScreen
        from paneprobe.tui.screens.doctor import DoctorScreen
        from paneprobe.tui.screens.setup import SetupScreen

        screens: list[type[Page]] = [DoctorScreen, CalibrateScreen, SetupScreen]
        self.app.push_screen(screens[self._rows.index]())
