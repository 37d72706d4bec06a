"""`paneprobe window`: the whole-window methods, a subcommand a file."""

import click

from paneprobe.cli.lazy_group import LazyGroup

_SUBCOMMANDS = (
    "assess",
    "set",
    "uw",
    "frame",
    "leakage",
    "condensation",
    "bridge",
    "reveal",
    "annual",
)


@click.group("window", cls=LazyGroup, package=__name__, names=_SUBCOMMANDS)
def command() -> None:
    """The whole window: edge, frame, leakage, condensation and cost.

    Each method works alone. With --site and --window it also stores what it was given in the
    survey, where `assess`, the instrument and the report use it.
    """
