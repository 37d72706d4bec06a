"""The entry point: the one module that knows both the command line and the screens."""

from typing import TYPE_CHECKING

from paneprobe.cli.main import run

if TYPE_CHECKING:
    from paneprobe.launch import Launch


def _open_tui(launch: "Launch") -> None:
    # Textual is slow to import, and most commands never need it.
    from paneprobe.tui.app import run_tui

    run_tui(launch)


def main() -> None:
    run(_open_tui)


if __name__ == "__main__":
    main()
