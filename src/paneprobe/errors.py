"""The exceptions that paneprobe raises on purpose."""

import shlex
import sys


class PaneprobeError(Exception):
    """The root of every expected failure. Its message names the cause and the next step."""


class InputError(PaneprobeError, ValueError):
    """A value or a file that the user gave cannot be used."""


def missing_extra(task: str, extra: str, packages: list[str]) -> PaneprobeError:
    """The packages are named, since paneprobe itself is not on a package index."""
    return PaneprobeError(
        f"{task} needs the optional extra paneprobe[{extra}]. Install it with:\n"
        f"    {shlex.quote(sys.executable)} -m pip install {' '.join(packages)}"
    )
