"""The arguments that several functions share, and their checks."""

import math
import operator
import os
import reprlib
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict

from ._errors import UsageError, UsageTypeError

Path: TypeAlias = str | os.PathLike[str]
#: Several names, or one string with commas.
Names: TypeAlias = str | Iterable[str]
OnError: TypeAlias = Literal["raise", "collect"]
#: Checked options, as plain values that can be used again and pickled.
Keywords: TypeAlias = dict[str, Any]


class MachineOptions(TypedDict, total=False):
    threads: int | None
    simd: str


class ReadOptions(MachineOptions, total=False):
    location: Mapping[str, float]
    instances: bool
    planarity: float
    parameter_space: bool
    delimiter: str
    decimal: str
    encoding: str
    names: Names


class RowOptions(MachineOptions, total=False):
    shape: Names
    min_size: float
    keep: Names
    implicit: bool


class ScanOptions(ReadOptions, RowOptions, total=False):
    by: Literal["file", "item"]


def wrong_type(argument: str, wanted: str, value: object) -> UsageTypeError:
    is_short = isinstance(value, str | bytes | float | tuple | list | None)
    return UsageTypeError(
        f"{argument} must be {wanted}, not {reprlib.repr(value) if is_short else type(value).__name__}"
    )


def as_text(argument: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(argument, "text", value)
    try:
        value.encode()
    except UnicodeEncodeError:
        raise UsageError(f"{argument} must be valid Unicode, not {reprlib.repr(value)}") from None
    return value


def as_path(argument: str, value: object) -> str:
    path = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(path, str):
        raise wrong_type(argument, "a path", value)
    try:
        os.fsencode(path)
    except UnicodeEncodeError:
        raise UsageError(f"no file can be called {reprlib.repr(path)}") from None
    return path


def as_names(argument: str, value: Any) -> list[str]:
    if isinstance(value, str):
        return as_text(argument, value).split(",")
    if isinstance(value, bytes) or not isinstance(value, Iterable):
        raise wrong_type(argument, "names, or one string with commas", value)
    return [as_text(f"each name in {argument}", name) for name in value]


def as_number(argument: str, value: Any) -> float:
    if not isinstance(value, str | bytes | bytearray):
        try:
            return float(value)
        except OverflowError:
            raise UsageError(f"{argument} is too large") from None
        except (TypeError, ValueError):
            pass
    raise wrong_type(argument, "a number", value)


def as_em(value: Any) -> float:
    size = as_number("units_per_em", value)
    if not 0 < size < math.inf:
        raise UsageError("units_per_em must be a finite number above 0")
    return size


def as_named_numbers(argument: str, value: object) -> list[tuple[str, float]]:
    if not isinstance(value, Mapping):
        raise wrong_type(argument, "a dict from names to numbers", value)
    return [(as_text(f"each key of {argument}", k), as_number(f"{argument}[{k!r}]", v)) for k, v in value.items()]


def _as_switch(argument: str, value: object) -> bool:
    # NumPy's truth values are not Python's.
    if type(value).__name__ not in ("bool", "bool_"):
        raise wrong_type(argument, "True or False", value)
    return bool(value)


def _as_count(argument: str, value: Any) -> int:
    try:
        count = operator.index(value)
    except TypeError:
        raise wrong_type(argument, "a whole number", value) from None
    if count < 1:
        raise UsageError(f"{argument} must be 1 or more, or None for every core")
    if count > sys.maxsize:
        raise UsageError(f"{argument} is too large")
    return count


def _as_mark(argument: str, value: object) -> int:
    mark = as_text(argument, value)
    if len(mark) != 1 or not mark.isascii():
        raise wrong_type(argument, "one ASCII character", value)
    return ord(mark)


_CHECKS: dict[str, Callable[[str, Any], object]] = {
    "by": as_text,
    "columns": as_names,
    "decimal": _as_mark,
    "delimiter": _as_mark,
    "encoding": as_text,
    "implicit": _as_switch,
    "instances": _as_switch,
    "keep": as_names,
    "location": as_named_numbers,
    "min_size": as_number,
    "names": as_names,
    "parameter_space": _as_switch,
    "planarity": as_number,
    "shape": as_names,
    "simd": as_text,
    "threads": _as_count,
}


def checked(function: str, options: Mapping[str, object], known: Iterable[str], columns: object = None) -> Keywords:
    """`known` are the options that `function` takes. One that is None has its default."""
    given = {name: value for name, value in options.items() if value is not None}
    if unknown := given.keys() - known:
        choices = ", ".join(sorted(known))
        raise UsageTypeError(
            f"{function} got an unexpected keyword argument {min(unknown)!r}; its options are {choices}"
        )
    if columns is not None:
        given["columns"] = columns
    return {name: _CHECKS[name](name, value) for name, value in given.items()}


def collects(on_error: OnError) -> bool:
    if not isinstance(on_error, str) or on_error not in ("raise", "collect"):
        raise UsageError(f"on_error is 'raise' or 'collect', not {on_error!r}")
    return on_error == "collect"
