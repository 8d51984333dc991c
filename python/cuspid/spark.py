"""cuspid on Spark DataFrames. Needs the extra `spark`, and cuspid installed on every executor."""

import inspect
import json
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Unpack
from urllib.parse import unquote

import pyarrow as pa
from pyspark import TaskContext
from pyspark.sql import Column, DataFrame, SparkSession, functions, types
from pyspark.sql.pandas.types import from_arrow_schema, to_arrow_schema

from . import _native, _rows
from ._audit import as_settings
from ._errors import InputError, UsageError, Warner
from ._inputs import Source
from ._options import Keywords, Names, Path, ReadOptions, RowOptions, ScanOptions, as_path, as_text, checked, wrong_type
from ._tables import folded
from ._text import column_as_text

__all__ = ["audit", "classify", "scan"]

#: Only a row's number passes through cuspid. Its own columns stay as Spark gave them, whatever their types.
_ROW_NUMBER = "row number"

#: The keys of a finding in the JSON report, and then those of the rows that are no findings.
_AUDIT_COLUMNS = """
    rule string, severity string, file string, item string, contour int, segment long, t double, x double, y double,
    size double, message string, position array<double>, locations array<string>, masters_clean boolean, line long,
    unit string, codepoints array<int>, source_file string, nodes array<int>, ranges map<string, array<double>>,
    part string, edge string, block string, layer string, placements array<array<double>>, copies decimal(20, 0),
    count long, error string, skipped map<string, long>
"""


