"""Fonts for the PDF: the ones that install with paneprobe, then the system's."""

import os
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pymupdf_fonts
import uharfbuzz
from fpdf import FPDF

FAMILY = "figo"  # FiraGO: Latin, Greek, Cyrillic, Arabic, Hebrew, Devanagari, Thai, Georgian
PLACEHOLDER = "□"

_BOLD = "figbo"
_SHIPPED_FALLBACKS = ("notos", "symbol2", "symbol1", "math")
SYSTEM_FOLDERS = (
    "/usr/share/fonts",
    "/usr/local/share/fonts",
    "~/.local/share/fonts",
    "~/.fonts",
    "/System/Library/Fonts",
    "/Library/Fonts",
    "C:/Windows/Fonts",
)
_OUTLINES = {"glyf", "CFF ", "CBDT"}
# Scripts that run left to right with a glyph for each character.
_UNSHAPED = re.compile(
    "[\x20-\u02ff\u0370-\u0482\u048a-\u052f\u1e00-\u1fff\u2010-\u20cf\u2100-\u22ff]*"
)


@dataclass(frozen=True)
class _Face:
    path: Path
    characters: frozenset[int]


def _face(path: Path) -> _Face:
    """A file that cannot be read, or that a PDF cannot embed, has no characters."""
    try:
        face = uharfbuzz.Face(uharfbuzz.Blob.from_file_path(path))
    except uharfbuzz.HarfBuzzError:
        return _Face(path, frozenset())
    tables = set(face.table_tags)
    usable = tables & _OUTLINES and {"OS/2", "post"} <= tables
    return _Face(path, frozenset(face.unicodes if usable else ()))


def _system_fonts() -> list[Path]:
    """Upright sans-serif faces first."""
    paths = (
        Path(root, name)
        for folder in SYSTEM_FOLDERS
        for root, _, names in os.walk(os.path.expanduser(folder))  # noqa: PTH111
        for name in names
        if name.lower().endswith((".ttf", ".otf", ".ttc")) and "LastResort" not in name
    )
    styled = re.compile("bold|italic|oblique|light|thin|black|mono|serif|condensed", re.IGNORECASE)
    return sorted(paths, key=lambda path: (len(styled.findall(path.stem)), path))


class Fonts:
    """Gives a PDF a font for each character that it meets, and measures text."""

    def __init__(self, pdf: FPDF, scratch: Path) -> None:
        self._pdf = pdf
        self._scratch = scratch
        regular = self._unpack(FAMILY)
        pdf.add_font(FAMILY, "", regular)
        pdf.add_font(FAMILY, "B", self._unpack(_BOLD))
        self._main = {chr(code) for code in _face(regular).characters}
        self._covered = self._main | {"\n"}
        self._fallbacks: list[str] = []
        self._widths: dict[tuple[str, bool], float] = {}
        self.missing: set[str] = set()

    def printable(self, text: str) -> str:
        """The text, with a box for each character that no font has."""
        for character in sorted(set(text) - self._covered - self.missing):
            self._find(character)
        absent = self.missing.intersection(text)
        return text.translate({ord(character): PLACEHOLDER for character in absent})

    def is_plain(self, text: str) -> bool:
        """True if the text needs neither shaping nor a second font, which are slow."""
        return _UNSHAPED.fullmatch(text) is not None and self._main.issuperset(text)

    def width(self, text: str, size: float, bold: bool) -> float:
        if (text, bold) not in self._widths:
            self._widths[text, bold] = self._measure(text, bold)
        return self._widths[text, bold] * size

    def _measure(self, text: str, bold: bool) -> float:
        style = "B" if bold else ""
        if self.is_plain(text):
            advances = self._pdf.fonts[FAMILY + style].cw
            return float(sum(advances[ord(character)] for character in text)) / 1000  # type: ignore[index]
        self._pdf.set_font(FAMILY, style, 10)
        self._pdf.set_text_shaping(True)
        width = self._pdf.get_string_width(text) / 10
        self._pdf.set_text_shaping(False)
        return width

    def _find(self, character: str) -> None:
        invisible = unicodedata.category(character) == "Cf" or "\ufe00" <= character <= "\ufe0f"
        if invisible:  # joiners and variation selectors are for the shaper, which hides them
            self._covered.add(character)
            return
        for face in self._faces():
            if ord(character) in face.characters:
                family = f"fallback{len(self._fallbacks)}"
                self._pdf.add_font(family, "", face.path)
                self._fallbacks.append(family)
                self._pdf.set_fallback_fonts(self._fallbacks, exact_match=False)
                self._covered.update(map(chr, face.characters))
                return
        self.missing.add(character)
        self.printable(PLACEHOLDER)

    def _faces(self) -> Iterator[_Face]:
        yield from self._shipped_faces
        yield from self._system_faces

    @cached_property
    def _shipped_faces(self) -> list[_Face]:
        return [_face(self._unpack(name)) for name in _SHIPPED_FALLBACKS]

    @cached_property
    def _system_faces(self) -> list[_Face]:
        """Only the faces that add a character, so that a large collection stays small."""
        faces: list[_Face] = []
        seen: set[int] = set()
        for face in map(_face, _system_fonts()):
            if not face.characters <= seen:
                seen |= face.characters
                faces.append(face)
        return faces

    def _unpack(self, name: str) -> Path:
        path = self._scratch / f"{name}.ttf"
        path.write_bytes(pymupdf_fonts.myfont(name))
        return path
