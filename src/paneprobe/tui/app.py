"""Opens the instrument."""

from paneprobe.tui.shell import Shell


class Instrument(Shell):
    pass
