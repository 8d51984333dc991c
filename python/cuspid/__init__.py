"""Finds every inflection, cusp and loop in Bézier segments, exactly."""

from . import _native
from ._audit import Finding, Report, audit
from ._errors import Error, InputError, UsageError
from ._explain import Explanation, explain
from ._rows import Rows, Scan, classify, scan

__all__ = [
    "Error",
    "Explanation",
    "Finding",
    "InputError",
    "Report",
    "Rows",
    "Scan",
    "UsageError",
    "audit",
    "classify",
    "explain",
    "scan",
]
__version__ = _native.VERSION
