"""An assessment in words and tables, for every screen and page to show as they are."""

from dataclasses import dataclass

from paneprobe.survey.assessment.model import SiteAssessment, WindowAssessment
from paneprobe.units import Units


@dataclass(frozen=True)
class Table:
    code: str  # losses, options, condensation, inputs or windows
    title: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    note: str = ""


@dataclass(frozen=True)
class Description:
    summary: tuple[str, ...]
    tables: tuple[Table, ...]
    notes: tuple[str, ...]


def describe_window(window: WindowAssessment, site: SiteAssessment, units: Units) -> Description:
    return Description((), (), ())


def describe_site(site: SiteAssessment, units: Units) -> Description:
    return Description((), (), ())
