"""`paneprobe window`: the whole-window methods, a subcommand a file."""

import importlib

import click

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


class _Subcommands(click.Group):
    """Imports a subcommand only when it is run, since they need NumPy."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_SUBCOMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _SUBCOMMANDS:
            return None
        subcommand: click.Command = importlib.import_module(f"{__name__}.{cmd_name}").command
        return subcommand


@click.group("window", cls=_Subcommands)
def command() -> None:
    """The whole window: edge, frame, leakage, condensation and cost.

    Each method works alone. With --site and --window it also stores what it was given in the
    survey, where `assess`, the instrument and the report use it.
    """
