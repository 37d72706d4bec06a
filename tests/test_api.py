import re
from pathlib import Path

import pytest

import paneprobe

REFERENCE = (Path(__file__).parents[1] / "docs" / "reference.md").read_text("utf-8")


@pytest.mark.parametrize("name", paneprobe.__all__)
def test_every_exported_name_exists_and_is_documented(name):
    assert getattr(paneprobe, name).__name__ == name
    assert re.search(rf"\b{name}\b", REFERENCE)


@pytest.mark.parametrize("example", re.findall(r"```python\n(.*?)```", REFERENCE, re.DOTALL))
def test_the_documented_examples_print_a_u_factor(example, capsys):
    exec(example, {})
    assert re.search(r"\b2\.\d\d", capsys.readouterr().out)
