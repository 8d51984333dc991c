"""Fonts and glyph sets that are in memory, as fontTools and the UFO libraries hold them."""

import contextlib
import io
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from . import _native
from ._options import as_em
from ._tables import is_instance

_NODE_KINDS = {None: 0, "offcurve": 0, "move": 1, "line": 2, "curve": 3, "qcurve": 4}


class _RecordedGlyph:
    """A point pen, which keeps each node under the number that its editor shows."""

    def __init__(self, name: str) -> None:
        self.name = printable(name)
        self.codepoints: list[int] = []
        self.contours: list[list[tuple[tuple[float, float], int]]] = []
        self.components: list[tuple[str, list[float]]] = []
        self.failure: str | None = None

    def beginPath(self, *_: object, **__: object) -> None:
        self.contours.append([])

    def addPoint(self, pt: tuple[float, float], segmentType: str | None = None, *_: object, **__: object) -> None:
        self.contours[-1].append(((float(pt[0]), float(pt[1])), _NODE_KINDS[segmentType]))

    def endPath(self) -> None:
        """The kind of its first node says whether a contour is closed."""

    def addComponent(self, baseGlyphName: str, transformation: tuple[float, ...], *_: object, **__: object) -> None:
        a, b, c, d, e, f = map(float, transformation)
        self.components.append((printable(baseGlyphName), [a, b, c, d, e, f]))


def printable(name: object) -> str:
    return "".join(c if c.isprintable() else "\N{REPLACEMENT CHARACTER}" for c in str(name))


def is_font(data: object) -> bool:
    return is_instance(data, "fontTools.ttLib", "TTFont")


def compiled(font: Any) -> bytes:
    """The font as its file would be. Saving it must not change its date."""
    file, stamps_date = io.BytesIO(), font.recalcTimestamp
    font.recalcTimestamp = False
    try:
        font.save(file)
    finally:
        font.recalcTimestamp = stamps_date
    return file.getvalue()


def is_glyph_set(data: Any) -> bool:
    if is_font(data) or not (hasattr(data, "keys") and hasattr(data, "__getitem__")):
        return False
    for name in data.keys():  # noqa: SIM118 - A UFO font iterates over glyphs, not names.
        # A glyph that fails to load tells nothing, but the next may.
        with contextlib.suppress(Exception):
            return hasattr(data[name], "drawPoints") or hasattr(data[name], "draw")
    return len(data) > 0


def audit(glyphs: Any, units_per_em: float | None, settings: Mapping[str, object]) -> _native.Report:
    font = getattr(glyphs, "font", None)
    font = glyphs if font is None else font
    characters = defaultdict(list)
    if is_font(font):
        stated_em = font["head"].unitsPerEm
        for codepoint, name in sorted(((font.getBestCmap() if "cmap" in font else None) or {}).items()):
            characters[name].append(codepoint)
    else:
        stated_em = getattr(getattr(font, "info", None), "unitsPerEm", None) or 1000
    em = as_em(stated_em if units_per_em is None else units_per_em)
    # fontTools moves an outline to its side bearing, unless it is drawn as a component.
    with getattr(glyphs, "pushDepth", contextlib.nullcontext)():
        return _native.audit_glyph_set(_recorded(glyphs, characters), em, is_font(font), settings)


def _recorded(glyphs: Any, characters: Mapping[str, list[int]]) -> Iterator[_RecordedGlyph]:
    names = glyphs.keys()
    # A set has another order in each process.
    for name in sorted(names) if isinstance(names, set | frozenset) else list(names):
        pen = _RecordedGlyph(name)
        try:
            glyph = glyphs[name]
            if hasattr(glyph, "drawPoints"):
                glyph.drawPoints(pen)
            else:
                from fontTools.pens.pointPen import SegmentToPointPen

                glyph.draw(SegmentToPointPen(pen, guessSmooth=False))
            pen.codepoints = list(getattr(glyph, "unicodes", None) or characters.get(name, ()))
        except Exception as error:
            pen.failure = printable(f"it cannot be drawn ({type(error).__name__}: {error})")
        yield pen
