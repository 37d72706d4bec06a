"""Readings from an IR gun, typed: the paper's own field method."""

from collections.abc import Callable, Iterable
from typing import Any

from paneprobe.measurement.readings import Readings
from paneprobe.measurement.samples import TEMPERATURES, Channel
from paneprobe.measurement.setup import PLAUSIBLE, Setup
from paneprobe.survey.model import Measurement
from paneprobe.survey.recording import record_readings
from paneprobe.tui.form_page import FormPage
from paneprobe.tui.run import Plan
from paneprobe.tui.screens.options import wind_field
from paneprobe.tui.widgets.fields import Field, NumberField
from paneprobe.units import TEMPERATURE, Quantity

_PERCENT = Quantity("%", "%", 1, 0, 0)
_HINTS = (
    "On the inner sticker, once it has been on for two minutes.",
    "On the outer sticker.",
    "On a matt flag in the room, clear of the glass.",
    "On a matt flag outside, clear of the glass.",
)


class ReadingsForm(FormPage):
    HELP = (
        "Without the kit, read matt stickers with an IR thermometer and type what it shows. "
        "Use one thermometer for all four, held at the same distance.\n"
        "The result is stored and diagnosed like a live one, with a wider uncertainty."
    )

    def __init__(self, plan: Plan, then: Callable[[Measurement], None]) -> None:
        super().__init__(plan.site.name, plan.window.name, "Type readings")
        self._plan, self._then = plan, then

    def fields(self) -> Iterable[Field]:
        for channel, hint in zip(TEMPERATURES, _HINTS, strict=True):
            yield _field(channel, TEMPERATURE, hint, required=True)
        yield wind_field(self.session.settings.wind, "Just outside this window.")
        hint = "Optional: the mean of the walls, floor and ceiling that the window faces."
        yield _field(Channel.T_RADIANT, TEMPERATURE, hint)
        yield _field(Channel.RH, _PERCENT, "Optional: for the risk of condensation.")

    def submit(self, values: dict[str, Any]) -> None:
        plan = self._plan
        setup = Setup(plan.spec, self.session.settings)
        run = record_readings(
            self.session.store, plan.window, Readings(**values), setup, plan.through_storm
        )
        self.app.pop_screen()
        self._then(run)


def _field(channel: Channel, quantity: Quantity, hint: str, required: bool = False) -> Field:
    label, within = channel.label[0].upper() + channel.label[1:], PLAUSIBLE[channel]
    return NumberField(channel, label, None, quantity, within=within, required=required, hint=hint)
