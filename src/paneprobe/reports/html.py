"""The report as one self-contained web page."""

from pathlib import Path

import jinja2

from paneprobe.reports.content import Document, texts_of
from paneprobe.reports.drawing import Colour
from paneprobe.reports.text import clean


def write_html(document: Document, path: Path) -> None:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("paneprobe.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        "kind": lambda value: type(value).__name__,
        "clean": clean,
        "texts": texts_of,
        "pt": lambda length: f"{round(length, 1):g}",
        "points": lambda points: " ".join(f"{x:.1f},{y:.1f}" for x, y in points),
    }
    page = templates.get_template("report.html").render(document=document, colours=Colour)
    path.write_text(page, encoding="utf-8")
