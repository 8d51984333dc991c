"""The arguments that several functions share."""

import os
from collections.abc import Iterable
from typing import Literal, TypeAlias, TypedDict

from ._errors import UsageError

Path: TypeAlias = str | os.PathLike[str]
#: A file or folder, or the name and content of a file.
Input: TypeAlias = Path | tuple[str, bytes]
#: Several names, or one string with commas.
Names: TypeAlias = str | Iterable[str]
OnError: TypeAlias = Literal["raise", "collect"]


class MachineOptions(TypedDict, total=False):
    threads: int | None
    simd: str


class ReadOptions(MachineOptions, total=False):
    location: dict[str, float]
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


class ScanOptions(ReadOptions, RowOptions, total=False): ...


def as_list(inputs: Input | Iterable[Input]) -> list[Input]:
    match inputs:
        case str() | os.PathLike():
            return [inputs]
        case tuple((str() as name, bytes() as content)):
            return [(name, content)]
        case _:
            return list(inputs)


def collects(on_error: OnError) -> bool:
    if on_error not in ("raise", "collect"):
        raise UsageError(f"on_error is 'raise' or 'collect', not {on_error!r}")
    return on_error == "collect"
