"""Write the samples in data/ and the OpenType fixtures. Needs fonttools and pyarrow.

python3 tests/tools/make_samples.py
"""

from pathlib import Path

import pyarrow as pa
from fontTools.fontBuilder import FontBuilder
from fontTools.misc.psCharStrings import T2CharString
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection, TTFont

ROOT = Path(__file__).resolve().parents[2]
Point = tuple[float, float]

# One cubic for each shape, named after it.
CUBICS: dict[str, list[Point]] = {
    "arch": [(0, 0), (0, 220), (180, 400), (400, 400)],
    "inflection": [(0, 0), (300, 0), (150, 400), (400, 400)],
    "two_inflections": [(0, 0), (400, 500), (100, 500), (500, 0)],
    "cusp": [(0, 0), (400, 400), (0, 400), (400, 0)],
    "loop": [(0, 0), (600, 400), (-200, 400), (400, 0)],
    "line": [(0, 0), (100, 100), (300, 300), (400, 400)],
    "fold": [(0, 0), (600, 300), (600, 300), (400, 200)],
    "point": [(200, 200), (200, 200), (200, 200), (200, 200)],
}


def builder(names: list[str], *, truetype: bool) -> FontBuilder:
    font = FontBuilder(1000, isTTF=truetype)
    font.setupGlyphOrder(names)
    font.setupCharacterMap({0x61 + i: name for i, name in enumerate(names[1:])})
    return font


def finish(font: FontBuilder, *, keep_names: bool) -> TTFont:
    font.setupHorizontalMetrics({name: (600, 0) for name in font.font.getGlyphOrder()})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Shapes", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost(keepGlyphNames=keep_names)
    font.updateHead(created=3_850_000_000, modified=3_850_000_000)
    font.font.recalcTimestamp = False
    return font.font


def charstring(cubic: list[Point], *, cff2: bool) -> T2CharString:
    """The cubic between two lines, so that it is segment 1."""
    pen = T2CharStringPen(None if cff2 else 600, None, roundTolerance=0, CFF2=cff2)
    pen.moveTo((0, -100))
    pen.lineTo(cubic[0])
    pen.curveTo(*cubic[1:])
    pen.lineTo((500, -100))
    pen.closePath()
    return pen.getCharString(optimize=False)


def postscript(cubics: dict[str, list[Point]], extra: dict[str, T2CharString], *, cff2: bool = False) -> TTFont:
    glyphs = {".notdef": T2CharString(program=[] if cff2 else ["endchar"])}
    glyphs |= {name: charstring(cubic, cff2=cff2) for name, cubic in cubics.items()} | extra
    font = builder(list(glyphs), truetype=False)
    if cff2:
        font.setupCFF2(glyphs)
    else:
        font.setupCFF("Shapes-Regular", {}, glyphs, {})
    return finish(font, keep_names=cff2)


def truetype() -> TTFont:
    names = [".notdef", "arch", "fold", "ring", "composite"]
    pens = {name: TTGlyphPen(dict.fromkeys(names)) for name in names}
    for name, controls in {"arch": [(0, 301), (401, 300)], "fold": [(600, 0)]}.items():
        pens[name].moveTo((0, -100))
        pens[name].lineTo((0, 0))
        pens[name].qCurveTo(*controls, (400, 0))
        pens[name].closePath()
    pens["ring"].qCurveTo((0, 0), (0, 400), (400, 400), (400, 0), None)
    pens["ring"].closePath()
    pens["composite"].addComponent("arch", (1, 0, 0, 1, 50, 0))
    font = builder(names, truetype=True)
    font.setupGlyf({name: pen.glyph() for name, pen in pens.items()})
    return finish(font, keep_names=True)


def write_table(path: Path) -> None:
    rows = [[float(v) for point in cubic for v in point] for cubic in CUBICS.values()]
    rows.append([float("nan"), *rows[0][1:]])
    columns = {f"{'xy'[i % 2]}{i // 2}": [row[i] for row in rows] for i in range(8)}
    table = pa.table({"name": [*CUBICS, "invalid"], **columns})
    with pa.ipc.new_file(path, table.schema) as out:
        out.write_table(table)


def main() -> None:
    data, fixtures = ROOT / "data", ROOT / "tests" / "fixtures"
    postscript(CUBICS, {}).save(data / "shapes.otf")
    truetype().save(data / "shapes.ttf")
    write_table(data / "shapes.arrow")

    fractions = {"A": [(10.75, -0.25), (20 + 2**-16, 30.5), (40, 50), (70, 10)], "acute": CUBICS["arch"]}
    seac = {"Aacute": T2CharString(program=[10, 200, 65, 194, "endchar"])}
    postscript(fractions, seac).save(fixtures / "fractions.otf")
    postscript(fractions, {}, cff2=True).save(fixtures / "fractions-cff2.otf")
    collection = TTCollection()
    collection.fonts = [postscript(CUBICS, {}), postscript(CUBICS, {}), truetype()]
    collection.save(fixtures / "three-faces.ttc")


if __name__ == "__main__":
    main()
