"""A fontTools pen, for auditing glyphs in memory. Needs the extra `fonttools`."""

import math
from typing import Unpack

from fontTools.pens.basePen import BasePen

from . import _native
from ._audit import Report, RuleOptions, as_report, as_settings
from ._errors import InputError, UsageError
from ._glyph_sets import printable
from ._options import as_em, wrong_type

__all__ = ["AuditPen"]

_Point = tuple[float, float]


class AuditPen(BasePen):  # type: ignore[misc]
    """Draw one glyph with it, then call `audit`. Components are skipped: audit their own glyphs."""

    def __init__(self, name: str = "glyph", units_per_em: float = 1000) -> None:
        super().__init__(None)
        if not isinstance(name, str):
            raise wrong_type("name", "text", name)
        self._name = name
        self._units_per_em = as_em(units_per_em)
        self._contours: list[tuple[_Point, list[list[_Point]], bool]] = []

    def audit(self, **rules: Unpack[RuleOptions]) -> Report:
        """Takes `select`, `ignore`, `thresholds` and `config`, as `cuspid.audit` does."""
        settings = as_settings(**rules)
        name = printable(self._name)
        for start, segments, _ in self._contours:
            points = [start, *(point for segment in segments for point in segment)]
            if not all(math.isfinite(value) for point in points for value in point):
                raise InputError(f"pen: glyph {name}: a coordinate is not a finite number", "pen", f"glyph {name}")
        return as_report(_native.audit_glyph(name, self._units_per_em, self._contours, settings), False)

    def _draw(self, *points: _Point) -> None:
        if not self._contours:
            raise UsageError("a contour must start with moveTo")
        self._contours[-1][1].append([(float(x), float(y)) for x, y in points])

    def _moveTo(self, point: _Point) -> None:
        self._contours.append(((float(point[0]), float(point[1])), [], False))

    def _lineTo(self, end: _Point) -> None:
        self._draw(end)

    def _qCurveToOne(self, control: _Point, end: _Point) -> None:
        self._draw(control, end)

    def _curveToOne(self, first: _Point, second: _Point, end: _Point) -> None:
        self._draw(first, second, end)

    def _closePath(self) -> None:
        if self._contours:
            start, segments, _ = self._contours.pop()
            self._contours.append((start, segments, True))

    def addComponent(self, glyphName: str, transformation: tuple[float, ...]) -> None:
        """Each outline is audited once, where it is stored."""
