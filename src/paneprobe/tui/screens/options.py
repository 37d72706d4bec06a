"""How the next runs are made."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from textual.app import ComposeResult

from paneprobe.measurement.setup import STRONGEST_WIND, Pace
from paneprobe.physics.rating import Rating
from paneprobe.tui.form_page import FormPage
from paneprobe.tui.widgets.fields import ChoiceField, Field, NumberField
from paneprobe.tui.widgets.text import MUTED, Text, table
from paneprobe.units import SPEED, Quantity

_MINUTES = Quantity("min", "min", 1, 0, 0)
# The middle of Beaufort forces 0 to 5, m/s.
_SIGNS_OF_WIND = (
    (0.2, "Smoke rises straight up"),
    (1.0, "Smoke drifts"),
    (2.5, "Felt on the face; leaves rustle"),
    (4.5, "Twigs move all the time"),
    (6.5, "Dust and loose paper lift"),
    (9.5, "Small trees sway"),
)


def wind_field(wind: float | None, hint: str, required: bool = True) -> Field:
    within = (0, STRONGEST_WIND)
    return NumberField("wind", "Wind", wind, SPEED, within=within, required=required, hint=hint)


class OptionsForm(FormPage):
    HELP = "These choices hold for every run until you change them or quit."

    def __init__(self) -> None:
        super().__init__("Options")

    def fields(self) -> Iterable[Field]:
        settings = self.session.settings
        hint = "Careful waits longer, for a tighter estimate. Choose with ← and →."
        yield ChoiceField("pace", "Pace", {p: str(p) for p in Pace}, settings.pace, hint=hint)
        hint = "The conditions that U_N refers to. Choose those of the window's label."
        ratings = {rating: rating.label for rating in Rating}
        yield ChoiceField("rating", "Rating", ratings, settings.rating, hint=hint)
        hint = "Used only when no anemometer reports. Otherwise leave it empty."
        yield wind_field(settings.wind, hint, required=False)
        yield NumberField(
            "minutes",
            "Time limit",
            settings.time_limit / 60,
            _MINUTES,
            within=(0.5, 10_000),
            required=True,
            hint="A run that has not settled by then ends as unsettled.",
        )

    def submit(self, values: dict[str, Any]) -> None:
        time_limit = 60 * values.pop("minutes")
        self.session.settings = replace(self.session.settings, time_limit=time_limit, **values)
        self.app.pop_screen()


class WindForm(FormPage):
    """Asks for the wind when no anemometer reports it."""

    HELP = (
        "Judge the wind just outside this window, not out in the open. A rough figure is enough "
        "for double glazing; it matters most for a single pane."
    )

    def __init__(self, window_name: str, then: Callable[[], None]) -> None:
        super().__init__(window_name, "Type the wind")
        self._then = then
        self._guide = Text(classes="guide")

    def fields(self) -> Iterable[Field]:
        yield wind_field(self.session.settings.wind, "Just outside this window.")

    def body(self) -> ComposeResult:
        yield self._guide
        yield from super().body()

    def redraw(self) -> None:
        super().redraw()
        signs = table([(SPEED.show(wind, self.units), sign) for wind, sign in _SIGNS_OF_WIND])
        self._guide.update("No anemometer reports, so judge the wind.\n\n" + signs.stylize(MUTED))

    def submit(self, values: dict[str, Any]) -> None:
        self.session.settings = replace(self.session.settings, **values)
        self.app.pop_screen()
        self._then()
