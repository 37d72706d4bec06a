"""A number that can be read from across the room, in the one block that every console has."""

from textual.content import Content
from textual.widget import Widget

from paneprobe.tui.widgets.text import lines

_HEIGHT = 5
_FONT: dict[str, tuple[str, ...]] = {
    "0": ("#####", "## ##", "## ##", "## ##", "#####"),
    "1": (" ## ", "### ", " ## ", " ## ", "####"),
    "2": ("#####", "   ##", "#####", "##   ", "#####"),
    "3": ("#####", "   ##", " ####", "   ##", "#####"),
    "4": ("## ##", "## ##", "#####", "   ##", "   ##"),
    "5": ("#####", "##   ", "#####", "   ##", "#####"),
    "6": ("#####", "##   ", "#####", "## ##", "#####"),
    "7": ("#####", "   ##", "   ##", "   ##", "   ##"),
    "8": ("#####", "## ##", "#####", "## ##", "#####"),
    "9": ("#####", "## ##", "#####", "   ##", "#####"),
    "-": ("     ", "     ", "#####", "     ", "     "),
    ".": ("  ", "  ", "  ", "  ", "##"),
}


def _widened(row: str) -> str:
    """A second middle column makes a full-width digit's holes as wide as its strokes."""
    return row[:3] + row[2:] if len(row) == 5 else row


class BigDigits(Widget):
    """Five rows high. Shows digits, a point and a minus, as `Quantity.number` writes them."""

    _number = ""

    def show(self, number: str) -> None:
        if number != self._number:
            self._number = number
            self.refresh(layout=True)

    def render(self) -> Content:
        glyphs = [_FONT[character] for character in self._number]
        if not self.screen.has_class("compact"):
            glyphs = [tuple(map(_widened, glyph)) for glyph in glyphs]
        return lines(
            " ".join(glyph[row] for glyph in glyphs).replace("#", "█") for row in range(_HEIGHT)
        )
