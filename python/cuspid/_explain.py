"""Accounts of single curves."""

import json
import math
import numbers
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from . import _native
from ._errors import UsageError

#: A float counts at its exact binary value; text, a Decimal or a Fraction as written.
Number: TypeAlias = float | Fraction | Decimal | str
Numbers: TypeAlias = str | Iterable[Number]
Points: TypeAlias = str | Iterable[Iterable[Number]]


class Explanation:
    """Everything about one curve. It prints as an account, and draws itself in a notebook."""

    def __init__(self, explanation: _native.Explanation) -> None:
        self._explanation = explanation

    def to_dict(self) -> dict[str, Any]:
        """What `cuspid explain --json` prints."""
        members: dict[str, Any] = json.loads(self._explanation.json())
        return members

    def to_svg(self) -> str:
        return self._explanation.svg()

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __repr__(self) -> str:
        return self._explanation.text()


def explain(
    bezier: Points | None = None,
    *,
    weights: Numbers | None = None,
    homogeneous: Points | None = None,
    parametric: Sequence[str] | None = None,
    implicit: str | None = None,
    region: Numbers | None = None,
) -> Explanation:
    """Analyse one curve exactly. The arguments are the flags of `cuspid explain`, as text or as numbers."""
    curves = {"bezier": bezier, "homogeneous": homogeneous, "parametric": parametric, "implicit": implicit}
    given = [kind for kind, value in curves.items() if value is not None]
    if len(given) != 1:
        raise UsageError("give one of bezier, homogeneous, parametric and implicit")
    if (weights is not None and bezier is None) or (region is not None and implicit is None):
        raise UsageError("weights go with bezier, and region with implicit")

    points = bezier if bezier is not None else homogeneous
    if points is not None:
        texts = [points if isinstance(points, str) else " ".join(map(_numbers, points))]
    elif implicit is not None:
        texts = [implicit]
    elif parametric is None or isinstance(parametric, str) or len(parametric) != 3:
        raise UsageError("parametric is three polynomials in t: a, b and c")
    else:
        texts = [str(polynomial) for polynomial in parametric]
    texts += [_numbers(values) for values in (weights, region) if values is not None]
    return Explanation(_native.Explanation(given[0], texts))


def _numbers(values: Numbers) -> str:
    return values if isinstance(values, str) else ",".join(map(_number, values))


def _number(value: Number) -> str:
    if isinstance(value, str | Decimal | numbers.Rational) or not math.isfinite(value):
        return str(value)
    return str(Fraction(float(value)))
