from hypothesis import given
from hypothesis import strategies as st

from paneprobe.reports.charts import Axis, Plot
from paneprobe.reports.drawing import Area, Line

values = st.floats(-1e6, 1e6)


def test_an_axis_has_round_ticks():
    assert [text for _, text in Axis.covering([-0.13, 0.52]).ticks()] == [
        "−0.2", "0.0", "0.2", "0.4", "0.6",
    ]  # fmt: skip


@given(st.lists(st.tuples(values, values), max_size=400))
def test_any_curve_stays_inside_its_plot(curve):
    drawing = Plot("x", "y", curve, band=[(x, y - 1, y + 1) for x, y in curve]).draw(240, 100)
    points = [p for shape in drawing.shapes if isinstance(shape, Line | Area) for p in shape.points]
    assert all(0 <= x <= 240 and 0 <= y <= 100 for x, y in points)
    assert len(points) < 520
