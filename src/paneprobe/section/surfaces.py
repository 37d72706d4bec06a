"""Which boundary holds on each open face of a section's blocks.

Faces are addressed on a lattice of twice the grid's size. An even index is a grid line and an odd
index is the stretch between two lines, so a block is (odd, odd) and a face is one of each.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from paneprobe.errors import InputError
from paneprobe.section.file import Boundary, Side
from paneprobe.section.grid import NOTHING, Floats, Grid, Integers, Lines, Mask, place


@dataclass(frozen=True)
class Surfaces:
    boundaries: tuple[Boundary, ...]
    holder: Integers  # for each face, its place in `boundaries`, or NOTHING

    def faces_of(self, side: Side) -> Mask:
        return np.isin(self.holder, [n for n, it in enumerate(self.boundaries) if it.side == side])


def lattice_index(lines: Floats, positions: Floats) -> Integers:
    return np.searchsorted(lines, positions) + np.searchsorted(lines, positions, "right") - 1


def face_ends(lines: Lines, faces: Mask) -> Floats:
    """The two ends of each face, as an array of (face, end, axis)."""
    i, j = np.nonzero(faces)
    return np.stack(
        [np.column_stack([lines[0][(i + k) // 2], lines[1][(j + k) // 2]]) for k in (0, 1)], axis=1
    )


def facing(blocks: Integers | Mask) -> Integers:
    """For each face, the block below or left of it less the other. On a mask: which way is out."""
    padded = np.pad(blocks.astype(np.intp), 1)
    lattice = np.zeros((2 * blocks.shape[0] + 1, 2 * blocks.shape[1] + 1), dtype=np.intp)
    lattice[::2, 1::2] = -np.diff(padded[:, 1:-1], axis=0)
    lattice[1::2, ::2] = -np.diff(padded[1:-1], axis=1)
    return lattice


def find_surfaces(grid: Grid, boundaries: tuple[Boundary, ...]) -> Surfaces:
    """Later boundaries override earlier ones. Every open face needs one."""
    open_faces = facing(grid.solid) != 0
    holder = np.full(open_faces.shape, NOTHING, dtype=np.intp)
    for number, boundary in enumerate(boundaries):
        box = np.outer(_within(grid.lines[0], boundary.x), _within(grid.lines[1], boundary.y))
        holder[open_faces & box] = number
    for number, boundary in enumerate(boundaries):
        if not (holder == number).any():
            raise InputError(
                f"boundaries[{number + 1}] ({boundary.side}) touches no open surface, or later "
                "boundaries override all of it. Check its x and y."
            )
    if (bare := open_faces & (holder == NOTHING)).any():
        raise InputError(
            f"a boundary is missing for the surface at {_first_stretch(grid.lines, bare)}. Add "
            'one whose side is "inside" or "outside", or "adiabatic" where the section is cut.'
        )
    return Surfaces(boundaries, holder)


def room_direction(grid: Grid, surfaces: Surfaces) -> tuple[float, float]:
    """A vector from the outdoors toward the room, summed over the surfaces that face them."""
    room = surfaces.faces_of(Side.INSIDE).astype(np.intp) - surfaces.faces_of(Side.OUTSIDE)
    toward = facing(grid.solid) * room
    along_x = (toward[::2, 1::2] @ np.diff(grid.lines[1])).sum()
    along_y = (np.diff(grid.lines[0]) @ toward[1::2, ::2]).sum()
    return float(along_x), float(along_y)


def meeting_point(grid: Grid, surfaces: Surfaces) -> str | None:
    """A place where the room's air touches the outdoor air, with no cut between them."""
    room, outdoors = (
        ndimage.binary_dilation(surfaces.faces_of(side))[::2, ::2]
        for side in (Side.INSIDE, Side.OUTSIDE)
    )
    for i, j in np.argwhere(room & outdoors):
        return place((grid.lines[0][i],) * 2, (grid.lines[1][j],) * 2)
    return None


def _within(lines: Floats, span: tuple[float, float] | None) -> Mask:
    middles = np.interp(np.arange(2 * len(lines) - 1) / 2, np.arange(len(lines)), lines)
    low, high = span or (-np.inf, np.inf)
    return (low <= middles) & (middles <= high)


def _first_stretch(lines: Lines, faces: Mask) -> str:
    """The first of `faces`, with those that continue it in a straight line."""
    i, j = np.argwhere(faces)[0]
    along = np.s_[i::2, j] if i % 2 else np.s_[i, j::2]
    stretch = np.zeros_like(faces)
    stretch[along] = np.logical_and.accumulate(faces[along])
    start, end = face_ends(lines, stretch)[[0, -1], [0, 1]]
    return place((start[0], end[0]), (start[1], end[1]))
