"""HPXML and IDF: what an energy model is given."""

import pytest

from paneprobe.measurement.setup import Spot
from paneprobe.reports.export import Format
from paneprobe.survey.assessment_inputs import WindowInputs
from paneprobe.survey.model import Frame, Storm
from tests.reports.readers import HPXML, hpxml_windows, idf_objects
from tests.reports.sites import REFUSED, reading


def children(element):
    return {child.tag.partition("}")[2]: (child.text or "").strip() for child in element}


def test_hpxml_has_its_elements_in_the_schemas_order_and_in_inch_pound_units(site):
    site.window("Kitchen", reading(2.0), shgc=0.4, frame=Frame.METAL_BREAK, storm=Storm.LOW_E)
    (window,) = hpxml_windows(site.file(Format.HPXML))
    assert list(children(window).items()) == [
        ("SystemIdentifier", ""),
        ("Area", "16.15"),  # 1.5 m²
        ("Orientation", "northeast"),
        ("FrameType", ""),
        ("GlassLayers", "double-pane"),
        ("GlassType", "low-e"),
        ("GasFill", "argon"),
        ("UFactor", "0.352"),
        ("SHGC", "0.4"),
        ("StormWindow", ""),
        ("extension", ""),
    ]
    assert window.findtext("FrameType/Metal/ThermalBreak", namespaces=HPXML) == "true"
    assert window.findtext("extension/UFactorUncertainty", namespaces=HPXML) == "0.018"


@pytest.mark.parametrize(
    ("spot", "through"), [(Spot.CORNER, True), (Spot.CENTRE, True), (Spot.CENTRE, False)]
)
def test_a_storm_window_is_never_counted_twice(site, spot, through):
    window = site.window("Hall", storm=Storm.CLEAR)
    site.run(window, reading(2.0), spot, through_storm=through)
    (exported,) = hpxml_windows(site.file(Format.HPXML))
    assert "StormWindow" not in children(exported)
    assert exported.findtext("extension/UFactorIncludesStormWindow", namespaces=HPXML) == "true"


def test_a_centre_reading_is_exported_as_the_whole_windows_u(site):
    inputs = WindowInputs(frame_width=0.11, u_f=1.4, psi_glass=0.08)
    window = site.window("Hall", width=1.23, height=1.48, shgc=0.5, inputs=inputs)
    site.run(window, reading(1.1), Spot.CENTRE)
    assert idf_objects(site.file(Format.IDF)) == [
        # ISO 10077-1 by hand gives 1.3898.
        ["WindowMaterial:SimpleGlazingSystem", "W1 Hall glazing", "1.390", "0.5"],
        ["Construction", "W1 Hall", "W1 Hall glazing"],
    ]


def test_an_shgc_is_never_invented(site):
    site.window("Kitchen", reading(2.0))
    written = site.write(Format.HPXML, Format.IDF)
    hpxml, idf = written.paths
    (window,) = hpxml_windows(hpxml)
    assert "SHGC" not in children(window)
    assert window.findtext("extension/Missing", namespaces=HPXML) == "SHGC"
    assert idf_objects(idf) == []
    assert "2.000" in idf.read_text()
    (warning,) = written.warnings
    assert 'No SHGC is known for 1 window ("Kitchen")' in warning


def test_a_window_without_a_sound_reading_has_no_u_factor(site):
    site.window("Porch", REFUSED, shgc=0.4)
    site.window("Attic", shgc=0.4)
    written = site.write(Format.HPXML, Format.IDF)
    hpxml, idf = written.paths
    assert ["UFactor" in children(window) for window in hpxml_windows(hpxml)] == [False, False]
    assert idf_objects(idf) == []
    assert 'no U-factor for 2 windows ("Porch", "Attic")' in written.warnings[0]
