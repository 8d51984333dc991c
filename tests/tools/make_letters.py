"""Write data/letters.ttf, a variable font with faults of the kinds that designers report. Needs fonttools.

python3 tests/tools/make_letters.py
"""

from pathlib import Path

from fontTools import varLib
from fontTools.designspaceLib import AxisDescriptor, DesignSpaceDocument, SourceDescriptor
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

ROOT = Path(__file__).resolve().parents[2]
CHARACTERS = {"D": "D", "H": "H", "L": "L", "N": "N", "O": "O", "Eth": "Ð", "exclam": "!"}
#: The stem's width at each master.
STEMS = {300: 70, 800: 170}

Point = tuple[float, float]
#: Each step is its handles and then its end. Clockwise contours are ink.
Contour = list[list[Point]]


def polygon(*corners: Point) -> Contour:
    return [[corner] for corner in corners]


def box(left: float, bottom: float, right: float, top: float) -> Contour:
    return polygon((left, bottom), (left, top), (right, top), (right, bottom))


def quarter(start: Point, corner: Point, end: Point) -> list[Point]:
    def towards_corner(point: Point) -> Point:
        return (point[0] + 0.44 * (corner[0] - point[0]), point[1] + 0.44 * (corner[1] - point[1]))

    return [towards_corner(start), towards_corner(end), end]


def oval(left: float, bottom: float, right: float, top: float) -> Contour:
    """Clockwise, unless `left` and `right` change places."""
    x, y = (left + right) / 2, (bottom + top) / 2
    nodes = [(left, y), (x, top), (right, y), (x, bottom)]
    corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
    return [quarter(nodes[i - 1], corners[i - 1], nodes[i]) for i in range(4)]


def bowl(left: float, first: float, right: float, second: float) -> Contour:
    """The shape of a D, whose stem runs from the height `first` to `second`."""
    start, middle, end = (310, second), (right, 350), (310, first)
    curves = [quarter(start, (right, second), middle), quarter(middle, (right, first), end)]
    return [*polygon((left, first), (left, second), start), *curves]


def letters(stem: float, is_bold: bool) -> dict[str, list[Contour]]:
    bar, left, right = 0.85 * stem, 80 + stem, 620 - stem
    d = [bowl(80, 0, 660, 700), bowl(left, 700 - bar, 660 - stem, bar)]
    counter = oval(670 - stem, bar - 10, 30 + stem, 710 - bar)
    marks = [box(350 - stem / 2, 280, 350 + stem / 2, 700), oval(340 - stem / 2, -10, 360 + stem / 2, stem + 10)]
    foot, head = 630 - 1.1 * stem, 70 + 1.1 * stem
    n = polygon(
        *[(80, 0), (80, 700), (head, 700), (right, 1.7 * stem), (right, 700), (620, 700)],
        # The stem and the diagonal overshoot, and cross below the baseline.
        *[(620, 0), (foot - 70, 0), (foot + 40, -70), (left, 700 - 1.7 * stem), (left, 0)],
    )
    return {
        ".notdef": [],
        "D": d,
        "H": [box(80, 0, left, 700), box(right, 0, 620, 700), box(100, 350 - bar / 2, 600, 350 + bar / 2)],
        "L": [polygon((80, 0), (80, 700), (left, 700), (left, bar), (560, bar), (560, 0))],
        "N": [n],
        # The bold counter starts at the opposite node.
        "O": [oval(30, -10, 670, 710), counter[2:] + counter[:2] if is_bold else counter],
        # The crossbar runs the wrong way, and cuts a hole in the stem.
        "Eth": [*d, box(0, 350 - bar / 3, 380, 350 + bar / 3)[::-1]],
        # The bold has its dot first.
        "exclam": [rounded(contour) for contour in (marks[::-1] if is_bold else marks)],
    }


def rounded(contour: Contour) -> Contour:
    """With two handles on each line, so that a box and an oval can be interpolated."""

    def with_handles(start: Point, end: Point) -> list[Point]:
        return [(start[0] + t * (end[0] - start[0]), start[1] + t * (end[1] - start[1])) for t in (0.25, 0.75, 1)]

    return [step if len(step) > 1 else with_handles(contour[i - 1][-1], step[0]) for i, step in enumerate(contour)]


def master(weight: int) -> TTFont:
    glyphs = {}
    for name, contours in letters(STEMS[weight], weight == max(STEMS)).items():
        pen = TTGlyphPen(None)
        for contour in contours:
            pen.moveTo(contour[-1][-1])
            for step in contour:
                (pen.qCurveTo if len(step) > 1 else pen.lineTo)(*step)
            pen.closePath()
        glyphs[name] = pen.glyph()
    font = FontBuilder(1000, isTTF=True)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap({ord(character): name for name, character in CHARACTERS.items()})
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics({name: (700, getattr(glyph, "xMin", 0)) for name, glyph in glyphs.items()})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Letters", "styleName": "Light"})
    font.setupOS2()
    font.setupPost()
    font.updateHead(created=3_850_000_000, modified=3_850_000_000)
    return font.font


def main() -> None:
    space = DesignSpaceDocument()
    space.addAxis(AxisDescriptor(name="Weight", tag="wght", minimum=min(STEMS), default=min(STEMS), maximum=max(STEMS)))
    for weight in STEMS:
        space.addSource(SourceDescriptor(font=master(weight), name=str(weight), location={"Weight": weight}))
    font = varLib.build(space)[0]
    font.recalcTimestamp = False
    font.save(ROOT / "data" / "letters.ttf")


if __name__ == "__main__":
    main()
