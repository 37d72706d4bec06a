"""What a cell holds, and blocks of cells as they come from a file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from itertools import zip_longest

from paneprobe.errors import InputError
from paneprobe.importers.numbers import means_no_reading, split_number
from paneprobe.importers.stamps import stamp_fields

Row = Sequence[str]

HEAD_ROWS = 400  # a file's layout is found from this many
MOST_COLUMNS = 5000


class Holds(Enum):
    NOTHING = auto()
    NO_READING = auto()
    NUMBER = auto()
    TIME = auto()
    TEXT = auto()


VALUES = (Holds.NUMBER, Holds.TIME)


@lru_cache(maxsize=1 << 14)
def holds(cell: str) -> Holds:
    if not cell.strip():
        return Holds.NOTHING
    if stamp_fields(cell):
        return Holds.TIME
    if split_number(cell):
        return Holds.NUMBER
    return Holds.NO_READING if means_no_reading(cell) else Holds.TEXT


@dataclass(frozen=True)
class Block:
    """Consecutive rows of a file, held by column. Short rows are padded with empty cells."""

    columns: Sequence[Sequence[str]]
    done: float  # the fraction of the file read so far
    cut_short: bool = False  # the file stops in the middle of this block's last row

    def __len__(self) -> int:
        return len(self.columns[0])

    def row(self, index: int) -> Row:
        return [column[index] for column in self.columns]


def block_of(rows: Sequence[Row], done: float, cut_short: bool = False) -> Block:
    if max(map(len, rows)) > MOST_COLUMNS:
        raise InputError(f"A row has over {MOST_COLUMNS} cells. Export only the columns needed.")
    return Block([*zip_longest(*rows, fillvalue="")] or [[""] * len(rows)], done, cut_short)


@dataclass(frozen=True)
class Grid:
    """An open file as cells. `blocks` runs once through all of it, the head included."""

    format: str  # in words
    delimiter: str | None  # None for a workbook
    head: Sequence[Row]
    blocks: Iterator[Block]
    guesses: tuple[tuple[str, str], ...] = ()  # (code, message)
