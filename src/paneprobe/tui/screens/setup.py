"""First-time set-up: choose the kind of kit, then tell its 1-Wire probes apart."""

from dataclasses import replace
from typing import ClassVar

from textual.app import ComposeResult
from textual.content import Content

from paneprobe.errors import InputError
from paneprobe.measurement.samples import Channel
from paneprobe.sensors.probe_finder import Search, probe_rows, set_up
from paneprobe.sensors.profile_files import load_profile, own_profile_path, shipped_kits
from paneprobe.tui.page import Keys, Page, key
from paneprobe.tui.screens.bench_page import BenchPage
from paneprobe.tui.widgets.rows import Rows
from paneprobe.tui.widgets.text import BAD, Text

_EXTRAS = (Channel.RH, Channel.LUX, Channel.FLUX)


class SetupScreen(Page):
    HELP = (
        "Choose the profile that is nearest to your kit. Set-up copies it, with the ids of your "
        "1-Wire probes, to kit.toml in the data folder. The profile that was there is kept.\n"
        "For other pins, addresses or baud rates, edit that file afterwards."
    )
    BINDINGS: ClassVar[Keys] = [key("enter", "find", "Choose", "Find this kit's 1-Wire probes")]

    def __init__(self) -> None:
        super().__init__("Kit", "Set up")
        self._kits: list[str | None] = []
        self._rows = Rows()

    def body(self) -> ComposeResult:
        yield Text("Which kit is this?", classes="headline heading")
        yield self._rows

    def on_mount(self) -> None:
        current = self.session.launch.choice.kit
        in_use = current is not None or (not self.simulated and own_profile_path().exists())
        self._kits = list(dict.fromkeys([*([current] if in_use else []), *shipped_kits()]))
        self._rows.show(("Profile", "T1", "Wind", "Extras"), list(map(_describe, self._kits)))

    def action_find(self) -> None:
        self.app.switch_screen(ProbeSearchScreen(self._kits[self._rows.index]))


def _describe(kit: str | None) -> tuple[str, ...]:
    name = kit if kit in shipped_kits() else "your own"
    try:
        devices = load_profile(kit).devices
    except InputError:
        return (str(name), "unreadable", "", "")
    wind = devices[Channel.WIND].kind if Channel.WIND in devices else "typed"
    extras = " ".join(role for role in _EXTRAS if role in devices)
    return (str(name), devices[Channel.T1].kind, wind, extras)


class ProbeSearchScreen(BenchPage):
    HELP = (
        "1-Wire probes look alike, so you choose which is which: warm the one that is asked for "
        "until it has risen by 2 K. The last one needs no warming.\n"
        "Label each probe with its role."
    )
    BINDINGS: ClassVar[Keys] = [
        key("enter", "done", "Done"),
        key("enter", "search", "Try again"),
    ]

    def __init__(self, kit: str | None) -> None:
        super().__init__("Find the probes")
        self._kit = kit
        self._search: Search | None = None

    def on_mount(self) -> None:
        self.action_search()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        over = self._search is not None and self._search.over
        saved = self._search is not None and self._search.path is not None
        return {"done": saved, "search": over and not saved}.get(action, True)

    def action_search(self) -> None:
        choice, self._search = replace(self.session.launch.choice, kit=self._kit), None
        self.stream(lambda: set_up(choice, self.session.open_kit), self._show, self._failed)
        self.refresh_bindings()

    def _failed(self) -> None:
        self._show(Search((), "Mend what the message below names, then try again.", over=True))

    def _show(self, search: Search) -> None:
        self._search = search
        if search.path and not self.simulated:
            launch = self.session.launch
            choice = replace(launch.choice, kit=str(search.path))
            self.session.launch = replace(launch, choice=choice)
        self.refresh_page()

    def redraw(self) -> None:
        if search := self._search:
            rows = probe_rows(search, self.units) if search.probes else []
            if search.path:
                words = f"Wrote {search.path}\nLabel each probe, then check the sensors."
                self.fill("The kit is set up.", rows, words)
            elif search.over:
                self.fill(
                    Content.styled("Not set up; nothing was changed.", BAD), rows, search.message
                )
            else:
                self.fill(search.message, rows)

    def action_done(self) -> None:
        self.action_back()
