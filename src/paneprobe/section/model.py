"""A checked section as the solver takes it: a conductivity for each block, and its surfaces."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from paneprobe.section.file import Section
from paneprobe.section.grid import Floats, Grid, Mask
from paneprobe.section.materials import CAVITIES, SPACES, Emissivities, space_conductivity
from paneprobe.section.result import Space
from paneprobe.section.surfaces import Surfaces, find_surfaces, room_direction


@dataclass(frozen=True)
class Model:
    grid: Grid
    conductivity: Floats  # W/mK for each block; 0 where there is nothing
    surfaces: Surfaces
    flow_axis: int  # heat flows mainly along x (0) or y (1)
    spaces: tuple[Space, ...]


def build_model(section: Section, grid: Grid) -> Model:
    surfaces = find_surfaces(grid, section.boundaries)
    along_x, along_y = room_direction(grid, surfaces)
    axis = int(abs(along_y) >= abs(along_x))
    solids = section.solids
    by_shape = np.array([solids.get(shape.material, 0.0) for _, shape in grid.shapes])
    conductivity = np.where(grid.solid, by_shape[grid.owner], 0.0)
    spaces = []
    for (material, emissivities), blocks in _blocks_by_kind_of_space(grid).items():
        labels, count = ndimage.label(blocks)
        for label in range(1, count + 1):
            piece = labels == label
            spaces.append(_space(grid, piece, axis, material, emissivities))
            conductivity[piece] = spaces[-1].conductivity
    return Model(grid, conductivity, surfaces, axis, tuple(spaces))


def _blocks_by_kind_of_space(grid: Grid) -> dict[tuple[str, Emissivities | None], Mask]:
    """Shapes of one kind that touch are one space, however they were drawn."""
    numbers: dict[tuple[str, Emissivities | None], list[int]] = {}
    for number, (_, shape) in enumerate(grid.shapes):
        if shape.material in SPACES:
            numbers.setdefault((shape.material, shape.emissivity), []).append(number)
    return {kind: np.isin(grid.owner, shapes) for kind, shapes in numbers.items()}


def _space(
    grid: Grid, blocks: Mask, axis: int, material: str, emissivities: Emissivities | None
) -> Space:
    extents = grid.extent(blocks, 0), grid.extent(blocks, 1)
    sizes = [high - low for low, high in extents]
    if material in CAVITIES:
        # ISO 10077-2 takes the rectangle with the cavity's area and its outline's proportions.
        area = np.diff(grid.lines[0]) @ blocks @ np.diff(grid.lines[1])
        sizes = [size * math.sqrt(area / math.prod(sizes)) for size in sizes]
    depth, width = round(sizes[axis], 6), round(sizes[1 - axis], 6)
    return Space(material, *extents, space_conductivity(material, depth, width, emissivities))
