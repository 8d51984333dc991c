"""Accounts of single curves."""

import json
from collections.abc import Sequence
from typing import Any

from . import _native
from ._errors import UsageError
from ._exact import Numbers, Points, as_list, numbers_as_text, points_as_text
from ._options import as_text


class _StoredExplanation:
    """An explanation as it is pickled, so that the algebra is not done twice."""

    def __init__(self, explanation: "_native.Explanation | _StoredExplanation") -> None:
        self._text: str = explanation.text()
        self._json: str = explanation.json()
        self._svg: str = explanation.svg()

    def text(self) -> str:
        return self._text

    def json(self) -> str:
        return self._json

    def svg(self) -> str:
        return self._svg


class Explanation:
    """Everything about one curve. It prints as an account, and draws itself in a notebook."""

    def __init__(self, explanation: _native.Explanation) -> None:
        self._explanation: _native.Explanation | _StoredExplanation = explanation

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_explanation": _StoredExplanation(self._explanation)}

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
        texts = [points_as_text(given[0], points)]
    elif implicit is not None:
        texts = [implicit]
    else:
        polynomials = [] if isinstance(parametric, str) else as_list("parametric", "polynomials", parametric)
        if len(polynomials) != 3:
            raise UsageError("parametric is three polynomials in t: a, b and c")
        texts = [str(polynomial) for polynomial in polynomials]
    companions = {"weights": weights, "region": region}
    texts += [numbers_as_text(name, value) for name, value in companions.items() if value is not None]
    return Explanation(_native.Explanation(given[0], [as_text(given[0], text) for text in texts]))
