"""cuspid on Spark DataFrames. Needs the extra `spark`, and cuspid installed on every executor."""

import os
from collections.abc import Iterable, Iterator
from typing import Any, Unpack
from urllib.parse import unquote, urlparse

import pyarrow as pa
from pyspark import TaskContext
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.pandas.types import from_arrow_schema, to_arrow_schema

from . import _rows
from ._errors import UsageError
from ._options import Input, Names, Path, RowOptions, ScanOptions

__all__ = ["classify", "scan"]


def classify(points: DataFrame, columns: Names = ("class",), **options: Unpack[RowOptions]) -> DataFrame:
    """The groups of `columns` for each row of control points, followed by the row's own columns.

    `keep` names fewer of those. One that the groups have too, in any letter case, is replaced.
    """
    columns = _fixed(columns)
    empty = to_arrow_schema(points.schema).empty_table()
    if "keep" not in options:
        made = pa.table(_rows.classify(empty, columns, **options)).column_names
        options["keep"] = [name for name in points.columns if name.lower() not in made]
    schema = _plain(pa.table(_rows.classify(empty, columns, **options)).schema)

    def work(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            yield from pa.table(_rows.classify(batch, columns, **_for_task(options))).cast(schema).to_batches()

    return points.mapInArrow(work, from_arrow_schema(schema))


def scan(
    files: DataFrame | Path | Iterable[Path],
    columns: Names = ("source", "class"),
    **options: Unpack[ScanOptions],
) -> DataFrame:
    """One row for each curved segment in the files, and one with an `error` for each failure to read.

    `files` has a column `path`, which every executor must be able to open unless there is also a
    column `content`, as Spark's `binaryFile` source gives. It may also be paths on this machine.
    """
    if not isinstance(files, DataFrame):
        files = _list_files(files)
    if "path" not in files.columns:
        raise UsageError("the DataFrame of files needs a column called path")
    columns = _fixed(columns)
    rows = _plain(pa.schema(_rows.scan([], columns, **options)))
    schema = pa.schema([*rows, *(pa.field(name, pa.string()) for name in ("file", "error") if name not in rows.names)])

    def work(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            inputs, failures = _inputs(batch)
            result = _rows.scan(inputs, columns, on_error="collect", **_for_task(options))
            for found in pa.RecordBatchReader.from_stream(result):
                yield _widened(found, schema)
            failures += [{"file": error.file, "error": str(error)} for error in result.errors]
            if failures:
                yield pa.RecordBatch.from_pylist(failures, schema)

    needed = [name for name in ("path", "content") if name in files.columns]
    return files.select(*needed).mapInArrow(work, from_arrow_schema(schema))


def _fixed(columns: Names) -> Names:
    """A generator could be neither read twice nor sent to a task."""
    return columns if isinstance(columns, str) else list(columns)


def _for_task(options: Any) -> Any:
    context = TaskContext.get()
    return {"threads": context.cpus() if context else 1, **options}


def _plain(schema: pa.Schema) -> pa.Schema:
    """Spark has no dictionaries, and a row that holds an error is null elsewhere."""
    types = [field.type.value_type if pa.types.is_dictionary(field.type) else field.type for field in schema]
    return pa.schema(list(zip(schema.names, types, strict=True)))


def _widened(batch: pa.RecordBatch, schema: pa.Schema) -> pa.RecordBatch:
    names = batch.schema.names
    arrays = [batch[f.name].cast(f.type) if f.name in names else pa.nulls(len(batch), f.type) for f in schema]
    return pa.RecordBatch.from_arrays(arrays, schema=schema)


def _inputs(batch: pa.RecordBatch) -> tuple[list[Input], list[dict[str, str | None]]]:
    inputs: list[Input] = []
    failures: list[dict[str, str | None]] = []
    for row in batch.to_pylist():
        path, content = row["path"], row.get("content")
        if path in (None, "-"):
            failures.append({"file": path, "error": "the path is null, or names standard input"})
        elif content is not None:
            inputs.append((path, content))
        else:
            inputs.append(unquote(urlparse(path).path) if path.startswith("file:") else path)
    return inputs, failures


def _list_files(paths: Path | Iterable[Path]) -> DataFrame:
    """On the active session, or else a new local one. Each path, a folder too, is one task's work."""
    if isinstance(paths, str | os.PathLike):
        paths = [paths]
    session = SparkSession.builder.getOrCreate()
    return session.createDataFrame([(os.path.abspath(path),) for path in paths], "path string")
