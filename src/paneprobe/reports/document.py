"""The client's report, from its first page to its last."""

from paneprobe.reports.content import Document
from paneprobe.reports.pages.assessment import site_assessment
from paneprobe.reports.pages.comparison import comparison
from paneprobe.reports.pages.method import method
from paneprobe.reports.pages.summary import site_notes, summary
from paneprobe.reports.pages.window import window_section
from paneprobe.reports.pages.words import day
from paneprobe.reports.site_report import SIMULATED_NOTICE, SiteReport


def compose(report: SiteReport) -> Document:
    sections = [summary(report)]
    if any(window.diagnosis.value for window in report.windows):
        sections.append(comparison(report))
    if report.assessable:
        sections.append(site_assessment(report))
    sections += site_notes(report)
    sections += [window_section(report, window) for window in report.windows]
    return Document(
        title="Window survey",
        site=report.site.name,
        author=report.site.technician,
        banner=SIMULATED_NOTICE if report.simulated else "",
        footer=f"Field readings, not a certification · {day(report.written)}",
        sections=(*sections, method(report)),
    )
