"""The quick way through a long log: cells left where they lie in the text, and read as arrays.

Making a Python string of every cell would take several times as long as all the rest.
"""

from collections.abc import Iterator, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

_MARGIN = 64  # bytes after the text, so that reading past a short cell stays inside the array
_EXACT_DIGITS = 15  # a float holds this many
_TENS = 10.0 ** np.arange(_EXACT_DIGITS + 1)


class PackedCells(Sequence[str]):
    """A column of cells as places in an ASCII text."""

    def __init__(
        self, text: str, codes: NDArray[np.uint8], starts: NDArray[np.intp], ends: NDArray[np.intp]
    ) -> None:
        self._text, self._codes, self._starts, self._ends = text, codes, starts, ends

    def __len__(self) -> int:
        return len(self._starts)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice | NDArray[np.intp]) -> "PackedCells": ...
    def __getitem__(self, index: int | slice | NDArray[np.intp]) -> "str | PackedCells":
        if isinstance(index, int):
            return self._text[self._starts[index] : self._ends[index]]
        return PackedCells(self._text, self._codes, self._starts[index], self._ends[index])

    def __iter__(self) -> Iterator[str]:
        return map(self._text.__getitem__, map(slice, self._starts.tolist(), self._ends.tolist()))

    def filled(self) -> NDArray[np.bool_]:
        return self._ends > self._starts

    def characters(self, longest: int) -> NDArray[np.uint8]:
        """A row of character codes for each cell, padded with zeros."""
        lengths = self._ends - self._starts
        width = int(np.clip(lengths.max(), 1, min(longest, _MARGIN)))
        windows = np.ndarray(len(self._codes) - width, f"V{width}", self._codes.data, strides=(1,))
        rows: NDArray[np.uint8] = windows[self._starts].view(np.uint8).reshape(-1, width)
        if lengths.min() < width:
            rows *= np.arange(width) < lengths[:, None]
        return rows

    def decimals(self, marks: str) -> NDArray[np.float64]:
        """The cells that are plain decimals, such as -12.5, as numbers; NaN for the others."""
        negative = self._codes.take(self._starts) == ord("-")
        starts = self._starts + negative
        lengths = np.minimum(self._ends - starts, _EXACT_DIGITS + 1).astype(np.uint8)
        places = min(int(lengths.max()), _EXACT_DIGITS)
        whole: NDArray[Any] = np.zeros(len(self), np.uint32 if places <= 9 else np.uint64)
        digits, points, after_point = np.zeros((3, len(self)), np.uint8)
        for place in range(places):
            code = self._codes[place:].take(starts) * (lengths > place)
            digit = code - np.uint8(ord("0"))  # unsigned, so anything else comes to 10 or more
            is_digit = digit < 10
            whole *= is_digit * np.uint8(9) + np.uint8(1)
            whole += digit * is_digit
            digits += is_digit
            after_point += is_digit * points
            for mark in marks:
                points += code == ord(mark)
        values: NDArray[np.float64] = whole / _TENS.take(after_point, mode="clip")
        np.negative(values, out=values, where=negative)
        values[(digits + points != lengths) | (points > 1) | (digits == 0)] = np.nan
        return values


def pack(text: str, delimiter: str) -> list[PackedCells] | None:
    """The columns of whole lines that are ASCII and equally wide, and quote only whole cells."""
    if delimiter == " " or not text.isascii() or not text.endswith("\n"):
        return None
    codes = np.frombuffer(text.encode() + bytes(_MARGIN), np.uint8)
    line_end = codes == ord("\n")
    ends = np.flatnonzero(line_end | (codes == ord(delimiter)))
    width = text.count(delimiter, 0, text.index("\n")) + 1
    count = np.count_nonzero(line_end)
    if len(ends) != count * width or not line_end[ends[width - 1 :: width]].all():
        return None
    by_column = [ends[column::width].copy() for column in range(width)]
    starts = [np.append(0, by_column[-1][:-1] + 1), *(end + 1 for end in by_column[:-1])]
    if '"' in text:
        quotes = np.count_nonzero(codes == ord('"'))
        for start, end in zip(starts, by_column, strict=True):
            if (quoted := codes.take(start) == ord('"')).any():
                quoted &= (codes.take(end - 1) == ord('"')) & (end - start > 1)
                start += quoted
                end -= quoted
                quotes -= 2 * np.count_nonzero(quoted)
        if quotes:
            return None
    return [PackedCells(text, codes, *cells) for cells in zip(starts, by_column, strict=True)]
