"""The one table reader: a logger's export or a spreadsheet in, columns of numbers out."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from paneprobe.errors import InputError
from paneprobe.importers.cells import Block, Grid, Holds, Row, holds
from paneprobe.importers.column_reader import ColumnReader, thousands_marks, with_unit_from_cells
from paneprobe.importers.columns import Column, matching, position_of, unit_named
from paneprobe.importers.grid import LARGEST_LOG, LARGEST_TABLE, open_grid
from paneprobe.importers.heading import Heading
from paneprobe.importers.layout import find_layout
from paneprobe.importers.options import ReadOptions
from paneprobe.importers.skipped import Skipped, SkippedRows
from paneprobe.importers.stamps import Integers, Stamps, parse_stamps, stamp_fields
from paneprobe.importers.time_columns import TimeColumns, find_time_columns
from paneprobe.importers.timeline import Timeline, from_numbers, from_stamps
from paneprobe.measurement.findings import Finding, info

__all__ = ["Column", "ReadOptions", "Table", "read_table"]

_TOO_LONG = "more numbers than headings"
_MOST_CELLS = 250_000_000  # 2 GB as numbers
_SUMMARY = re.compile(
    r"\W*(grand |sub)?(totals?|sum|summe|average|avg|mean|mittelwert|min|max|std ?dev)\W*", re.I
)


@dataclass(frozen=True, eq=False)
class Table:
    path: Path
    format: str  # in words
    names_line: int | None  # the row of the headings; rows count from 1
    columns: tuple[Column, ...]
    lines: Integers  # where in the file each kept row is
    timeline: Timeline | None
    time_columns: tuple[int, ...]  # by their index: the date, if it stands apart, then the time
    skipped: tuple[Skipped, ...]
    notes: tuple[Finding, ...]  # what was skipped or assumed
    too_long: frozenset[int] = frozenset()  # without a time axis such rows are kept, but marked

    def column(self, wanted: str) -> Column:
        """By name or by number."""
        return self.columns[position_of(self.columns, wanted)]


def read_table(
    path: Path,
    options: ReadOptions | None = None,
    *,
    timed: bool = True,
    progress: Callable[[float], None] | None = None,
) -> Table:
    """Read a file. With `timed` its time column, if any, is read and rows need a time.

    Without it dates are just text, and every cell's text is kept. `progress` gets the share done.
    """
    options = options or ReadOptions()
    with open_grid(path, options, LARGEST_LOG if timed else LARGEST_TABLE) as grid:
        reading = _Reading(grid, options, timed)
        for block in grid.blocks:
            reading.add(block)
            if progress:
                progress(block.done)
        return reading.finish(path)


def _with_given_units(
    headings: Sequence[Heading], options: ReadOptions, time: TimeColumns | None
) -> list[Heading]:
    """Apply --column-unit where it names a column or the time. Roles get theirs later."""
    given = list(headings)
    for wanted, text in options.column_units:
        unit = unit_named(text)
        found = [time.time] if wanted == "time" and time else matching(headings, wanted)
        for position in found:
            given[position] = replace(given[position], unit=unit, unit_text=unit.symbol)
    return given


class _Reading:
    """A table on its way in."""

    def __init__(self, grid: Grid, options: ReadOptions, timed: bool) -> None:
        self._grid, self._options, self._with_text = grid, options, not timed
        self._layout = layout = find_layout(grid.head, grid.delimiter)
        headings = [*map(with_unit_from_cells, layout.headings, layout.samples)]
        self._time = find_time_columns(headings, layout.samples, options) if timed else None
        self._headings = _with_given_units(headings, options, self._time)
        marks = thousands_marks(self._headings, layout.samples, grid.delimiter, options.decimal)
        self._readers = [
            ColumnReader(position + 1, heading, marks[position])
            for position, heading in enumerate(self._headings)
        ]
        written = self._time and not self._time.numeric
        positions = {self._time.time, self._time.date} if self._time and written else ()
        self._stamps: dict[int, list[Stamps]] = {position: [] for position in positions}
        self._lines: list[Integers] = []
        self._too_long: set[int] = set()
        self._skipped = SkippedRows()
        self._rows_seen = 0

    def add(self, block: Block) -> None:
        count, width = len(block), len(self._readers)
        lines = np.arange(count) + self._rows_seen + 1
        self._rows_seen += count
        if self._rows_seen * width > _MOST_CELLS:
            raise InputError("It has too many cells to hold. Split it, or export fewer columns.")
        nothing = [""] * count
        cells = [*block.columns[:width], *[nothing] * (width - len(block.columns))]
        stamps = {position: parse_stamps(cells[position]) for position in self._stamps}
        values = [
            np.full(count, np.nan) if position in stamps else reader.parse(cells[position])
            for position, reader in enumerate(self._readers)
        ]
        if self._time is None:
            usable = np.isfinite(values).sum(axis=0) > 0
        elif self._time.numeric:
            usable = ~np.isnan(values[self._time.time])
        else:
            own = stamps[self._time.time]
            usable = (own.date != 0) | ~np.isnan(own.clock)
        kept = self._rows_to_keep(block, lines, usable)
        self._lines.append(lines[kept])
        for position, parsed in stamps.items():
            self._stamps[position].append(
                Stamps(parsed.date[kept], parsed.clock[kept], parsed.offset[kept])
            )
        for position, reader in enumerate(self._readers):
            if position in stamps:
                reader.skip(int(kept.sum()))
            else:
                reader.keep(cells[position], values[position], kept, lines, self._with_text)

    def _rows_to_keep(
        self, block: Block, lines: Integers, usable: NDArray[np.bool_]
    ) -> NDArray[np.bool_]:
        below_headings = lines > self._layout.first_row
        doubtful = ~usable
        width = len(self._readers)
        if len(block.columns) > width:
            doubtful |= np.array([holds(cell) == Holds.NUMBER for cell in block.columns[width]])
        if self._time is None:
            labels = {cell for cell in set(block.columns[0]) if holds(cell) == Holds.TEXT}
            doubtful |= np.array([cell in labels for cell in block.columns[0]])
        doubtful[-1] |= block.cut_short
        kept = below_headings.copy()
        for row in np.flatnonzero(doubtful & below_headings).tolist():
            cut_short = block.cut_short and row == len(block) - 1 and self._time is not None
            reason = self._reason(block.row(row), bool(usable[row]), cut_short)
            if reason == _TOO_LONG and self._with_text:
                self._too_long.add(int(lines[row]))
            elif reason:
                self._skipped.add(reason, int(lines[row]), block.row(row))
                kept[row] = False
        return kept

    def _reason(self, row: Row, usable: bool, cut_short: bool) -> str | None:
        """Why a row is left out, or None to keep it."""
        filled = [cell.strip() for cell in row if cell.strip()]
        width, names_row = len(self._readers), self._layout.names_row
        if not filled:
            return "blank"
        names = () if names_row is None else self._grid.head[names_row]
        if filled == [name.strip() for name in names if name.strip()]:
            return "the headings again"
        if _SUMMARY.fullmatch(filled[0]):
            return "a summary"
        if row[0].startswith("#") and holds(row[0]) == Holds.TEXT and not usable:
            return "a comment"
        if cut_short:
            return "cut short"
        if len(row) > width and holds(row[width]) == Holds.NUMBER:
            return _TOO_LONG
        if usable:
            return None
        if self._time is not None:
            return "no time that can be read"
        # A row of failed readings is still a row; a lone remark is not.
        return None if 2 * len(filled) > width else "no numbers"

    def finish(self, path: Path) -> Table:
        lines = np.concatenate(self._lines)
        time, timeline, kept = self._time, None, None
        columns: dict[int, Column] = {}
        if time is not None and lines.size:
            if time.numeric:
                columns[time.time] = self._readers[time.time].finish(None, is_time=True)
                timeline = from_numbers(columns[time.time].values, self._headings[time.time])
            else:
                timeline = self._written_timeline(time)
            if (unread := np.isnan(timeline.seconds)).any():
                self._skipped.add_all("no time that can be read", lines[unread])
                kept = ~unread
                lines, timeline = lines[kept], timeline.take(kept)
                columns = {i: replace(c, values=c.values[kept]) for i, c in columns.items()}
        if not lines.size:
            raise InputError(f"It holds no rows that can be read. {self._skipped.summary()}")
        every = [columns.get(i) or reader.finish(kept) for i, reader in enumerate(self._readers)]
        while not every[-1].name and not every[-1].unreadable and np.isnan(every[-1].values).all():
            if len(every) == 1 or len(every) - 1 in self._stamps:
                break
            every.pop()
        guesses = [*self._grid.guesses]
        if timeline and timeline.guess:
            guesses.append(("file-time", timeline.guess))
        if summary := self._skipped.summary():
            guesses.append(("file-skipped-rows", summary))
        names_row = self._layout.names_row
        return Table(
            path,
            self._grid.format,
            None if names_row is None else names_row + 1,
            tuple(every),
            lines,
            timeline,
            tuple(dict.fromkeys((time.date + 1, time.time + 1))) if time else (),
            self._skipped.counted(),
            tuple(info(code, message) for code, message in guesses),
            frozenset(self._too_long),
        )

    def _written_timeline(self, time: TimeColumns) -> Timeline:
        joined = {
            position: Stamps(
                np.concatenate([part.date for part in parts]),
                np.concatenate([part.clock for part in parts]),
                np.concatenate([part.offset for part in parts]),
            )
            for position, parts in self._stamps.items()
        }
        for parts in self._stamps.values():
            parts.clear()
        example = next(filter(stamp_fields, self._layout.samples[time.date]), "")
        heading = self._headings[time.time]
        return from_stamps(
            joined[time.date], joined[time.time], heading, example, self._options.date_order
        )
