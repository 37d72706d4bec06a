"""The U-factor as it stands during a run, and how it has narrowed."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.content import Content
from textual.widget import Widget

from paneprobe.measurement.result import Estimate
from paneprobe.tui.widgets.digits import BigDigits
from paneprobe.tui.widgets.plot import Plot, Point
from paneprobe.tui.widgets.text import WARN
from paneprobe.units import U_FACTOR, Units

_LEAST_SPAN = 0.1  # W/m²K


class EstimatePanel(Widget):
    def __init__(self) -> None:
        super().__init__(classes="box")
        self._digits = BigDigits()
        self._plot = Plot()

    def compose(self) -> ComposeResult:
        yield self._digits
        yield self._plot

    def show(
        self, estimate: Estimate | None, history: Sequence[Point], doubtful: bool, units: Units
    ) -> None:
        self.set_class(doubtful or not estimate, "doubtful")
        doubt = (" DOUBTFUL", f"bold {WARN}") if doubtful and estimate else ""
        self.border_title = Content.assemble(f"U_M so far, {U_FACTOR.unit(units)}", doubt)
        if estimate:
            numbers = (U_FACTOR.number(u, units) for u in (estimate.u_m, estimate.half_width))
            self.border_subtitle = Content("{} ± {} from settling".format(*numbers))
        else:
            self.border_subtitle = Content("no estimate" if history else "no estimate yet")
        self._digits.show(U_FACTOR.number(estimate.u_m if estimate else None, units))
        self._plot.show(
            history if estimate else (), _LEAST_SPAN, lambda u: U_FACTOR.number(u, units)
        )
