"""Finds every inflection, cusp and loop in Bézier segments, exactly."""

from . import _native, algebra
from ._audit import Finding, Report, audit
from ._errors import Error, InputError, InputWarning, UsageError
from ._explain import Explanation, explain
from ._rows import Rows, Scan, classify, scan

__all__ = [
    "Error",
    "Explanation",
    "Finding",
    "InputError",
    "InputWarning",
    "Report",
    "Rows",
    "Scan",
    "UsageError",
    "algebra",
    "audit",
    "classify",
    "explain",
    "scan",
]
__version__ = _native.VERSION
