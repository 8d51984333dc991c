"""Prints glyphs with the area of their ink, as skia-pathops finds it, one JSON list on each line.

    python tests/tools/skia_areas.py FONT... > areas.jsonl
    CUSPID_AREAS=areas.jsonl cargo test --lib skia -- --ignored

It takes 2,000 seeded random glyphs, and then those of each font. It needs fonttools and skia-pathops.
"""

import json
import random
import sys
from collections.abc import Iterator

import pathops
from fontTools.pens.areaPen import AreaPen
from fontTools.pens.recordingPen import DecomposingRecordingPen, RecordingPen
from fontTools.pens.svgPathPen import SVGPathPen
from fontTools.ttLib import TTFont

Glyph = tuple[str, int, RecordingPen]


def random_glyphs() -> Iterator[Glyph]:
    rng = random.Random(1)
    for number in range(2000):
        pen = RecordingPen()
        for _ in range(rng.randint(1, 3)):
            pen.moveTo((rng.randrange(1000), rng.randrange(1000)))
            for _ in range(rng.randint(2, 4)):
                points = [(rng.randrange(1000), rng.randrange(1000)) for _ in range(rng.randint(1, 3))]
                [pen.lineTo, pen.qCurveTo, pen.curveTo][len(points) - 1](*points)
            pen.closePath()
        yield f"random {number}", 1000, pen


def glyphs_of(file: str) -> Iterator[Glyph]:
    font = TTFont(file, fontNumber=0)
    glyphs = font.getGlyphSet()
    for name, glyph in glyphs.items():
        pen = DecomposingRecordingPen(glyphs)
        glyph.draw(pen)
        yield f"{file} {name}", font["head"].unitsPerEm, pen


def main() -> None:
    for source in [random_glyphs(), *map(glyphs_of, sys.argv[1:])]:
        for name, em, pen in source:
            path, text, area = pathops.Path(), SVGPathPen(None), AreaPen()
            pen.replay(path.getPen())
            pen.replay(text)
            try:
                path.simplify()
            except pathops.PathOpsError:
                print(f"Skia cannot simplify {name}", file=sys.stderr)
                continue
            path.draw(area)
            print(json.dumps([name, em, abs(area.value), text.getCommands()]))


if __name__ == "__main__":
    main()
