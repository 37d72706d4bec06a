"""A site's details."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from paneprobe.survey.model import Site
from paneprobe.tui.form_page import FormPage
from paneprobe.tui.widgets.fields import Field, TextField


class SiteForm(FormPage):
    HELP = "Only the name is needed. The other details go on the report's first page."

    def __init__(
        self, site: Site | None, technician: str = "", then: Callable[[Site], None] | None = None
    ) -> None:
        super().__init__(*((site.name, "Edit") if site else ("New site",)))
        self._site = site
        self._technician = technician
        self._then = then

    def fields(self) -> Iterable[Field]:
        known = vars(self._site) if self._site else {"technician": self._technician}
        hint = "Only the name is needed. ↓ moves to the next line; Enter saves."
        yield TextField("name", "Site name", known.get("name", ""), required=True, hint=hint)
        for name in ("address", "client", "technician", "notes"):
            yield TextField(name, name.title(), known.get(name, ""), hint="For the report.")

    def submit(self, values: dict[str, Any]) -> None:
        site = replace(self._site, **values) if self._site else Site(**values)
        self.session.store.save_site(site)
        self.app.pop_screen()
        if self._then:
            self._then(site)
