"""A run's history for a plot, in bounded memory."""

from paneprobe.tui.widgets.plot import Point

_MOST_POINTS = 240


class Trend:
    """Keeps the whole span, ever more thinly, and always the newest point."""

    def __init__(self) -> None:
        self._kept: list[Point] = []
        self._newest: Point | None = None
        self._spacing = 0.0

    def add(self, point: Point) -> None:
        if self._newest and (not self._kept or self._newest.x - self._kept[-1].x >= self._spacing):
            self._kept.append(self._newest)
        self._newest = point
        if len(self._kept) >= _MOST_POINTS:
            self._spacing = 2 * (point.x - self._kept[0].x) / _MOST_POINTS
            del self._kept[1::2]

    @property
    def points(self) -> tuple[Point, ...]:
        return (*self._kept, self._newest) if self._newest else ()
