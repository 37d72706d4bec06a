"""U_f and ψ: what is left of L2D once the plain glazing and wall are taken off (ISO 10077-2)."""

from dataclasses import dataclass, replace

import numpy as np

from paneprobe.errors import InputError
from paneprobe.section.conduction import Field, conduct
from paneprobe.section.file import Boundary, Part, Side
from paneprobe.section.grid import NOTHING, Lines
from paneprobe.section.materials import SOLIDS
from paneprobe.section.model import Model
from paneprobe.section.surfaces import Surfaces, facing, room_direction


@dataclass(frozen=True)
class Flank:
    """What shows of a wall, glazing or panel on one side of the frame. A mullion has two."""

    u: float  # W/m²K at its far end, where the flow is straight
    width: float  # m
    thickness: float


@dataclass(frozen=True)
class Transmittances:
    u_f: float | None = None
    psi_glass: float | None = None
    psi_wall: float | None = None
    glazing: tuple[Flank, ...] = ()  # or the panel
    wall: tuple[Flank, ...] = ()


def transmittances(model: Model, field: Field) -> Transmittances:
    """Solve again without the wall, and again with a panel for the glazing, on `field`'s mesh."""
    frame = model.grid.blocks_of(Part.FRAME)
    if not frame.any():
        return Transmittances()
    wall, glazing, panel = (_flanks(model, part) for part in (Part.WALL, Part.GLAZING, Part.PANEL))
    window, l2d_window, psi_wall = model, field.l2d, None
    if wall:
        window = _without_wall(model)
        l2d_window = conduct(window, field.lines).l2d
        psi_wall = (field.l2d - l2d_window - _conductance(wall)) / len(wall)
    if glazing:
        l2d_frame = _frame_conductance(window, field.lines)
        psi_glass = (l2d_window - l2d_frame - _conductance(glazing)) / len(glazing)
    else:
        l2d_frame, psi_glass = l2d_window - _conductance(panel), None
    start, end = model.grid.extent(frame, 1 - model.flow_axis)
    u_f = l2d_frame / ((end - start) / 1000)
    return Transmittances(u_f, psi_glass, psi_wall, glazing or panel, wall)


def _conductance(flanks: tuple[Flank, ...]) -> float:
    return sum(flank.u * flank.width for flank in flanks)


def _frame_conductance(window: Model, lines: Lines) -> float:
    """U_f·b_f, found with the standard insulating panel in place of the glazing."""
    glazing = window.grid.blocks_of(Part.GLAZING)
    panelled = replace(window, conductivity=np.where(glazing, SOLIDS["panel"], window.conductivity))
    return conduct(panelled, lines).l2d - _conductance(_flanks(panelled, Part.GLAZING))


def _flanks(model: Model, part: Part) -> tuple[Flank, ...]:
    grid, across = model.grid, 1 - model.flow_axis
    blocks = grid.blocks_of(part)
    if not blocks.any():
        return ()
    frame_start, frame_end = grid.extent(grid.blocks_of(Part.FRAME), across)
    start, end = grid.extent(blocks, across)
    columns = np.flatnonzero(blocks.any(axis=model.flow_axis))
    sides = ((columns[0], frame_start - start), (columns[-1], end - frame_end))
    flanks = tuple(_flank(model, part, column, width) for column, width in sides if width > 0)
    if not flanks:
        raise InputError(f"{part} does not reach beyond the frame. Extend it along {'xy'[across]}.")
    return flanks


def _flank(model: Model, part: Part, column: int, width_mm: float) -> Flank:
    across = 1 - model.flow_axis
    conductivity = np.moveaxis(model.conductivity, across, 0)[column]
    solid = conductivity > 0
    layers = np.diff(model.grid.lines[model.flow_axis])[solid] / 1000
    holders = np.moveaxis(model.surfaces.holder, across, 0)[2 * column + 1]
    faces = [model.surfaces.boundaries[holder] for holder in holders if holder != NOTHING]
    if sorted(face.side for face in faces) != [Side.INSIDE, Side.OUTSIDE]:
        raise InputError(
            f"the far end of the {part} must lie between one inside and one outside boundary, "
            "for its U to be known. End it in plain layers, or list everything under shapes."
        )
    resistance = (layers / conductivity[solid]).sum() + sum(face.film for face in faces)
    return Flank(float(1 / resistance), width_mm / 1000, float(layers.sum()))


def _without_wall(model: Model) -> Model:
    """The window alone. What the wall covered is adiabatic, but for the frame's two faces."""
    along = model.flow_axis
    window = model.grid.solid & ~model.grid.blocks_of(Part.WALL)
    outward = facing(window)
    toward_room = room_direction(model.grid, model.surfaces)[along]
    # Going along the flow, the first and the last open face of each column are in plain view.
    crossed = np.cumsum(outward != 0, axis=along)
    in_view = (crossed == 1) | (crossed == crossed.take([-1], axis=along))
    in_view &= np.indices(outward.shape)[along] % 2 == 0

    count = len(model.surfaces.boundaries)
    kept = np.where(outward == 0, NOTHING, model.surfaces.holder)
    on_window = [model.surfaces.boundaries[n] for n in np.unique(kept[kept != NOTHING])]
    added = tuple(
        _plainest(on_window, side) for side in (Side.INSIDE, Side.OUTSIDE, Side.ADIABATIC)
    )
    uncovered = np.where(in_view, np.where(outward * toward_room > 0, 0, 1), 2) + count
    holder = np.where(outward == 0, NOTHING, np.where(kept == NOTHING, uncovered, kept))
    return replace(
        model,
        conductivity=np.where(window, model.conductivity, 0.0),
        surfaces=Surfaces(model.surfaces.boundaries + added, holder),
    )


def _plainest(boundaries: list[Boundary], side: Side) -> Boundary:
    """The condition of an open face, as against a sheltered corner."""
    on_side = (boundary for boundary in boundaries if boundary.side == side)
    return min(on_side, key=lambda boundary: boundary.film, default=Boundary(side=side))
