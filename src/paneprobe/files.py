"""Where paneprobe keeps its data, and how it writes a file safely."""

import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from paneprobe.errors import InputError, PaneprobeError

_LONGEST_STEM_BYTES = 100
_RESERVED_ON_FAT = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def data_folder() -> Path:
    """The user's data folder, or `PANEPROBE_HOME`. It may not exist yet."""
    if moved := os.environ.get("PANEPROBE_HOME"):
        return Path(moved).expanduser()
    import platformdirs

    return platformdirs.user_data_path("paneprobe")


def safe_stem(name: str, fallback: str = "site") -> str:
    """A user's text as one file name that a USB stick accepts and that leaves no folder."""
    kept = (
        character if unicodedata.category(character)[0] in "LMN" else " "
        for character in unicodedata.normalize("NFC", name)
    )
    # Under an ASCII locale the file system takes no other letters.
    encoding = sys.getfilesystemencoding()
    stem = "-".join("".join(kept).encode(encoding, "ignore").decode(encoding).split())
    stem = stem.encode()[:_LONGEST_STEM_BYTES].decode(errors="ignore")
    return f"{fallback}-{stem}" if _RESERVED_ON_FAT.fullmatch(stem) else stem or fallback


def require_picture_name(path: Path) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"Cannot draw {path.name}. End the name in .png, .svg or .pdf.")


@contextmanager
def atomic_path(target: Path) -> Iterator[Path]:
    """Yield a path to write to; it replaces `target` only once it is whole and on the disk."""
    partial = target.parent / f".{os.urandom(6).hex()}.partial{target.suffix}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield partial
        _flush(partial)
        partial.replace(target)
        # Some file systems cannot flush a folder; the file itself is already safe.
        with suppress(OSError):
            _flush(target.parent)
    except OSError as error:
        raise PaneprobeError(
            f"Cannot write {target}: {error.strerror or error}. "
            "Choose a folder that you can write to and that has free space."
        ) from error
    finally:
        with suppress(OSError):
            partial.unlink()


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
