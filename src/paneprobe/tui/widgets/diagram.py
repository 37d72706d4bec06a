"""Where the probes go, seen from the room and from the side."""

from textual.content import Content

from paneprobe.measurement.setup import Spot
from paneprobe.tui.widgets.text import MUTED

_CENTRE = """\
  From the room                From the side
 ┌─────────────┐         room      ║{storm}      outdoors
 │             │        T3 air ●   ║{storm}   ● T4 air
 │      ■ T1   │        T1 glass  ■║{storm}■  T2 glass
 │             │                   ║{storm}
 └─────────────┘        ───────────┴{sill}───────────"""
_CORNER = """\
  From the room                From the side
 ┌─────────────┐         room      ║{storm}      outdoors
 │             │        T3 air ●   ║{storm}   ● T4 air
 │             │                   ║{storm}
 │■ T1         │        T1 glass  ■║{storm}■  T2 glass
 └─────────────┘        ───────────┴{sill}───────────"""


def placement_diagram(spot: Spot, through_storm: bool) -> Content:
    drawing = _CORNER if spot == Spot.CORNER else _CENTRE
    storm, sill = (" │", "─┴") if through_storm else ("", "")
    return (
        Content.styled(drawing.format(storm=storm, sill=sill), MUTED)
        .highlight_regex("[■●]|T[1-4]", style="bold $warning")
        .highlight_regex("[║│┌┐└┘┴─]+", style="$primary")
    )
