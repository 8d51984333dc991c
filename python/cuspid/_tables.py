"""Control points on their way in: frames, Arrow streams and arrays."""

import contextlib
import numbers
import os
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from . import _native
from ._errors import UsageError, UsageTypeError


def is_table(data: object) -> bool:
    """Whether this holds control points. A series or an array may just as well hold paths."""
    if is_instance(data, "polars", "LazyFrame"):
        return True
    if is_instance(data, "numpy", "ndarray"):
        array: Any = data
        return array.dtype.kind in "fiu" and (array.size > 0 or array.ndim > 1)
    if isinstance(data, list | tuple):
        return bool(data) and (isinstance(data[0], numbers.Real) or is_table(data[0]))
    if not hasattr(data, "__arrow_c_stream__"):
        return False
    if is_instance(data, "pandas", "Series") or is_instance(data, "polars", "Series"):
        series: Any = data
        return len(series) > 0 and not isinstance(next(iter(series)), str | os.PathLike | tuple)
    return True


def as_table(data: Any, weights: Any, keep: Sequence[str]) -> _native.Table:
    if not hasattr(data, "__arrow_c_stream__") and not is_instance(data, "polars", "LazyFrame"):
        return _of_array(data, weights)
    if weights is not None:
        raise UsageError("a table's weights are its columns w0, w1, ...")
    return _native.Table.of_stream(_needed_part(data, keep).__arrow_c_stream__())


def folded(name: str) -> str:
    """Letter case and outer spaces do not count in a column's name."""
    return name.strip().lower()


def is_instance(data: object, module: str, name: str) -> bool:
    """A library that was never imported has made no objects, so it need not be imported here."""
    return isinstance(data, getattr(sys.modules.get(module), name, ()))


def _needed(names: Iterable[object], keep: Sequence[str]) -> list[int]:
    kept = set(map(folded, keep))
    texts = (str(name).encode(errors="replace").decode() for name in names)
    return [index for index, name in enumerate(texts) if folded(name) in kept or _native.reads_column(name)]


def _needed_part(data: Any, keep: Sequence[str]) -> Any:
    """A frame converts all its columns when it is exported, and fails over any that Arrow cannot hold."""
    if is_instance(data, "pandas", "DataFrame"):
        return _of_pandas(data, keep)
    if is_instance(data, "polars", "DataFrame") or is_instance(data, "polars", "LazyFrame"):
        return _of_polars(data, keep)
    if is_instance(data, "polars", "Series"):
        return _of_polars_column(data)
    if is_instance(data, "pandas", "Series"):
        import pyarrow as pa

        return pa.chunked_array(_of_pandas_column(data))
    if is_instance(data, "pyarrow", "Table") or is_instance(data, "pyarrow", "RecordBatch"):
        return data.select(_needed(data.schema.names, keep))
    if is_instance(data, "duckdb", "DuckDBPyRelation") and (needed := _needed(data.columns, keep)):
        names = [name.replace('"', '""') for name in data.columns]
        return data.project(", ".join(f'#{index + 1} AS "{names[index]}"' for index in needed))
    return data


def _of_pandas(frame: Any, keep: Sequence[str]) -> Any:
    import pyarrow as pa

    columns = [(frame.columns[i], frame.iloc[:, i]) for i in _needed(frame.columns, keep)]
    levels = [f"__index_level_{i}__" if name is None else name for i, name in enumerate(frame.index.names)]
    columns += [
        (levels[i], frame.index.get_level_values(i)) for i in _needed(levels, keep) if levels[i] not in frame.columns
    ]
    return pa.Table.from_arrays(
        [_of_pandas_column(column) for _, column in columns], [str(name) for name, _ in columns]
    )


def _of_pandas_column(column: Any) -> Any:
    """Mixed or foreign objects have no Arrow type, but they have text."""
    import pyarrow as pa

    with contextlib.suppress(pa.ArrowException, OverflowError, TypeError):
        return pa.array(column, from_pandas=True)
    with contextlib.suppress(pa.ArrowException, OverflowError, TypeError):
        # Arrow takes a cell of nested lists, but not one that is an array of several axes.
        return pa.array(
            [cell.tolist() if is_instance(cell, "numpy", "ndarray") else cell for cell in column], from_pandas=True
        )
    return pa.array([None if is_null else str(cell) for cell, is_null in zip(column, column.isna(), strict=True)])


def _of_polars(frame: Any, keep: Sequence[str]) -> Any:
    import polars as pl

    names = frame.collect_schema().names()
    needed = _needed(names, keep)
    if isinstance(frame, pl.LazyFrame):
        frame = frame.select(pl.nth(needed)).collect()
        needed = list(range(frame.width))
    return pl.DataFrame([_of_polars_column(frame.to_series(index)) for index in needed])


def _of_polars_column(column: Any) -> Any:
    """Objects, and integers too long for a decimal, are text."""
    import polars as pl

    if column.dtype != pl.Object:
        standard = _standard_type(column.dtype)
        with contextlib.suppress(pl.exceptions.PolarsError):
            return column if standard == column.dtype else column.cast(standard)
    return pl.Series(column.name, [None if cell is None else str(cell) for cell in column.to_list()], pl.String)


def _standard_type(dtype: Any) -> Any:
    """Polars exports its null and 128-bit types in ways of its own, which Arrow does not know."""
    import polars as pl

    if isinstance(dtype, pl.List):
        return pl.List(_standard_type(dtype.inner))
    if isinstance(dtype, pl.Array):
        return pl.Array(_standard_type(dtype.inner), dtype.size)
    if isinstance(dtype, pl.Struct):
        return pl.Struct({field.name: _standard_type(field.dtype) for field in dtype.fields})
    return {"Null": pl.Float64, "Int128": pl.Decimal(38, 0), "UInt128": pl.Decimal(38, 0)}.get(str(dtype), dtype)


def _of_array(data: Any, weights: Any) -> _native.Table:
    if isinstance(data, str | os.PathLike):
        raise UsageTypeError("classify takes a table or an array; give files to scan")
    points = _floats("an Arrow table or an array of real numbers", data)
    given = points.shape
    is_single = points.ndim == 1 or (points.ndim == 2 and points.shape[1] == 2)
    if is_single:
        points = points[None]
    if points.ndim == 2 and points.shape[1] in (6, 8):
        points = points.reshape(len(points), points.shape[1] // 2, 2)
    if points.ndim != 3 or points.shape[1] < 3 or points.shape[2] != 2:
        raise UsageError(f"expected an array shaped (n, 4, 2), (n, points, 2) or (points, 2), not {given}")
    rows, count, _ = points.shape
    arrays: list[tuple[object, list[str]]] = [(points, [f"{axis}{i}" for i in range(count) for axis in "xy"])]
    if weights is not None:
        weights = _floats("weights that are real numbers", weights)
        shape = (count,) if is_single else (rows, count)
        if weights.shape != shape:
            raise UsageError(f"expected weights shaped {shape}, not {weights.shape}")
        arrays.append((weights, [f"w{i}" for i in range(count)]))
    return _native.Table.of_arrays(rows, arrays)


def _floats(wanted: str, values: Any) -> Any:
    import numpy as np

    try:
        array = np.asanyarray(values)
    except ValueError:
        raise UsageError(f"expected {wanted}, not rows of different lengths") from None
    if array.dtype.kind not in "fiu":
        raise UsageError(f"expected {wanted}, not {array.dtype if array.ndim else type(values).__name__}")
    return np.require(np.ma.filled(array.astype(np.float64, copy=False), np.nan), requirements=("C", "A", "E"))
