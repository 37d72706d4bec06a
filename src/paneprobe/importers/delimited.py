"""A text file as cells: its delimiter, its quotes and its line ends."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import BinaryIO

from paneprobe.errors import InputError
from paneprobe.importers.cells import HEAD_ROWS, VALUES, Block, Grid, Holds, Row, block_of, holds
from paneprobe.importers.encoding import find_encoding

_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
_CHUNK = 1 << 18  # characters; small enough to stay in the processor's cache
_LONGEST_LINE = 100_000
_LINES_IN_A_CELL = 20


def text_grid(file: BinaryIO, size: int, encoding: str | None, delimiter: str | None) -> Grid:
    encoding, guessed = find_encoding(file.read(4 * _CHUNK), encoding)
    file.seek(0)
    chunks = _chunks(io.TextIOWrapper(file, encoding, errors="replace"))
    first = next(chunks, "")
    if not first.strip():
        raise InputError("The file is empty. Export it again.")
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", first[:20_000])) > min(len(first), 20_000) / 50:
        raise InputError(
            "This is not a text file or an xlsx workbook. Export the readings as CSV from the "
            "logger's own program."
        )
    lines = first.removesuffix("\n").split("\n")[:HEAD_ROWS]
    delimiter = delimiter or _find_delimiter(lines)
    blocks = (_block(chunk, delimiter, file.tell() / size) for chunk in chain([first], chunks))
    guess = (
        f"The file is not clean UTF-8, so it was read as {encoding}. No number depends on that; "
        "if names look wrong, give --encoding."
    )
    return Grid(
        f"text ({encoding.removesuffix('-sig')}), separated by {_DELIMITERS.get(delimiter)}",
        delimiter,
        _rows(lines, delimiter),
        blocks,
        (("file-encoding", guess),) if guessed else (),
    )


def _chunks(text: io.TextIOWrapper) -> Iterator[str]:
    """The text in whole lines, with "\\n" for every line end."""
    with text:
        while chunk := text.read(_CHUNK):
            rest = text.readline(_LONGEST_LINE)
            if len(rest) == _LONGEST_LINE and rest.strip("\0"):
                raise InputError("A line is far too long for a table. Export the file as CSV.")
            chunk += rest
            for _ in range(_LINES_IN_A_CELL):
                if '"' not in chunk or chunk.count('"') % 2 == 0:
                    break
                chunk += text.readline(_LONGEST_LINE)
            # Cards that lost power are padded with NULs; DOS ends a file with Ctrl-Z.
            yield chunk.replace("\0", "").replace("\x1a", "").replace("\ufeff", "")


def _find_delimiter(lines: Sequence[str]) -> str:
    """The one that leaves the most text in cells that are numbers or times."""
    if told := re.fullmatch(r'"?sep=([,;\t|])"?\W*', lines[0], re.IGNORECASE):
        return told[1]
    sample = [line for line in lines[:: len(lines) // 40 + 1] if line.strip()]
    sample = sample[: 5 + 40_000 // max(map(len, sample), default=1)]

    def score(delimiter: str) -> float:
        rows = _rows(sample, delimiter)
        found = sum(len(cell.strip()) for row in rows for cell in row if holds(cell) in VALUES)
        if all(len(row) < 2 for row in rows):
            # One column. `20,5` is then one number, unless the heading has that comma too.
            named = any("," in line and holds(line) == Holds.TEXT for line in sample[:1])
            return 0 if named and not re.search(r", ", sample[0]) else found - 0.5
        return found * 0.7 if delimiter == " " else found

    return max(_DELIMITERS, key=score)


def _block(chunk: str, delimiter: str, done: float) -> Block:
    if chunk.endswith("\n") and (columns := _regular_columns(chunk, delimiter)):
        return Block(columns, done)
    rows = _rows(chunk.removesuffix("\n").split("\n"), delimiter)
    cut_short = not chunk.endswith("\n") and len(rows) > 2 and len(rows[-1]) < len(rows[-2])
    return block_of(rows, done, cut_short and len(rows[-2]) == len(rows[-3]))


def _regular_columns(chunk: str, delimiter: str) -> list[list[str]] | None:
    """The quick way, for lines of equal width where no quote hides a delimiter."""
    if delimiter == " ":
        return None
    if '"' in chunk:
        parts = chunk.split('"')
        quoted = "".join(parts[1::2])
        opening = chunk.count(f'{delimiter}"') + chunk.count('\n"') + chunk.startswith('"')
        if delimiter in quoted or "\n" in quoted or 2 * opening != len(parts) - 1:
            return None
        chunk = "".join(parts)
    count = chunk.count("\n")
    cells = chunk.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
    step = cells.index("\n") + 1
    if len(cells) != count * step + 1 or cells[step - 1 :: step].count("\n") != count:
        return None
    return [cells[column : count * step : step] for column in range(step - 1)]


def _split(lines: Sequence[str], delimiter: str, strict: bool = False) -> list[list[str]]:
    return [*csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)]


def _rows(lines: Sequence[str], delimiter: str) -> list[Row]:
    """A row for each line. A quote that is never closed spoils only its own line."""
    if delimiter == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    try:
        if len(rows := _split(lines, delimiter)) == len(lines):
            return [*rows]
    except csv.Error:
        pass
    mended: list[Row] = []
    while (index := len(mended)) < len(lines):
        mended += _record(lines[index : index + _LINES_IN_A_CELL], delimiter)
    return mended


def _record(lines: Sequence[str], delimiter: str) -> list[Row]:
    """The record that starts these lines, and an empty row for each further line it takes."""
    if lines[0].count('"') % 2:
        for end in range(2, len(lines) + 1):
            if lines[end - 1].count('"') % 2:
                try:
                    (row,) = _split([f"{line}\n" for line in lines[:end]], delimiter, strict=True)
                except (csv.Error, ValueError):
                    break
                return [row, *[()] * (end - 1)]
    return [*_split([lines[0][:_LONGEST_LINE]], delimiter)]
