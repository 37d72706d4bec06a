"""One logger's file as channels against a clock that only goes forward."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from paneprobe.errors import InputError
from paneprobe.importers.clock import mend_clock
from paneprobe.importers.columns import Column, matching
from paneprobe.importers.numbers import Floats
from paneprobe.importers.options import ReadOptions
from paneprobe.importers.roles import NO_COLUMN, find_roles, refuse_rivals, settle_units
from paneprobe.importers.table import Table, read_table
from paneprobe.measurement.findings import Finding, info
from paneprobe.measurement.samples import TEMPERATURES, Channel
from paneprobe.measurement.setup import PLAUSIBLE
from paneprobe.units import Units

LOG_ROLES = tuple(channel.value for channel in Channel)


@dataclass(frozen=True, eq=False)
class LogFile:
    name: str
    seconds: Floats  # strictly rising; Unix time if `offset` is known, else as written
    dated: bool
    offset: float | None  # seconds east of UTC at the start
    values: dict[Channel, Floats]  # SI; NaN for a missing reading
    labels: dict[Channel, str]  # the column that each channel came from
    notes: tuple[Finding, ...]


def options_for(path: Path, paths: Sequence[Path], options: ReadOptions) -> ReadOptions:
    """The options as they concern one of several files, where a column may be `FILE:COLUMN`."""

    def own(wanted: str) -> str | None:
        for number, other in enumerate(paths, 1):
            for name in (str(other), other.name, other.stem, str(number)):
                if wanted.casefold().startswith(f"{name.casefold()}:"):
                    return wanted[len(name) + 1 :] if other == path else None
        return wanted

    roles = ((role, own(wanted)) for role, wanted in options.roles)
    units = ((own(wanted), unit) for wanted, unit in options.column_units)
    return replace(
        options,
        roles=tuple((role, wanted) for role, wanted in roles if wanted is not None),
        column_units=tuple((wanted, unit) for wanted, unit in units if wanted is not None),
    )


def read_tables(
    paths: Sequence[Path], options: ReadOptions, progress: Callable[[float], None]
) -> list[tuple[Table, ReadOptions]]:
    """Each file's table, with the --map entries that are about its columns."""
    read = []
    for done, path in enumerate(paths):
        own = options_for(path, paths, options)

        def step(fraction: float, done: int = done) -> None:
            progress((done + fraction) / len(paths))

        read.append((read_table(path, own, progress=step), own))
    if len(read) == 1:
        return read

    def has(table: Table, wanted: str) -> bool:
        return bool(matching(table.columns, wanted))

    narrowed = []
    for table, own in read:
        roles = {role: NO_COLUMN for role, _ in options.roles}
        for role, wanted in own.roles:
            elsewhere = (role, wanted) in options.roles and any(has(t, wanted) for t, _ in read)
            if has(table, wanted) or not elsewhere:
                roles[role] = wanted
        narrowed.append((table, replace(own, roles=tuple(roles.items()))))
    return narrowed


def log_file(table: Table, options: ReadOptions, units: Units) -> LogFile:
    name, timeline = table.path.name, table.timeline
    if timeline is None:
        raise InputError(
            f"{name} has no time column that can be read. Name it with --map time=COLUMN, or "
            "use `paneprobe calc --table` if each row is a window."
        )
    roles = find_roles(table, options, LOG_ROLES)
    refuse_rivals(table, roles, (*TEMPERATURES, Channel.WIND, Channel.FLUX))
    settle_units(table, roles, units)
    missing: list[str] = []
    values = {
        Channel(role): _possible(Channel(role), column, name, missing)
        for role, column in roles.columns.items()
    }
    # Rows that only log an event, such as a button, are not samples.
    used = np.flatnonzero(~np.isnan([*values.values()]).all(axis=0)) if values else np.arange(1)
    seconds = timeline.seconds[used]
    if timeline.offset is not None:
        seconds = seconds - timeline.offset[used]
    mended = mend_clock(
        seconds,
        [column[used] for column in values.values()],
        table.lines[used],
        local=timeline.dated and timeline.offset is None,
    )
    rows = used[mended.rows]
    if len(rows) == 1 and len(used) > 2:
        raise InputError(
            f"{name}: Every row has the same time. Export it with the time of day, or name the "
            "right column with --map time=COLUMN."
        )
    notes = {"file-columns": roles.assumed, "file-missing": missing, "file-clock": mended.notes}
    return LogFile(
        name,
        mended.seconds,
        timeline.dated,
        None if timeline.offset is None else float(timeline.offset[rows[0]]),
        {channel: column[rows] for channel, column in values.items()},
        {Channel(role): column.label for role, column in roles.columns.items()},
        table.notes + tuple(info(code, " ".join(s)) for code, s in notes.items() if s),
    )


def _possible(channel: Channel, column: Column, file: str, notes: list[str]) -> Floats:
    """A column in SI without its impossible readings. What is missing is added to `notes`."""
    low, high = PLAUSIBLE[channel]
    values = column.si
    impossible = (values < low) | (values > high)
    if (impossible | np.isnan(values)).all():
        raise InputError(
            f"{file}: No reading in {column.label} is possible as {channel.label}. Check the "
            f"probe, --column-unit {channel}=UNIT and --map {channel}=COLUMN."
        )
    notes += column.losses()
    if impossible.any():
        notes.append(f"Impossible readings left out of {column.label}: {impossible.sum()}.")
    return np.where(impossible, np.nan, values) if impossible.any() else values
