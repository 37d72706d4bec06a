import sys

import pytest

from paneprobe.errors import PaneprobeError
from paneprobe.files import atomic_path, safe_stem


@pytest.mark.parametrize(
    ("name", "stem"),
    [("../x", "x"), ("=1+1", "1-1"), ("Кухня 2", "Кухня-2"), ("///", "site"), ("CON", "site-CON")],
)
def test_a_name_becomes_one_harmless_file_name(name, stem):
    assert safe_stem(name) == stem


def test_letters_that_the_file_system_lacks_are_left_out(monkeypatch):
    monkeypatch.setattr(sys, "getfilesystemencoding", lambda: "ascii")
    assert safe_stem("Кухня 2") == "2"


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    target = tmp_path / "report.html"
    target.write_text("old")
    with pytest.raises(PaneprobeError, match="No space"), atomic_path(target) as partial:
        partial.write_text("half")
        raise OSError(28, "No space left on device")
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(target, "old")]
