"""The base of the screens that can discard a site, a window or a run, and bring it back."""

from dataclasses import replace
from typing import ClassVar

from paneprobe.survey.model import Measurement, Site, Window
from paneprobe.tui.page import Keys, Page, key


class SurveyPage(Page):
    BINDINGS: ClassVar[Keys] = [key("z", "undo", "Undo", "Bring back what was last discarded")]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "undo" or bool(self.session.discarded)

    def discard(self, record: Site | Window | Measurement, what: str) -> None:
        self._save(replace(record, discarded=True))
        self.session.discarded.append((record, what))
        self.notify(f"Discarded {what}. Z brings it back.")

    def action_undo(self) -> None:
        record, what = self.session.discarded[-1]
        self._save(record)
        self.session.discarded.pop()
        self.notify(f"Brought back {what}.")
        self.refresh_page()

    def _save(self, record: Site | Window | Measurement) -> None:
        store = self.session.store
        if isinstance(record, Site):
            store.save_site(record)
        elif isinstance(record, Window):
            store.save_window(record)
        else:
            store.save_measurement(record)
