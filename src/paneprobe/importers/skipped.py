"""The rows that the reader left out, counted by reason."""

from collections import Counter
from dataclasses import dataclass

from paneprobe.importers.cells import Row
from paneprobe.importers.stamps import Integers


@dataclass(frozen=True)
class Skipped:
    reason: str
    count: int
    first_row: int  # in the file, from 1
    example: str  # how that row starts


class SkippedRows:
    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._firsts: dict[str, tuple[int, str]] = {}

    def add(self, reason: str, line: int, row: Row) -> None:
        if reason not in self._firsts:
            self._firsts[reason] = line, " ".join(" ".join(row).split())[:40]
        self._counts[reason] += 1

    def add_all(self, reason: str, lines: Integers) -> None:
        self._firsts.setdefault(reason, (int(lines[0]), ""))
        self._counts[reason] += len(lines)

    def counted(self) -> tuple[Skipped, ...]:
        return tuple(
            Skipped(reason, n, *self._firsts[reason]) for reason, n in self._counts.items()
        )

    def summary(self) -> str:
        """One sentence, or nothing if no row but a blank one was skipped."""
        parts = [
            f"{skipped.count} ({skipped.reason}; {'first ' if skipped.count > 1 else ''}at row "
            f"{skipped.first_row}{f': {skipped.example!r}' if skipped.example else ''})"
            for skipped in self.counted()
            if skipped.reason != "blank"
        ]
        return f"Rows skipped: {', '.join(parts)}." if parts else ""
