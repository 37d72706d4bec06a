"""A progress bar with a caption after it."""

from textual.content import Content
from textual.widget import Widget


class Meter(Widget):
    _fraction = 0.0
    _caption = ""

    def show(self, fraction: float, caption: str = "") -> None:
        self._fraction, self._caption = min(max(fraction, 0.0), 1.0), caption
        self.refresh()

    def render(self) -> Content:
        caption = Content(f" {self._caption}" if self._caption else "")
        length = max(0, self.size.width - caption.cell_length)
        filled = int(self._fraction * length)
        return Content.assemble(
            ("█" * filled, "$primary"), ("░" * (length - filled), "$line"), caption
        )
