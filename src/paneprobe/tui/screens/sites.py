"""The first screen: pick a site, or start one."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.content import Content

from paneprobe.survey.model import Measurement, Site
from paneprobe.tui.page import Keys, key
from paneprobe.tui.screens.site_form import SiteForm
from paneprobe.tui.survey_page import SurveyPage
from paneprobe.tui.widgets.rows import Rows
from paneprobe.tui.widgets.text import HEADING, MUTED, Text

_WELCOME = Content.assemble(
    ("┌───┬───┐\n", "$line"),
    ("│   │   │   ", "$line"),
    ("paneprobe\n", HEADING),
    ("├───┼───┤   ", "$line"),
    "A window's U-factor in five minutes\n",
    ("│ ", "$line"),
    ("■", "$warning"),
    (" │   │\n└───┴───┘\n\n", "$line"),
    "Press Enter and name the building that you are in.\n\n",
    ("A new kit? K sets it up and checks it.\n", MUTED),
    ("No kit? Quit, and run: paneprobe demo", MUTED),
)


class SitesScreen(SurveyPage):
    HELP = (
        "A site is one building. Open a site to list its windows, measure them and write the "
        "report.\nThe buttons on the bottom line name their keys, and take a touch or a click too."
    )
    BINDINGS: ClassVar[Keys] = [
        key("enter", "open", "Open", "Open the site"),
        key("enter,n", "first", "New site"),
        key("n", "new", "New site"),
        key("e", "edit", "Edit", "Edit the site's details"),
        key("d,delete", "discard", "Discard", "Discard the site with its windows"),
        key("k", "kit", "Kit", "Check, match or set up the probes"),
        key("q", "app.quit", "Quit"),
    ]

    def __init__(self) -> None:
        super().__init__("paneprobe", "Sites")
        self._sites: list[Site] = []
        self._rows = Rows(flexible=2)
        self._welcome = Text(_WELCOME, classes="welcome")

    def body(self) -> ComposeResult:
        yield self._rows
        yield self._welcome

    def redraw(self) -> None:
        store = self.session.store
        self._sites = list(reversed(store.sites()))
        self._welcome.display = not self._sites
        self._rows.display = bool(self._sites)
        self._rows.show(
            ("Site", "Address", "Windows"),
            [(site.name, site.address, str(len(store.windows(site.id)))) for site in self._sites],
        )
        self.set_focus(self._rows if self._sites else None)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("open", "new", "edit", "discard"):
            return bool(self._sites)
        if action == "first":
            return not self._sites
        return action != "back" and super().check_action(action, parameters)

    def open_site(self, site: Site, run: Measurement | None = None) -> None:
        from paneprobe.tui.screens.windows import WindowsScreen

        windows = WindowsScreen(site)
        self.app.push_screen(windows)
        if run:
            windows.show_run(run)

    def action_open(self) -> None:
        self.open_site(self._sites[self._rows.index])

    def action_new(self) -> None:
        technician = self._sites[0].technician if self._sites else ""
        self._rows.choose(0)
        self.app.push_screen(SiteForm(None, technician, then=self.open_site))

    action_first = action_new

    def action_edit(self) -> None:
        self.app.push_screen(SiteForm(self._sites[self._rows.index]))

    def action_discard(self) -> None:
        site = self._sites[self._rows.index]
        self.discard(site, f"the site {site.name}")
        self.refresh_page()

    def action_kit(self) -> None:
        from paneprobe.tui.screens.kit import KitScreen

        self.app.push_screen(KitScreen())
