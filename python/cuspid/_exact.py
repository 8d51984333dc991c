"""Numbers and points on their way to the exact algebra, which reads them as text."""

import contextlib
import math
import numbers
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from ._errors import UsageError
from ._options import as_number, wrong_type

#: A float counts at its exact binary value; text, a Decimal or a Fraction as written.
Number: TypeAlias = float | Fraction | Decimal | str
Numbers: TypeAlias = str | Iterable[Number]
Points: TypeAlias = str | Iterable[Iterable[Number]]


def as_list(argument: str, wanted: str, values: Any) -> list[Any]:
    if not isinstance(values, bytes):
        with contextlib.suppress(TypeError):
            return list(values)
    raise wrong_type(argument, f"text or several {wanted}", values)


def points_as_text(argument: str, points: Points) -> str:
    if isinstance(points, str):
        return points
    return " ".join(numbers_as_text("each point", point) for point in as_list(argument, "points", points))


def numbers_as_text(argument: str, values: Numbers) -> str:
    return values if isinstance(values, str) else ",".join(map(_number, as_list(argument, "numbers", values)))


def _number(value: Number) -> str:
    if isinstance(value, str | Decimal | numbers.Rational):
        try:
            return str(value)
        except ValueError:
            raise UsageError("a number has too many digits") from None
    binary = as_number("each coordinate or weight", value)
    return str(Fraction(binary) if math.isfinite(binary) else binary)
