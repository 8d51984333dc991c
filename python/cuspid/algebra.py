"""Exact operations on whole curves. Each returns what `cuspid algebra --json` prints, as a dict.

An equation or a polynomial is text, such as `"y^2 = x^3 + x^2"`. Among points and weights, a float counts at its
exact binary value, and text, a `Decimal` or a `Fraction` as written.
"""

import json
import operator
from collections.abc import Sequence
from typing import Any, TypeAlias

from . import _native
from ._errors import UsageError
from ._exact import Numbers, Points, as_list, numbers_as_text, points_as_text
from ._options import as_text, wrong_type

__all__ = ["discriminant", "fit", "genus", "implicitize", "inflections", "intersect", "parametrize", "singular"]

Answer: TypeAlias = dict[str, Any]


def singular(equation: str) -> Answer:
    """The curve's singular points, and their kinds."""
    return _answer("singular", equation=as_text("equation", equation))


def genus(equation: str) -> Answer:
    """Whether the curve is irreducible, and its genus."""
    return _answer("genus", equation=as_text("equation", equation))


def inflections(equation: str, *, region: Numbers | Points | None = None) -> Answer:
    """The curve's real inflections. `region` is a rectangle `(x0, y0, x1, y1)`, or a polygon's points."""
    if region is not None and not isinstance(region, str):
        parts = as_list("region", "numbers or points", region)
        is_polygon = any(hasattr(part, "__len__") and not isinstance(part, str) for part in parts)
        region = points_as_text("region", parts) if is_polygon else numbers_as_text("region", parts)
    return _answer("inflections", equation=as_text("equation", equation), region=region)


def intersect(
    first: Points, second: Points, *, first_weights: Numbers | None = None, second_weights: Numbers | None = None
) -> Answer:
    """Where two curves meet. Each is an equation, Bézier points, or functions of t such as `"t^2, t^3"`."""
    return _answer(
        "intersect",
        first=points_as_text("first", first),
        second=points_as_text("second", second),
        first_weights=_optional_numbers("first_weights", first_weights),
        second_weights=_optional_numbers("second_weights", second_weights),
    )


def discriminant(polynomial: str, variable: str | None = None) -> Answer:
    """The discriminant in one letter: by default t, y or x, whichever occurs."""
    if variable is not None and len(as_text("variable", variable)) != 1:
        raise wrong_type("variable", "one letter", variable)
    return _answer("discriminant", polynomial=as_text("polynomial", polynomial), variable=variable)


def parametrize(equation: str, *, point: Numbers | None = None) -> Answer:
    """A curve of genus 0 as rational functions of t. `point` is a rational point on it to start from."""
    return _answer("parametrize", equation=as_text("equation", equation), point=_optional_numbers("point", point))


def implicitize(
    bezier: Points | None = None, *, weights: Numbers | None = None, parametric: Sequence[str] | None = None
) -> Answer:
    """The equation of a Bézier curve, or of `parametric`: x, y and perhaps a denominator, as functions of t."""
    if bezier is not None and parametric is None:
        points = points_as_text("bezier", bezier)
        return _answer("implicitize", curve=[], bezier=points, weights=_optional_numbers("weights", weights))
    if bezier is not None or parametric is None or weights is not None:
        raise UsageError("give either bezier, perhaps with weights, or parametric")
    functions = [] if isinstance(parametric, str) else as_list("parametric", "functions of t", parametric)
    if len(functions) not in (2, 3):
        raise UsageError("parametric is two or three functions of t: x, y and perhaps a denominator")
    return _answer("implicitize", curve=[str(function) for function in functions])


def fit(points: Points, *, degree: int | None = None, circle: bool = False) -> Answer:
    """The curve of that `degree` through the points, or the circle. By default, the lowest degree that fits."""
    if degree is not None:
        if circle:
            raise UsageError("a circle takes no degree")
        if not hasattr(degree, "__index__") or not 0 <= (degree := operator.index(degree)) < 2**32:
            raise wrong_type("degree", "a small whole number", degree)
    return _answer("fit", points=[points_as_text("points", points)], degree=degree, circle=bool(circle))


def _optional_numbers(argument: str, values: Numbers | None) -> str | None:
    return None if values is None else numbers_as_text(argument, values)


def _answer(operation: str, **arguments: object) -> Answer:
    request = json.dumps({"operation": operation, **arguments}, ensure_ascii=False)
    answer: Answer = json.loads(_native.algebra(as_text(f"the arguments of {operation}", request)))
    return answer
