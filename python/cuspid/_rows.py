"""Scanning files and classifying tables."""

from collections.abc import Iterable, Iterator
from typing import Any, Unpack

from . import _native
from ._errors import InputError, UsageError
from ._options import Input, Names, OnError, RowOptions, ScanOptions, as_list, collects


class Rows:
    """Rows in memory. Pass them to `pyarrow.table`, `polars.DataFrame` or DuckDB, without a copy."""

    def __init__(self, batches: _native.Batches) -> None:
        self._batches = batches

    def __len__(self) -> int:
        return len(self._batches)

    def __repr__(self) -> str:
        return f"<cuspid.Rows: {len(self):,} rows of {', '.join(self._batches.column_names())}>"

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._batches.export()


class Scan:
    """A stream of rows. Iterate over its batches, or pass it where `Rows` go.

    Each use reads the files again, and holds only a few batches at a time.
    """

    def __init__(self, inputs: list[Input], keywords: dict[str, object], collect_errors: bool) -> None:
        self._arguments = inputs, keywords, collect_errors
        self._latest = _native.Stream(*self._arguments)
        self._used = False

    def _start(self) -> _native.Stream:
        if self._used:
            self._latest = _native.Stream(*self._arguments)
        self._used = True
        return self._latest

    @property
    def errors(self) -> list[InputError]:
        """With `on_error="collect"`, what the latest pass could not read so far."""
        return self._latest.errors()

    def __iter__(self) -> Iterator[Rows]:
        stream = self._start()
        while (batches := stream.next()) is not None:
            yield Rows(batches)

    def __arrow_c_schema__(self) -> object:
        return self._latest.export_schema()

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._start().export()


def scan(
    paths: Input | Iterable[Input],
    columns: Names = ("source", "class"),
    *,
    on_error: OnError = "raise",
    **options: Unpack[ScanOptions],
) -> Scan:
    """One row for each curved segment in files and folders, as `cuspid scan` gives.

    A path may also be a `(name, bytes)` pair. The options are the command's flags.
    With `on_error="collect"`, what cannot be read goes to `Scan.errors` and the scan goes on.
    """
    return Scan(as_list(paths), {"columns": columns, **options}, collects(on_error))


def classify(data: Any, columns: Names = ("class",), *, weights: Any = None, **options: Unpack[RowOptions]) -> Rows:
    """One row for each row of control points.

    `data` is anything with `__arrow_c_stream__` and the columns `x0 y0 x1 y1 ...`, which are not
    copied, or an array shaped (n, points, 2), which may come with `weights` shaped (n, points).
    """
    keywords = {"columns": columns, **options}
    if not hasattr(data, "__arrow_c_stream__"):
        return Rows(_classify_array(data, weights, keywords))
    if weights is not None:
        raise UsageError("a table's weights are its columns w0, w1, ...")
    return Rows(_native.classify_arrow(data.__arrow_c_stream__(), keywords))


def _classify_array(data: Any, weights: Any, keywords: dict[str, object]) -> _native.Batches:
    import numpy as np

    def floats(values: Any) -> Any:
        array = np.asanyarray(values)
        if array.dtype.kind not in "fiu":
            raise UsageError(f"expected an Arrow table or an array of real numbers, not {array.dtype}")
        return np.require(np.ma.filled(array.astype(np.float64, copy=False), np.nan), requirements=("C", "A"))

    points = floats(data)
    if points.ndim == 2 and points.shape[1] in (6, 8):
        points = points.reshape(len(points), points.shape[1] // 2, 2)
    if points.ndim != 3 or points.shape[1] < 3 or points.shape[2] != 2:
        raise UsageError(f"expected an array shaped (n, 4, 2), or (n, points, 2), not {points.shape}")
    rows, count, _ = points.shape
    arrays: list[tuple[object, list[str]]] = [(points, [f"{axis}{i}" for i in range(count) for axis in "xy"])]
    if weights is not None:
        weights = floats(weights)
        if weights.shape != (rows, count):
            raise UsageError(f"expected weights shaped {(rows, count)}, not {weights.shape}")
        arrays.append((weights, [f"w{i}" for i in range(count)]))
    return _native.classify_array(rows, arrays, keywords)
