"""The base of the screens that look after the kit: a heading, a table of readings, and words."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.content import Content

from paneprobe.tui.page import Page
from paneprobe.tui.widgets.text import MUTED, Text, table


class BenchPage(Page):
    def __init__(self, title: str) -> None:
        super().__init__("Kit", title)
        self._heading = Text("Opening the kit…", classes="heading")
        self._table = Text(classes="readings")
        self._words = Text()

    def body(self) -> ComposeResult:
        with VerticalScroll(classes="bench"):
            yield self._heading
            yield self._table
            yield self._words

    def fill(
        self, heading: str | Content, rows: Sequence[Sequence[str]] = (), words: str | Content = ""
    ) -> None:
        """The first of `rows` holds the table's headings."""
        self._heading.update(heading)
        headings = [[Content.styled(cell, MUTED) for cell in row] for row in rows[:1]]
        self._table.update(table([*headings, *rows[1:]]))
        self._table.display = bool(rows)
        self._words.update(words)

    def kit_failed(self) -> None:
        self.fill("The kit could not be opened.", words="Correct its profile, or set it up again.")
