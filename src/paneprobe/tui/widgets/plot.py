"""A line plot in box-drawing characters, with an optional band of uncertainty round it."""

from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple

from textual.content import Content
from textual.widget import Widget

from paneprobe.tui.widgets.text import MUTED, lines

_BAND = "░"


class Point(NamedTuple):
    x: float
    y: float
    half_width: float = 0.0


class Plot(Widget):
    _points: Sequence[Point] = ()
    _least_span = 1.0
    _label: Callable[[float], str] | None = None

    def show(
        self,
        points: Sequence[Point],
        least_span: float,
        label: Callable[[float], str] | None = None,
    ) -> None:
        """Plot points in order of x. `least_span` keeps mere noise from filling the height."""
        self._points, self._least_span, self._label = points, least_span, label
        self.refresh()

    def render(self) -> Content:
        width, height = self.size
        if not self._points or not height:
            return Content()
        low, high = _limits(self._points, self._least_span)
        axis = [""] * height
        if self._label:
            axis[-1], axis[0] = self._label(low), self._label(high)
            margin = max(map(len, axis))
            axis = [f"{text:>{margin}}{'┤' if text else '│'}" for text in axis]
        rows = draw(self._points, width - len(axis[0]), height, low, high)

        def shade(row: Content) -> Content:
            if not self._points[-1].half_width:
                return row
            # The line's cells take the tone that the band's stipple blends to.
            row = row.highlight_regex(f"[^ {_BAND}]+", style="on $band")
            return row.highlight_regex(f"{_BAND}+", style="$stipple")

        return lines(
            Content.assemble((text, MUTED), shade(Content(row)))
            for text, row in zip(axis, rows, strict=True)
        )


def _limits(points: Sequence[Point], least_span: float) -> tuple[float, float]:
    # An early, wild estimate must not flatten the rest: its band may run off the plot.
    reach = min(6 * points[-1].half_width, max(point.half_width for point in points) * 1.2)
    if reach:
        low, high = points[-1].y - reach, points[-1].y + reach
    else:
        low, high = min(point.y for point in points), max(point.y for point in points)
    spare = max(0.0, least_span - (high - low)) / 2
    return low - spare, high + spare


def _columns(points: Sequence[Point], width: int) -> list[Point | None]:
    """The mean of the points that fall in each column."""
    start, span = points[0].x, points[-1].x - points[0].x
    count = min(width, len(points))
    groups: list[list[Point]] = [[] for _ in range(count)]
    for point in points:
        groups[round((point.x - start) / (span or 1) * (count - 1))].append(point)
    return [Point(*map(fmean, zip(*group, strict=True))) if group else None for group in groups]


def draw(points: Sequence[Point], width: int, height: int, low: float, high: float) -> list[str]:
    """The plot as rows of text, the top one first. A gap in the points is a gap in the line."""
    if width < 1:
        return [""] * height
    grid = [[" "] * width for _ in range(height)]

    def row_of(y: float) -> int:
        return min(height - 1, max(0, round((high - y) / (high - low) * (height - 1))))

    before = None
    for column, point in enumerate(_columns(points, width)):
        if point is None:
            before = None
            continue
        now = row_of(point.y)
        if point.half_width:
            for row in range(
                row_of(point.y + point.half_width), row_of(point.y - point.half_width) + 1
            ):
                grid[row][column] = _BAND
        if before is None or before == now:
            grid[now][column] = "─"
        else:
            for row in range(min(before, now), max(before, now)):
                grid[row][column] = "│"
            grid[before][column], grid[now][column] = "┘┌" if now < before else "┐└"
        before = now
    return ["".join(row) for row in grid]
