"""The rows of a form: a label, and something to type or to choose."""

import math
from collections.abc import Mapping
from typing import Any, ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.message import Message
from textual.style import Style
from textual.widget import Widget
from textual.widgets import Input

from paneprobe.errors import InputError
from paneprobe.tui.widgets.text import HEADING, MUTED, Text
from paneprobe.units import Quantity, Units

NOT_KNOWN = "not known"


class Field(Widget):
    """`name` is its key in the form's values; `hint` is shown while it has the focus."""

    def __init__(self, name: str, label: str, hint: str, control: Widget) -> None:
        super().__init__(name=name)
        self.label = label
        self.hint = hint
        self.control = control
        self._caption = Text(f"  {label}", classes="caption")

    def compose(self) -> ComposeResult:
        yield self._caption
        yield self.control

    @property
    def awaited(self) -> bool:
        """Whether it must be filled in, and is not yet."""
        return False

    def read(self) -> Any:
        """The value, in SI. Raises InputError if what was typed cannot be used."""
        raise NotImplementedError

    def write(self, value: Any) -> None:
        raise NotImplementedError

    def use_units(self, units: Units) -> None:
        """Show the value in these units, if it has any."""

    def on_descendant_focus(self) -> None:
        self._caption.update(Content.styled(f"→ {self.label}", HEADING), layout=False)

    def on_descendant_blur(self) -> None:
        self._caption.update(f"  {self.label}", layout=False)

    def on_click(self) -> None:
        self.control.focus()


class _Entry(Input):
    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        # Enter, ↑ and ↓ belong to the form.
        return action not in ("submit", "scroll_up", "scroll_down")


class TextField(Field):
    def __init__(
        self, name: str, label: str, value: str = "", *, required: bool = False, hint: str = ""
    ) -> None:
        self._input = _Entry(value, compact=True)
        self._input.cursor_blink = False
        self._required = required
        super().__init__(name, label, hint, self._input)

    @property
    def awaited(self) -> bool:
        return self._required and not self._input.value.strip()

    def read(self) -> Any:
        if self.awaited:
            raise InputError(f"{self.label} is empty. Fill it in to go on.")
        return self._input.value.strip()

    def write(self, value: Any) -> None:
        self._input.value = value


class NumberField(TextField):
    """A number in the user's units. `value` and `within` are in SI; empty reads as None."""

    def __init__(
        self,
        name: str,
        label: str,
        value: float | None = None,
        quantity: Quantity | None = None,
        *,
        within: tuple[float, float] = (-math.inf, math.inf),
        required: bool = False,
        hint: str = "",
    ) -> None:
        super().__init__(name, label, required=required, hint=hint)
        self._quantity = quantity or Quantity("", "", 1, 2, 2)
        self._within = within
        self._units = Units.SI
        self._unit = Text(self._quantity.si_unit, classes="unit")
        self._written: tuple[str, float | None] = ("", value)

    def compose(self) -> ComposeResult:
        yield from super().compose()
        yield self._unit

    def on_mount(self) -> None:
        self.write(self._written[1])

    def read(self) -> float | None:
        text = super().read()
        if not text:
            return None
        if text == self._written[0]:
            # Only looking at a value, in either unit, must not round it.
            return self._written[1]
        try:
            typed = float(text.replace(",", ".").replace("−", "-"))
        except ValueError:
            typed = math.nan
        if not math.isfinite(typed):
            raise InputError(f"{self.label}: “{text}” is not a number. Write it like 12 or 2.5.")
        value = self._quantity.to_si(typed, self._units)
        low, high = self._within
        if not low <= value <= high:
            allowed = f"{self._digits(low)} to {self._digits(high)} {self._unit.content}".strip()
            raise InputError(f"{self.label} must be from {allowed}. Check the value and its unit.")
        return value

    def write(self, value: float | None) -> None:
        text = "" if value is None else self._digits(value)
        self._written = (text, value)
        super().write(text)

    def use_units(self, units: Units) -> None:
        if units == self._units:
            return
        try:
            value = self.read()
        except InputError:
            # Most likely it was typed in the other unit: leave it as it is.
            self._units = units
        else:
            self._units = units
            self.write(value)
        self._unit.update(self._quantity.unit(units))

    def _digits(self, value: float) -> str:
        return f"{self._quantity.from_si(value, self._units):z.3f}".rstrip("0").rstrip(".")


class Chooser(Widget, can_focus=True):
    """One of a few options, changed with the arrows, the space bar, a first letter or a touch."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "step(-1)", show=False),
        Binding("right,space", "step(1)", show=False),
    ]

    class Changed(Message):
        pass

    def __init__(self, labels: list[str], index: int) -> None:
        super().__init__()
        self._labels = labels
        self.index = index

    def choose(self, index: int) -> None:
        self.index = index % len(self._labels)
        self.refresh()
        self.post_message(self.Changed())

    def action_step(self, step: int) -> None:
        self.choose(self.index + step)

    def on_key(self, event: events.Key) -> None:
        letter = (event.character or "").lower()
        matches = [
            index
            for index, label in enumerate(self._labels)
            if label != NOT_KNOWN and label[0].lower() == letter
        ]
        # The letter alone comes first, so that S is south; pressing it again moves on.
        matches.sort(key=lambda index: self._labels[index].lower() != letter)
        if matches:
            after = matches.index(self.index) + 1 if self.index in matches else 0
            self.choose(matches[after % len(matches)])

    def on_click(self, event: events.Click) -> None:
        self.choose(event.style.meta.get("option", self.index))

    def render(self) -> Content:
        label = self._labels[self.index]
        if not self.has_focus:
            return Content.styled(label, MUTED if label == NOT_KNOWN else "")
        every_option = Content("").join(
            self._face(f"[{text}]" if index == self.index else f" {text} ", index)
            for index, text in enumerate(self._labels)
        )
        if every_option.cell_length <= self.size.width:
            return every_option
        return Content("").join(
            self._face(text, self.index + step)
            for step, text in ((-1, "← "), (0, f"[{label}]"), (1, " → "))
        )

    def _face(self, text: str, index: int) -> Content:
        face = Content.styled(text, "$ink on $chosen" if index == self.index else MUTED)
        return face.stylize(Style.from_meta({"option": index}))


class ChoiceField(Field):
    """`options` maps each value to its label."""

    def __init__(
        self, name: str, label: str, options: Mapping[Any, str], value: Any, *, hint: str = ""
    ) -> None:
        self._values = list(options)
        self._chooser = Chooser(list(options.values()), self._values.index(value))
        super().__init__(name, label, hint or "Choose with ← and →.", self._chooser)

    def read(self) -> Any:
        return self._values[self._chooser.index]

    def write(self, value: Any) -> None:
        self._chooser.choose(self._values.index(value))
