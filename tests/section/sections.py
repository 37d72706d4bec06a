"""Ways to make and solve sections in tests."""

from functools import cache

from paneprobe.section.examples import example_text
from paneprobe.section.file import parse_section
from paneprobe.section.solve import solve_section

SLAB = """version = 1
shapes = [
  { material = "brick", x = [0, 100], y = [0, 87] },
  { material = "polystyrene", x = [0, 100], y = [87, 123] },
]
boundaries = [
  { side = "outside", y = 0 },
  { side = "inside", y = 123 },
  { side = "adiabatic", x = 0 },
  { side = "adiabatic", x = 100 },
]
"""


def edited(text, *changes):
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return text


@cache
def solved(text):
    return solve_section(parse_section(text, "test")).result


def example(name):
    return solved(example_text(name))
