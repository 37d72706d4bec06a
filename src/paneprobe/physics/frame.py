"""Glass and frame together, from their surface temperatures, after Schüle (1962)."""

from dataclasses import dataclass

from paneprobe.physics.films import UNCOATED_GLASS, room_film

KCAL_PER_HOUR = 1.163  # W
STANDARD_ROOM_FILM = 7 * KCAL_PER_HOUR  # W/m²K
STANDARD_OUTDOOR_FILM = 20 * KCAL_PER_HOUR
PAINTED_SURFACE = 0.9  # emissivity


@dataclass(frozen=True)
class Faces:
    """The two surface temperatures of one part, °C."""

    inner: float
    outer: float


@dataclass(frozen=True)
class FrameTransmittance:
    """At standard films, W/m²K."""

    k_n: float  # glass and frame together
    u_glass: float
    u_frame: float
    heat_flow: float  # W, as given or as estimated


def at_standard_films(area_times_drop: float, heat_flow: float) -> float:
    """k_N, Eq. 12, W/m²K, from Σ F·Δt across the parts (m²K) and their heat flow Q (W)."""
    return 1 / (1 / STANDARD_ROOM_FILM + area_times_drop / heat_flow + 1 / STANDARD_OUTDOOR_FILM)


def frame_transmittance(
    glass: Faces,
    frame: Faces,
    glass_area: float,
    frame_area: float,
    t_indoor: float,
    height: float,
    heat_flow: float | None = None,
    emissivity: float = UNCOATED_GLASS,
) -> FrameTransmittance:
    """Eq. 12 for the window and for each part. Areas in m², height in m, `heat_flow` in W.

    Schüle metered Q with a hot box. Without one we take it from the room film of Varshney, Rosa
    and Shapiro (2012), Eq. 2. A metered Q is shared between the parts in that film's proportion.
    """
    glass_flux = room_film(glass.inner, t_indoor, height, emissivity) * (t_indoor - glass.inner)
    frame_flux = room_film(frame.inner, t_indoor, height, PAINTED_SURFACE) * (
        t_indoor - frame.inner
    )
    estimated = glass_area * glass_flux + frame_area * frame_flux
    flow = estimated if heat_flow is None else heat_flow
    # Across single glass or solid metal the drop is so small that noise can flip its sign.
    glass_drop = max(glass.inner - glass.outer, 0)
    frame_drop = max(frame.inner - frame.outer, 0)
    return FrameTransmittance(
        k_n=at_standard_films(glass_area * glass_drop + frame_area * frame_drop, flow),
        u_glass=at_standard_films(glass_drop, glass_flux * flow / estimated),
        u_frame=at_standard_films(frame_drop, frame_flux * flow / estimated),
        heat_flow=flow,
    )
