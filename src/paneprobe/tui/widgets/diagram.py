"""Where the probes go, seen from the room and from the side."""

from textual.content import Content

from paneprobe.measurement.setup import Spot
from paneprobe.tui.widgets.text import MUTED

# | is the glass, with or without its storm window, and + is where it meets the sill.
_DRAWINGS = {
    Spot.CENTRE: """\
 ┌───────────────┐           ROOM      |      OUTDOORS
 │               │         air T3 ●    |    ● T4 air
 │       ■ T1    │       glass T1     ■|■     T2 glass
 │               │                     |    ● wind
 └───────────────┘       ──────────────+──────────────
   from the room                 from the side""",
    Spot.CORNER: """\
 ┌───────────────┐           ROOM      |      OUTDOORS
 │               │         air T3 ●    |    ● T4 air
 │               │                     |    ● wind
 │■ T1           │       glass T1     ■|■     T2 glass
 └───────────────┘       ──────────────+──────────────
   from the room                 from the side""",
}


def placement_diagram(spot: Spot, through_storm: bool) -> Content:
    glass, sill = ("║ │", "┴─┴") if through_storm else ("║", "┴")
    return (
        Content.styled(_DRAWINGS[spot].replace("|", glass).replace("+", sill), MUTED)
        .highlight_regex("[■●]|T[1-4]", style="bold $warning")
        .highlight_regex("[║│┌┐└┘┴─]+", style="$primary")
    )
