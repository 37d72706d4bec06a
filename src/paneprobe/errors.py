"""The exceptions that paneprobe raises on purpose."""


class PaneprobeError(Exception):
    """The root of every expected failure. Its message names the cause and the next step."""


class InputError(PaneprobeError, ValueError):
    """A value or a file that the user gave cannot be used."""