def classify(points: DataFrame, columns: Names = ("class",), **options: Unpack[RowOptions]) -> DataFrame:
    """The groups of `columns` for each row of control points, followed by the row's own columns.

    `keep` names fewer of those. One that the groups have too, in any letter case, is replaced.
    """
    if not isinstance(points, DataFrame):
        raise wrong_type("points", "a Spark DataFrame", points)
    keywords = checked("classify", options, RowOptions.__optional_keys__, columns)
    keep = keywords.pop("keep", [])
    names = points.columns
    read = [index for index, name in enumerate(names) if _native.reads_column(name)]
    read_names = [names[index] for index in read]
    read_fields = [types.StructField(names[i], _loosened(points.schema[i].dataType, portable=True)) for i in read]
    empty = _arrow_schema(types.StructType(read_fields)).empty_table()
    groups = _plain(_rows.classify_checked(empty, keywords).to_arrow().schema)
    if "keep" in options:
        for name in names:
            if name not in read_names:
                empty = empty.append_column(name, pa.nulls(0, pa.string()))
        # A trial without rows refuses what cannot be kept, and names the rest.
        titles = _rows.classify_checked(empty, {**keywords, "keep": keep}).to_arrow().column_names[len(groups) :]
        kept = [(title, _position(name, names)) for title, name in zip(titles, keep, strict=True)]
    else:
        kept = [(name, index) for index, name in enumerate(names) if name.lower() not in groups.names]

    positions = read + [index for _, index in kept]
    # Names may repeat, or hold dots and backticks, so columns go by their positions.
    numbered = points.toDF(*(f"given {index}" for index in range(len(names))))
    sent = numbered.select(
        *(_portable_column(numbered.schema[old]).alias(f"sent {new}") for new, old in enumerate(positions))
    )
    own = [types.StructField(field.name, field.dataType) for field in sent.schema.fields[len(read) :]]
    schema = types.StructType(from_arrow_schema(groups).fields + own)
    sent_names = schema.names

    def work(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            numbers = pa.array(range(len(batch)), pa.int64())
            table = pa.Table.from_arrays([*batch.columns[: len(read_names)], numbers], [*read_names, _ROW_NUMBER])
            result = _rows.classify_checked(table, {**_for_task(keywords), "keep": [_ROW_NUMBER]})
            for found in pa.RecordBatchReader.from_stream(result):
                others = batch.columns[len(read_names) :]
                if len(found) < len(batch):
                    others = [column.take(found[_ROW_NUMBER]) for column in others]
                yield pa.RecordBatch.from_arrays([*_widened(found, groups).columns, *others], sent_names)

    restored = [
        _restored_column(field, points.schema[index]).alias(name, metadata=points.schema[index].metadata)
        for field, (name, index) in zip(own, kept, strict=True)
    ]
    return sent.mapInArrow(work, schema).select(*groups.names, *restored)


def scan(
    files: DataFrame | Path | Iterable[Path],
    columns: Names = ("source", "class"),
    **options: Unpack[ScanOptions],
) -> DataFrame:
    """One row for each curved segment in the files, and one with an `error` for each failure to read.

    `files` has a column `path`, which every executor must be able to open unless there is also a
    column `content`, as Spark's `binaryFile` source gives. It may also be paths on this machine.
    """
    keywords = checked("scan", options, ScanOptions.__optional_keys__, columns)
    rows = _plain(pa.schema(_rows.Scan([], keywords, collect_errors=False)))
    titles = [f"input_{name}" if name.lower() == "error" else name for name in rows.names]
    rows = pa.schema(list(zip(titles, rows.types, strict=True)))
    schema = pa.schema([*rows, *(pa.field(name, pa.string()) for name in ("file", "error") if name not in rows.names)])

    def work(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            sources, failures = _sources(batch)
            # A scan gives kept columns its first table's types, and which is first is Spark's whim.
            for together in [[source] for source in sources] if keywords.get("keep") else [sources]:
                result = _rows.Scan(together, _for_task(keywords), collect_errors=True)
                for found in pa.RecordBatchReader.from_stream(result):
                    yield _widened(found.rename_columns(titles), schema)
                # A row of totals counts its file's errors itself.
                failures += [] if "by" in keywords else result.errors
            yield from _error_rows(failures, schema)

    return _paths_and_contents(files).mapInArrow(work, from_arrow_schema(schema))


def audit(
    files: DataFrame | Path | Iterable[Path],
    *,
    select: Names | None = None,
    ignore: Names = (),
    thresholds: Mapping[str, float] | None = None,
    config: Path | None = None,
    **options: Unpack[ReadOptions],
) -> DataFrame:
    """One row for each finding, with the keys of the JSON report.

    A failure to read gives a row with an `error`, and a file that was examined only in part gives one with
    `skipped`. `files` is as for `scan`. Every executor must be able to open `config`.
    """
    keywords = checked("audit", options, ReadOptions.__optional_keys__)
    config = None if config is None else os.path.abspath(as_path("config", config))
    settings = {**as_settings(select, ignore, thresholds, config), "pictures": False}
    # A trial without files refuses wrong settings here, and not in each task.
    _native.audit([], settings, keywords)
    paths = _paths_and_contents(files)
    columns = paths.sparkSession.createDataFrame([], _AUDIT_COLUMNS).schema
    schema = _arrow_schema(columns)

    def work(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        warn = Warner()
        for batch in batches:
            sources, failures = _sources(batch)
            for source in sources:
                report = _native.audit([source], settings, _for_task(keywords))
                rows = json.loads(report.render("json"))["findings"]
                if skipped := report.skipped():
                    rows.append({"file": source if isinstance(source, str) else source[0], "skipped": skipped})
                if rows:
                    yield pa.RecordBatch.from_pylist(rows, schema)
                failures += report.errors()
                for warning in report.warnings():
                    warn(warning)
            yield from _error_rows(failures, schema)

    return paths.mapInArrow(work, columns)


def _error_rows(failures: list[InputError], schema: pa.Schema) -> Iterator[pa.RecordBatch]:
    if failures:
        yield pa.RecordBatch.from_pylist([{"file": error.file, "error": str(error)} for error in failures], schema)


def _for_task(keywords: Keywords) -> Keywords:
    context = TaskContext.get()
    return {"threads": max(1, int(context.cpus())) if context else 1, **keywords}


def _arrow_schema(schema: types.StructType) -> pa.Schema:
    """Later versions of Spark need a time zone, which earlier ones do not take."""
    takes_zone = "timezone" in inspect.signature(to_arrow_schema).parameters
    return to_arrow_schema(schema, timezone="UTC") if takes_zone else to_arrow_schema(schema)


def _position(name: str, names: list[str]) -> int:
    return names.index(name) if name in names else list(map(folded, names)).index(folded(name))


def _portable_column(field: types.StructField) -> Column:
    column = functions.col(field.name)
    return column if _is_portable(field.dataType) else column.cast(_loosened(field.dataType, portable=True))


def _restored_column(sent: types.StructField, given: types.StructField) -> Column:
    column = functions.col(sent.name)
    if isinstance(given.dataType, types.NullType):
        # Parquet cannot store a column of no type.
        return column.cast("string")
    return column if _is_portable(given.dataType) else column.cast(_loosened(given.dataType, portable=False))


def _is_portable(kind: types.DataType) -> bool:
    return _loosened(kind, portable=True) == _loosened(kind, portable=False)


def _loosened(kind: types.DataType, portable: bool) -> types.DataType:
    """The type with nulls allowed throughout, as a cast needs.

    A `portable` one can pass through Arrow: its intervals of months are text, and its structs' fields differ in name.
    """
    match kind:
        case types.ArrayType():
            return types.ArrayType(_loosened(kind.elementType, portable))
        case types.MapType():
            return types.MapType(kind.keyType, _loosened(kind.valueType, portable))
        case types.StructType():
            renames = portable and len(set(kind.names)) < len(kind)
            names = map(str, range(len(kind))) if renames else kind.names
            inner = (_loosened(field.dataType, portable) for field in kind)
            return types.StructType(list(map(types.StructField, names, inner)))
        case types.YearMonthIntervalType() | types.CalendarIntervalType() if portable:
            return types.StringType()
    return kind


def _plain(schema: pa.Schema) -> pa.Schema:
    """Spark has no dictionaries, and a row that holds an error is null elsewhere."""
    kinds = [field.type.value_type if pa.types.is_dictionary(field.type) else field.type for field in schema]
    return pa.schema(list(zip(schema.names, kinds, strict=True)))


def _widened(batch: pa.RecordBatch, schema: pa.Schema) -> pa.RecordBatch:
    def column(field: pa.Field) -> pa.Array:
        if field.name not in batch.schema.names:
            return pa.nulls(len(batch), field.type)
        return column_as_text(batch[field.name]) if field.type == pa.string() else batch[field.name].cast(field.type)

    return pa.RecordBatch.from_arrays(list(map(column, schema)), schema=schema)


def _paths_and_contents(files: DataFrame | Path | Iterable[Path]) -> DataFrame:
    if not isinstance(files, DataFrame):
        return _list_files(files)
    if "path" not in files.columns:
        raise UsageError("the DataFrame of files needs a column called path")
    wanted: dict[str, type[types.DataType]] = {"path": types.StringType, "content": types.BinaryType}
    needed = [name for name in wanted if name in files.columns]
    for name in needed:
        if not isinstance(kind := files.schema[name].dataType, wanted[name] | types.NullType):
            raise UsageError(f"the column {name} must be {wanted[name].typeName()}, not {kind.simpleString()}")
    return files.select(*needed)


def _list_files(paths: Path | Iterable[Path]) -> DataFrame:
    """On the active session, or else a new local one. Each path, a folder too, is one task's work."""
    if isinstance(paths, str | os.PathLike):
        paths = [paths]
    if not isinstance(paths, Iterable):
        raise wrong_type("files", "a Spark DataFrame or paths", paths)
    rows = [(as_text("each path", os.path.abspath(as_path("each file", path))),) for path in paths]
    return SparkSession.builder.getOrCreate().createDataFrame(rows, "path string")


def _sources(batch: pa.RecordBatch) -> tuple[list[Source], list[InputError]]:
    sources: list[Source] = []
    failures: list[InputError] = []
    for row in batch.to_pylist():
        path, content = row["path"], row.get("content")
        if path in (None, "-"):
            failures.append(InputError("the path is null, or names standard input", path))
        elif content is not None:
            sources.append((path, content))
        elif (local := _local_path(path)) is not None:
            sources.append(local)
        else:
            failures.append(InputError(f"{path}: it is on another host, so Spark must give its content", path))
    return sources, failures


def _local_path(path: str) -> str | None:
    """Hadoop writes `file:/a b` with nothing escaped, and a URI is `file:///a%20b`."""
    if not path.startswith("file:"):
        return path
    if not path.startswith("file://"):
        # Spark's `_metadata.file_path` alone starts like the first, and is escaped like the second.
        written = path.removeprefix("file:")
        unescaped = unquote(written)
        return unescaped if not os.path.lexists(written) and os.path.lexists(unescaped) else written
    host, slash, rest = path.removeprefix("file://").partition("/")
    return unquote(slash + rest, errors="surrogateescape") if host.lower() in ("", "localhost") else None
