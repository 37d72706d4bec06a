"""The written files, read back by tools that know nothing of paneprobe."""

import csv
from html.parser import HTMLParser
from xml.etree import ElementTree

import pypdf

HPXML = {"": "http://hpxmlonline.com/2023/09"}


class WebPage(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self._pieces = [], []
        self.feed(path.read_text(encoding="utf-8"))
        self.text = " ".join(" ".join(self._pieces).split())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        if self.tags and self.tags[-1][0] != "style":
            self._pieces.append(data)


def pdf_pages(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def hpxml_windows(path):
    return ElementTree.parse(path).findall(
        "Building/BuildingDetails/Enclosure/Windows/Window", HPXML
    )


def idf_objects(path):
    """As EnergyPlus reads it: ! starts a comment, a comma ends a field, a semicolon an object."""
    text = "".join(line.partition("!")[0] for line in path.read_text(encoding="utf-8").splitlines())
    *objects, rest = text.split(";")
    assert not rest.strip()
    return [[field.strip() for field in fields.split(",")] for fields in objects]
