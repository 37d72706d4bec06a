"""A whole survey in one zip file: `survey.json`, and each run's samples as lines of JSON."""

import io
import json
import math
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from paneprobe.errors import InputError
from paneprobe.files import atomic_path, safe_stem
from paneprobe.measurement.samples import Sample
from paneprobe.survey.documents import (
    SAMPLE_COLUMNS,
    decode,
    encode,
    rows_to_samples,
    sample_to_row,
)
from paneprobe.survey.model import Measurement, Site, Survey, Window
from paneprobe.survey.store import Store

FORMAT = "paneprobe-survey"
VERSION = 1
SUFFIX = ".paneprobe.zip"

# Unpacked. A month of samples at 1 Hz is about 0.4 GB.
LARGEST_ARCHIVE = 4 << 30
LARGEST_MANIFEST = 128 << 20
_LONGEST_LINE = 1 << 16

_MANIFEST = "survey.json"


@dataclass(frozen=True)
class _Header:
    format: str
    version: int


@dataclass(frozen=True)
class _Manifest(_Header):
    site: Site
    windows: tuple[Window, ...]
    measurements: tuple[Measurement, ...]
    sample_counts: tuple[int, ...]  # of each measurement


def _samples_name(place: int) -> str:
    return f"samples/{place + 1}.jsonl"


def export_site(
    store: Store, site_id: str, target: Path, progress: Callable[[float], None] | None = None
) -> Path:
    """Write a site, discarded records included, and return the file.

    `target` is a folder if it is one already, or is new and has no suffix.
    """
    site = store.require(Site, site_id)
    with suppress(OSError):  # writing then says what is wrong with the path
        if target.is_dir() or not (target.suffix or target.exists()):
            target /= safe_stem(site.name) + SUFFIX
        if target.exists() and not zipfile.is_zipfile(target):
            raise InputError(f"{target} exists and is not an archive. Choose another name.")
    windows = store.windows(site_id, discarded=True)
    runs = tuple(
        run
        for window in windows
        for run in store.measurements(window.id, discarded=True)
        if run.result or store.is_interrupted(run)
    )
    counts = tuple(store.sample_count(run.id) for run in runs)
    done, total = 0, sum(counts)
    with atomic_path(target) as path, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        # Not writestr: it fails on a Pi whose clock has not been set and says 1970.
        with archive.open(_MANIFEST, "w") as manifest:
            manifest.write(encode(_Manifest(FORMAT, VERSION, site, windows, runs, counts)).encode())
        for place, run in enumerate(runs):
            member = archive.open(_samples_name(place), "w", force_zip64=True)
            with io.TextIOWrapper(member, "ascii", newline="\n") as lines:
                for sample in store.samples(run.id):
                    lines.write(encode(sample_to_row(sample)) + "\n")
                    done += 1
                    if progress and done % 5000 == 0:
                        progress(done / total)
    return target


class Archive:
    """An open archive. It may come from anyone, so all that it yields has been checked."""

    def __init__(self, path: Path, members: zipfile.ZipFile) -> None:
        self._path, self._members = path, members
        with _explained(path):
            manifest = self._read_manifest()
            _check(manifest)
        self.survey = Survey(manifest.site, manifest.windows, manifest.measurements)
        self.sample_counts = manifest.sample_counts

    def _read_manifest(self) -> _Manifest:
        # zipfile stops at a member's declared size, so the declared sizes are real limits.
        entries = self._members.infolist()
        if any(e.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for e in entries):
            raise InputError("it was packed again with an unusual compression")
        if sum(entry.file_size for entry in entries) > LARGEST_ARCHIVE:
            raise InputError(f"it unpacks to more than {LARGEST_ARCHIVE >> 30} GB")
        size = self._members.getinfo(_MANIFEST).file_size
        if size > LARGEST_MANIFEST:
            raise InputError(f"its {_MANIFEST} is larger than {LARGEST_MANIFEST >> 20} MB")
        with self._members.open(_MANIFEST) as member:
            text = member.read(size + 1)
        header = decode(_Header, text)
        if header.format != FORMAT:
            raise InputError("it is not a survey archive")
        if header.version > VERSION:
            raise _NewerError(
                f"{self._path} was written by a newer paneprobe (format {header.version}; this "
                f"one reads up to {VERSION}). Upgrade paneprobe to import it."
            )
        return decode(_Manifest, text)

    def samples(self, place: int) -> Iterator[Sample]:
        """The samples of `survey.measurements[place]`."""
        name, count = _samples_name(place), 0
        with _explained(self._path), io.BufferedReader(self._members.open(name)) as member:  # type: ignore[type-var,arg-type,unused-ignore]
            while line := member.readline(_LONGEST_LINE):
                count += 1
                try:
                    yield _sample(line)
                except (ValueError, TypeError, OverflowError, RecursionError) as error:
                    raise InputError(f"line {count} of {name} is not a sample") from error
            if count != self.sample_counts[place]:
                raise InputError(f"{name} has {count} samples, not {self.sample_counts[place]}")


@contextmanager
def open_archive(path: Path) -> Iterator[Archive]:
    with _explained(path):
        members = zipfile.ZipFile(path)
    with members:
        yield Archive(path, members)


def _sample(line: bytes) -> Sample:
    *numbers, events = row = json.loads(line)
    if not isinstance(row, list) or len(row) != len(SAMPLE_COLUMNS) or numbers[0] is None:
        raise ValueError
    if not all(number is None or math.isfinite(number) for number in numbers):
        raise ValueError
    return rows_to_samples([(*(None if n is None else float(n) for n in numbers), events)])[0]


def _check(manifest: _Manifest) -> None:
    ids = [manifest.site.id, *(window.id for window in manifest.windows)]
    ids += [run.id for run in manifest.measurements]
    if len(set(ids)) < len(ids) or not all(i.isascii() and i.isalnum() for i in ids):
        raise InputError("its ids are repeated or malformed")
    window_ids = {window.id for window in manifest.windows if window.site_id == manifest.site.id}
    if len(window_ids) < len(manifest.windows):
        raise InputError("a window belongs to another site")
    if len(manifest.sample_counts) != len(manifest.measurements):
        raise InputError("its runs and their sample counts do not match")
    for run in manifest.measurements:
        if run.window_id not in window_ids:
            raise InputError("a run belongs to none of its windows")
        if result := run.result:
            spread = result.uncertainty
            figures = (result.u_m, result.u_f, result.u_n, spread.u_m, spread.u_f, spread.u_n)
            if not all(figure is None or 0 <= figure < 1e6 for figure in figures):
                raise InputError("a result holds an impossible U-factor")


class _NewerError(InputError):
    """Not damaged, so it keeps its own advice."""


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except _NewerError:
        raise
    except OSError as error:
        raise InputError(
            f"Cannot read {path}: {error.strerror or error}. Check the path."
        ) from error
    except (ValueError, KeyError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        cause = str(error.args[0] if isinstance(error, KeyError) else error).rstrip(".")
        raise InputError(
            f"Cannot import {path}: {cause or 'it is cut short'}. Nothing was imported. "
            "Make the archive again with `paneprobe site export`."
        ) from error
