"""A scrolling body for a screen that uses ← and → itself."""

from textual.containers import VerticalScroll


class Scroller(VerticalScroll):
    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("scroll_left", "scroll_right")
