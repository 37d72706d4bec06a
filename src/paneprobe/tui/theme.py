"""Colours: a palette for capable terminals, and the same roles in a console's sixteen."""

from textual.theme import Theme

PALETTE = Theme(
    name="paneprobe",
    primary="#5fc3e4",
    success="#7fd88f",
    warning="#f5c451",
    error="#ff7b72",
    foreground="#e6edf3",
    background="#0f151c",
    variables={
        "muted": "#97a6b5",
        "line": "#3d5166",
        "bar": "#22384f",
        "band": "#1d3647",
        "stipple": "#3d83ab",
        "chosen": "#5fc3e4",
        "badge": "#f5c451",
        "ink": "#0f151c",
    },
)

# The Linux console has no bright backgrounds, so every background is one of the first eight.
SIXTEEN_COLOURS = Theme(
    name="paneprobe-console",
    ansi=True,
    primary="ansi_bright_cyan",
    success="ansi_bright_green",
    warning="ansi_bright_yellow",
    error="ansi_bright_red",
    foreground="ansi_bright_white",
    background="ansi_black",
    surface="ansi_black",
    panel="ansi_black",
    boost="ansi_default",
    variables={
        "muted": "ansi_white",
        "line": "ansi_cyan",
        "bar": "ansi_blue",
        "band": "ansi_black",
        "stipple": "ansi_cyan",
        "chosen": "ansi_cyan",
        "badge": "ansi_white",
        "ink": "ansi_black",
        "ansi-background": "ansi_black",
        "ansi-foreground": "ansi_bright_white",
    },
)


def theme_for(colour_system: str | None) -> Theme:
    return PALETTE if colour_system in ("truecolor", "256") else SIXTEEN_COLOURS
