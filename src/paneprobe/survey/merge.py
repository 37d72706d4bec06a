"""Bringing another kit's archive into the store. It adds, and never overwrites."""

import math
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from paneprobe.errors import InputError
from paneprobe.survey.archive import Archive, open_archive
from paneprobe.survey.documents import encode
from paneprobe.survey.model import LONGEST_NAME, Measurement, Site, Window, name_key
from paneprobe.survey.store import Store
from paneprobe.units import counted

Named = TypeVar("Named", Site, Window)
_IDENTITY = ("id", "site_id", "window_id")


@dataclass(frozen=True)
class Imported:
    """What an import added."""

    site: Site
    sites: int
    windows: int
    measurements: int
    conflicts: tuple[str, ...]  # where the archive and the store differ; the store's version stands
    notes: tuple[str, ...]  # what was matched by name

    @property
    def summary(self) -> str:
        if not (self.sites or self.windows or self.measurements):
            return f'Nothing new for "{self.site.name}".'
        added = f"{counted(self.windows, 'window')} and {counted(self.measurements, 'run')}"
        return f'Added {added} to {"the new site " if self.sites else ""}"{self.site.name}".'


def import_site(
    store: Store,
    path: Path,
    into: str | None = None,
    separate_windows: bool = False,
    progress: Callable[[float], None] | None = None,
) -> Imported:
    """Import an archive whole or not at all. Importing it again changes nothing.

    Records match by id, else sites and windows by name. `into` names the site to join or create.
    With `separate_windows`, windows that merely share a name stay apart.
    """
    with open_archive(path) as archive, store.transaction():
        merge = _Merge(store, separate_windows)
        site = merge.site(archive.survey.site, into)
        windows = {w.id: merge.window(replace(w, site_id=site.id)) for w in archive.survey.windows}
        for place, run in enumerate(archive.survey.measurements):
            merge.run(archive, place, windows[run.window_id])
            if progress:
                progress((place + 1) / len(archive.sample_counts))
    added, remarks = merge.added, (tuple(merge.conflicts), tuple(merge.notes))
    return Imported(site, added[Site], added[Window], added[Measurement], *remarks)


@dataclass
class _Merge:
    store: Store
    separate_windows: bool
    added: Counter[type] = field(default_factory=Counter)
    conflicts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    taken: set[str] = field(default_factory=set)  # windows that this archive has already claimed

    def site(self, theirs: Site, into: str | None) -> Site:
        ours = self.store.get(Site, theirs.id)
        if ours and into and name_key(into) != name_key(ours.name):
            raise InputError(f'This site is already here as "{ours.name}". Leave out --into.')
        theirs = replace(theirs, name=into) if into else theirs
        if ours is None and (namesake := self.store.find_site(theirs.name)):
            if "address" in _differences(namesake, theirs, blanks=False) and not into:
                raise InputError(
                    f'A site "{namesake.name}" is already here, at another address. To merge them '
                    f'add --into "{namesake.name}"; to keep them apart, --into and a new name.'
                )
            ours = self._join(namesake, theirs, "site")
            self.store.save_site(ours)
        if ours is None:
            self.store.save_site(theirs)
            self.added[Site] += 1
            return theirs
        if ours.discarded:
            self.notes.append(f'The site "{ours.name}" is discarded here; `site restore` shows it.')
        self._compare(ours, theirs, f'Site "{ours.name}"')
        return ours

    def window(self, theirs: Window) -> Window:
        if ours := self.store.get(Window, theirs.id):
            if re.fullmatch(rf"{re.escape(theirs.name)} \(\d+\)", ours.name):
                theirs = replace(theirs, name=ours.name)  # an earlier import numbered it
            self._compare(ours, theirs, f'Window "{ours.name}"')
            return ours
        namesake = None if theirs.discarded else self.store.find_window(theirs.site_id, theirs.name)
        ours = self._beside(namesake, theirs) if namesake else theirs
        self.store.save_window(ours)
        if ours.id == theirs.id:
            self.added[Window] += 1
        self.taken.add(ours.id)
        return ours

    def _beside(self, namesake: Window, theirs: Window) -> Window:
        """The namesake if nothing speaks against it, or else `theirs` under a free name."""
        differing = _differences(namesake, theirs, blanks=False)
        if not (set(differing) - {"notes"} or self.separate_windows or namesake.id in self.taken):
            try:
                joined = self._join(namesake, theirs, "window")
            except InputError:
                differing = ["details"]  # sound on their own, but impossible together
            else:
                self._compare(joined, theirs, f'Window "{joined.name}"')
                return joined
        names = (f"{theirs.name[: LONGEST_NAME - 10]} ({number})" for number in count(2))
        name = next(name for name in names if not self.store.find_window(theirs.site_id, name))
        if differing:
            self.conflicts.append(
                f'Window "{namesake.name}" differs in {", ".join(differing)} from its namesake in '
                f'the archive, which was added as "{name}".'
            )
        else:
            self.notes.append(f'The archive\'s window "{theirs.name}" was added as "{name}".')
        return replace(theirs, name=name)

    def _join(self, ours: Named, theirs: Named, kind: str) -> Named:
        """Take two records of one name as one. Ours gains the details that it lacked."""
        defaults = _details(_blank(ours))
        gained = {
            name: getattr(theirs, name)
            for name, value in _details(ours).items()
            if value == defaults[name] and name not in ("name", "discarded")
        }
        joined = replace(ours, **gained)
        self.store.add_alias(theirs.id, ours.id)
        self.notes.append(f'The {kind} "{ours.name}" was matched by its name.')
        return joined

    def _compare(self, ours: Named, theirs: Named, title: str) -> None:
        if differing := _differences(ours, theirs, blanks=ours.id == theirs.id):
            self.conflicts.append(
                f"{title} differs from the archive in {', '.join(differing)}. It was left as it is."
            )

    def run(self, archive: Archive, place: int, window: Window) -> None:
        theirs = replace(archive.survey.measurements[place], window_id=window.id)
        ours = self.store.get(Measurement, theirs.id)
        if ours is None:
            self.store.save_measurement(theirs)
            self.store.add_samples(theirs.id, archive.samples(place))
            self.added[Measurement] += 1
            return
        mine = _details(ours)
        differing = [n for n, value in _details(theirs).items() if encode(value) != encode(mine[n])]
        if differing:
            self.conflicts.append(
                f'Run {ours.id[:8]} of "{window.name}" differs from the archive in '
                f"{', '.join(differing)}. It was left as it is."
            )


def _details(record: Site | Window | Measurement) -> dict[str, Any]:
    return {f.name: getattr(record, f.name) for f in fields(record) if f.name not in _IDENTITY}


def _blank(record: Site | Window) -> Site | Window:
    return Site("-") if isinstance(record, Site) else Window(record.site_id, "-")


def _differences(ours: Named, theirs: Named, blanks: bool) -> list[str]:
    """The details that differ. Without `blanks`, one that either side left out does not."""
    mine, defaults = _details(ours), _details(_blank(ours))
    return [
        name
        for name, value in _details(theirs).items()
        if not _same(value, mine[name]) and (blanks or defaults[name] not in (value, mine[name]))
    ]


def _same(a: object, b: object) -> bool:
    if isinstance(a, str) and isinstance(b, str):
        return name_key(a) == name_key(b)
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=0.005)  # retyped in the other units
    return a == b
