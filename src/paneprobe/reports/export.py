"""Writing a site's reports into a folder."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import assert_never

from paneprobe.files import atomic_path, safe_stem
from paneprobe.reports.document import compose
from paneprobe.reports.formats import ALL, Format
from paneprobe.reports.hpxml import write_hpxml
from paneprobe.reports.html import write_html
from paneprobe.reports.idf import write_idf
from paneprobe.reports.json_report import write_json
from paneprobe.reports.pdf import A4, LETTER, write_pdf
from paneprobe.reports.results_csv import write_results
from paneprobe.reports.samples_csv import write_samples
from paneprobe.reports.site_report import SiteReport, gather
from paneprobe.reports.whole_window import some_of
from paneprobe.survey.model import Site
from paneprobe.survey.store import Store
from paneprobe.units import Units

__all__ = ["ALL", "Format", "Written", "write_reports"]

# Each format's share of the time, for the progress bar.
_EFFORT = dict.fromkeys(Format, 1) | {
    Format.HTML: 9,
    Format.PDF: 25,
    Format.SAMPLES: 12,
    Format.JSON: 4,
}


@dataclass(frozen=True)
class Written:
    paths: tuple[Path, ...]  # a file for each format; the raw samples are one folder
    warnings: tuple[str, ...]


def write_reports(
    store: Store,
    site_id: str,
    folder: Path,
    units: Units = Units.SI,
    formats: Collection[Format] = ALL,
    progress: Callable[[float], None] | None = None,
    *,
    written: datetime | None = None,
) -> Written:
    """Write a site's reports, each whole or not at all. `progress` takes the fraction done."""
    report = gather(store.survey(site_id), units, written or datetime.now().astimezone())
    stem = _stem(report.site, store.sites())
    wanted = [kind for kind in Format if kind in formats]
    paths: list[Path] = []
    warnings = _left_out(report, store)
    done, total = 0, sum(_EFFORT[kind] for kind in wanted)
    for kind in wanted:

        def advance(fraction: float, before: int = done, effort: int = _EFFORT[kind]) -> None:
            if progress:
                progress((before + fraction * effort) / total)

        target = Path(folder) / f"{stem}{kind.ending}"
        warnings += _write(kind, report, store, target, advance)
        if target.exists():  # typed readings leave no samples
            paths.append(target)
        advance(1.0)
        done += _EFFORT[kind]
    return Written(tuple(paths), tuple(dict.fromkeys(warnings)))


def _left_out(report: SiteReport, store: Store) -> list[str]:
    interrupted = {run.window_id for run in store.interrupted()}
    windows = [entry for entry in report.windows if entry.window.id in interrupted]
    if not windows:
        return []
    return [
        f"An interrupted run is left out of {some_of(windows)}. Recover it in the instrument or "
        "with `paneprobe site recover`, and write the report again."
    ]


def _write(
    kind: Format, report: SiteReport, store: Store, target: Path, progress: Callable[[float], None]
) -> list[str]:
    """Write one format and return its warnings."""
    if kind == Format.SAMPLES:
        write_samples(report, store, target, progress)
        return []
    with atomic_path(target) as path:
        match kind:
            case Format.HTML:
                write_html(compose(report), path, progress)
            case Format.PDF:
                paper = LETTER if report.units == Units.IP else A4
                return write_pdf(compose(report), path, paper, progress)
            case Format.CSV:
                write_results(report, path)
            case Format.JSON:
                write_json(report, path)
            case Format.HPXML:
                return write_hpxml(report, path)
            case Format.IDF:
                return write_idf(report, path)
            case _:
                assert_never(kind)
    return []


def _stem(site: Site, sites: Collection[Site]) -> str:
    """A later site whose name gives the same file name must not overwrite an earlier one's."""
    stem = safe_stem(site.name)
    first = next((s for s in sites if safe_stem(s.name).casefold() == stem.casefold()), site)
    return stem if first.id == site.id else f"{stem}-{safe_stem(site.id)[:6]}"
