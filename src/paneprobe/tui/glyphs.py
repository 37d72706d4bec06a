"""Keeps what is drawn within what a terminal, and the Linux console's font, can show."""

from typing import ClassVar

from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter
from textual.scrollbar import ScrollBarRender

_CONTROL_CHARACTERS = dict.fromkeys([*range(0x20), *range(0x7F, 0xA0)])
_STAND_INS = str.maketrans("³", "3")  # on the console, whose fonts lack it


def spelled(words: str) -> str:
    """The program's own words with ψ written out, since the console's fonts have no Greek."""
    return words.replace("ψ", "psi")


class SafeGlyphs(LineFilter):
    """Drops control characters, so that a name cannot steer the terminal."""

    def __init__(self, on_console: bool) -> None:
        super().__init__()
        self._table = _CONTROL_CHARACTERS | (_STAND_INS if on_console else {})

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [part._replace(text=part.text.translate(self._table)) for part in segments]


class WholeCellScrollBar(ScrollBarRender):
    """Textual ends a scrollbar with part blocks, which the console lacks."""

    VERTICAL_BARS: ClassVar[list[str]] = [" "]
    HORIZONTAL_BARS: ClassVar[list[str]] = [" "]
