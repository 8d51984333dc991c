"""Fonts and glyph sets in memory, held to what their files give."""

import dataclasses
import pickle
from types import SimpleNamespace

import cuspid
import pytest
from fontTools.pens.recordingPen import RecordingPen
from fontTools.ttLib import TTFont
from fontTools.ufoLib import UFOReader, UFOWriter

pytestmark = pytest.mark.usefixtures("workspace")
STEM = [(100, 0), (260, 0), (260, 700), (100, 700)]
BAR = [(0, 300), (400, 300), (400, 400), (0, 400)]


def faults(report):
    """All but where they were read from."""
    return [dataclasses.replace(it, file="", source_file=None, line=None) for it in report.findings]


def glyph(*contours, components=()):
    def draw_points(pen):
        for contour in contours:
            pen.beginPath()
            for point in contour:
                pen.addPoint(point, "line")
            pen.endPath()
        for base, matrix in components:
            pen.addComponent(base, matrix)

    return SimpleNamespace(drawPoints=draw_points)


@pytest.mark.parametrize("path", ["data/shapes.otf", "data/shapes.ttf"])
def test_a_glyph_set_gives_the_findings_of_its_file(path):
    report = cuspid.audit(TTFont(path).getGlyphSet())
    assert faults(report) == faults(cuspid.audit(path)) != []
    assert {finding.file for finding in report.findings} == {"glyphs"}


def test_a_font_is_searched_between_its_masters_and_a_glyph_set_is_not():
    font = TTFont("data/letters.ttf")
    date = font["head"].modified
    assert faults(cuspid.audit(font)) == faults(cuspid.audit("data/letters.ttf"))
    assert (font["head"].modified, font.recalcTimestamp) == (date, True)
    bold = cuspid.audit(font.getGlyphSet(location={"wght": 800}))
    assert [(it.item, it.rule, it.codepoints) for it in bold.findings] == [
        ("N", "inside-out", [0x4E]),
        ("Eth", "direction", [0xD0]),
    ]
    assert (bold.findings[1].x, bold.findings[1].y) == pytest.approx((250, 398))
    with pytest.raises(cuspid.UsageError, match="at one location already"):
        cuspid.audit(font.getGlyphSet(), location={"wght": 800})


def test_components_are_drawn_as_in_a_ufo():
    same, mirrored = (1, 0, 0, 1, 0, 0), (-1, 0, 0, 1, 400, 0)
    glyphs = {
        "bar": glyph(BAR),
        "bar.reversed": glyph(BAR[::-1]),
        "holed": glyph(STEM, components=[("bar.reversed", same)]),
        "lost": glyph(STEM, components=[("missing", same)]),
        "sound": glyph(STEM, components=[("bar", mirrored)]),
    }
    with UFOWriter("a.ufo") as writer:
        layer = writer.getGlyphSet()
        for name, drawn in glyphs.items():
            layer.writeGlyph(name, None, drawn.drawPoints)
        layer.writeContents()
        writer.writeLayerContents()
        writer.writeInfo(SimpleNamespace(unitsPerEm=1000))
    for given in (glyphs, UFOReader("a.ufo").getGlyphSet()):
        report = cuspid.audit(given)
        assert [(it.item, it.rule) for it in report.findings] == [("holed", "direction")]
        assert (faults(report), report.skipped) == (faults(cuspid.audit("a.ufo")), {"ink": 1})


def test_a_glyph_that_has_only_draw_is_read_too():
    recorded = RecordingPen()
    TTFont("data/shapes.otf").getGlyphSet()["loop"].draw(recorded)
    assert "loop" in [it.rule for it in cuspid.audit({"a": SimpleNamespace(draw=recorded.replay)}).findings]


def test_the_em_sets_the_thresholds():
    class Font(dict):
        info = SimpleNamespace(unitsPerEm=100_000)

    glyphs = {"t": glyph(STEM, BAR[::-1])}
    assert cuspid.audit(Font(glyphs), units_per_em=1000).findings == cuspid.audit(glyphs).findings != []
    assert cuspid.audit(Font(glyphs)).findings == cuspid.audit(glyphs, units_per_em=100_000).findings == []
    with pytest.raises(cuspid.UsageError, match="above 0"):
        cuspid.audit(glyphs, units_per_em=0)
    with pytest.raises(cuspid.UsageError, match="goes with a glyph set"):
        cuspid.audit("data/shapes.otf", units_per_em=1000)


def test_a_bad_glyph_costs_only_itself():
    glyphs = {
        "broken": SimpleNamespace(drawPoints=lambda pen: 1 / 0),
        "far": glyph([(0, 0), (float("inf"), 0), (9, 9)]),
        "itself": glyph(STEM, components=[("itself", (1, 0, 0, 1, 9, 0))]),
        "t": glyph(STEM, BAR[::-1]),
    }
    with pytest.raises(cuspid.InputError, match="glyphs: glyph broken: it cannot be drawn .ZeroDivisionError"):
        cuspid.audit(glyphs)
    report = pickle.loads(pickle.dumps(cuspid.audit(glyphs, on_error="collect")))
    assert [error.place for error in report.errors] == ["glyph broken", "glyph far"]
    assert ([it.item for it in report.findings], report.skipped) == (["t"], {"ink": 1})


def test_a_notebook_gets_the_page_only_if_there_is_something_to_see():
    faulty = cuspid.audit({"<b>": glyph(STEM, BAR[::-1])})._repr_html_()
    assert faulty.count("<") == 4 and 'sandbox="allow-scripts"' in faulty
    assert cuspid.audit({"l": glyph(STEM)})._repr_html_() == "<p>0 errors and 0 warnings in 1 glyph of 1 file</p>"
