"""One live run, from the screen's side: its plan, its worker and what there is to show."""

import threading
from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace

from paneprobe.measurement.result import Progress
from paneprobe.measurement.samples import Channel, Sample
from paneprobe.measurement.setup import Setup, Spot, WindowSpec
from paneprobe.sensors.health import ChannelHealth
from paneprobe.survey.model import Measurement, Site, Source, Window
from paneprobe.survey.recording import now, record
from paneprobe.tui.session import Session
from paneprobe.tui.trend import Trend
from paneprobe.tui.widgets.plot import Point


@dataclass(frozen=True)
class Plan:
    site: Site
    window: Window
    spot: Spot
    through_storm: bool

    @property
    def spec(self) -> WindowSpec:
        return self.window.spec(self.spot, self.through_storm)


@dataclass(frozen=True)
class RunView:
    """A run at one moment."""

    progress: Progress = field(default_factory=Progress)
    health: Mapping[Channel, ChannelHealth] = field(default_factory=dict)
    trends: Mapping[Channel, tuple[Point, ...]] = field(default_factory=dict)
    estimates: tuple[Point, ...] = ()
    needs_wind: bool = False  # there is no anemometer and no typed wind, so it has not begun
    finished: Measurement | None = None


class LiveRun:
    """`views` runs in a worker thread. The screen sets `finish` or `abandon`."""

    def __init__(self, session: Session, plan: Plan) -> None:
        self.finish = threading.Event()
        self.abandon = threading.Event()
        self._session, self._plan = session, plan
        self._trends: dict[Channel, Trend] = defaultdict(Trend)
        self._estimates = Trend()

    def views(self) -> Generator[RunView, None, None]:
        plan, store, settings = self._plan, self._session.store, self._session.settings
        with self._session.open_kit_at(plan.window, plan.spot, plan.through_storm) as kit:
            if settings.wind is None and Channel.WIND not in dict(kit.record.devices):
                yield RunView(needs_wind=True)
                return
            setup = Setup(plan.spec, settings, kit.accuracy)
            run = Measurement(
                plan.window.id, now(), Source.LIVE, setup, kit.record, None, plan.through_storm
            )
            try:
                with closing(record(store, run, self._watched(kit.samples()))) as steps:
                    for progress in steps:
                        yield self._view(run, progress, kit.health())
            finally:
                # A run that ends any other way, such as by quitting, is offered at the next start.
                if self.abandon.is_set():
                    store.save_measurement(replace(run, discarded=True))

    def _watched(self, samples: Iterable[Sample]) -> Iterator[Sample]:
        for sample in samples:
            for channel in Channel:
                if (value := sample.value(channel)) is not None:
                    self._trends[channel].add(Point(sample.seconds, value))
            yield sample
            if self.finish.is_set():
                return

    def _view(
        self, run: Measurement, progress: Progress, health: Iterable[ChannelHealth]
    ) -> RunView:
        if estimate := progress.estimate:
            self._estimates.add(Point(progress.seconds, estimate.u_m, estimate.half_width))
        return RunView(
            progress,
            {device.channel: device for device in health},
            {channel: trend.points for channel, trend in self._trends.items()},
            self._estimates.points,
            finished=replace(run, result=progress.result) if progress.result else None,
        )
