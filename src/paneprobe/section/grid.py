"""A section cut into blocks by the lines on which its shapes and boundaries begin and end."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from paneprobe.section.file import Part, Section, Shape

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Mask = NDArray[np.bool_]
Lines = tuple[Floats, Floats]  # x and y, mm

NOTHING = -1


@dataclass(frozen=True)
class Grid:
    lines: Lines
    shapes: tuple[tuple[Part, Shape], ...]
    owner: Integers  # for each block, its place in `shapes`, or NOTHING

    @property
    def solid(self) -> Mask:
        return self.owner > NOTHING

    def blocks_of(self, part: Part) -> Mask:
        return np.isin(self.owner, [n for n, (its, _) in enumerate(self.shapes) if its == part])

    def extent(self, blocks: Mask, axis: int) -> tuple[float, float]:
        """Where `blocks` begin and end along x (axis 0) or y (axis 1)."""
        taken = np.flatnonzero(blocks.any(axis=1 - axis))
        return float(self.lines[axis][taken[0]]), float(self.lines[axis][taken[-1] + 1])

    def place(self, blocks: Mask) -> str:
        return place(self.extent(blocks, 0), self.extent(blocks, 1))


def place(x: tuple[float, float], y: tuple[float, float]) -> str:
    """A box or a line as a section file writes it."""
    return ", ".join(
        f"{name} = {low:.9g}" if low == high else f"{name} = [{low:.9g}, {high:.9g}]"
        for name, (low, high) in (("x", x), ("y", y))
    )


def draw(section: Section) -> Grid:
    """Later shapes cover earlier ones."""
    shapes = tuple((part, shape) for part in Part for shape in section.shapes_of(part))
    x = _lines([shape.x for _, shape in shapes], [each.x for each in section.boundaries])
    y = _lines([shape.y for _, shape in shapes], [each.y for each in section.boundaries])
    owner = np.full((len(x) - 1, len(y) - 1), NOTHING, dtype=np.intp)
    for number, (_, shape) in enumerate(shapes):
        owner[slice(*np.searchsorted(x, shape.x)), slice(*np.searchsorted(y, shape.y))] = number
    return Grid((x, y), shapes, owner)


def _lines(shapes: list[tuple[float, float]], boxes: list[tuple[float, float] | None]) -> Floats:
    ends = np.array([*shapes, *filter(None, boxes)])
    return np.unique(ends.clip(np.min(shapes), np.max(shapes)))
