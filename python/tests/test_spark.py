import dataclasses
import os
import shutil
import sys
import zipfile

import cuspid
import cuspid.spark
import numpy as np
import pyarrow as pa
import pyarrow.dataset
import pyarrow.parquet
import pyspark
import pytest
from pyspark.sql import SparkSession, functions

pytestmark = pytest.mark.usefixtures("workspace")
GROUPS = "source,class,points,features"


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    """Two executors, each a process of its own, and nothing bound beyond this machine."""
    with pytest.MonkeyPatch.context() as patch:
        for name, value in {
            "SPARK_LOCAL_IP": "127.0.0.1",
            "SPARK_LOCAL_HOSTNAME": "127.0.0.1",
            "SPARK_HOME": os.path.dirname(pyspark.__file__),
            "SPARK_SCALA_VERSION": "2.13",
            "PYSPARK_PYTHON": sys.executable,
        }.items():
            patch.setenv(name, value)
        patch.chdir(tmp_path_factory.mktemp("spark"))
        settings = {
            "spark.driver.host": "127.0.0.1",
            "spark.driver.bindAddress": "127.0.0.1",
            "spark.ui.enabled": "false",
            "spark.scheduler.minRegisteredResourcesRatio": "1.0",
            "spark.scheduler.maxRegisteredResourcesWaitingTime": "300s",
        }
        session = SparkSession.builder.master("local-cluster[2,1,1024]").config(map=settings).getOrCreate()
        yield session
        session.stop()


def in_order(table):
    return sorted(table.to_pylist(), key=lambda row: (row["file"], row["item"] or "", row["contour"], row["segment"]))


@pytest.fixture
def fonts(workspace):
    paths = [str(workspace / f"{i}.otf") for i in range(12)]
    for path in paths:
        shutil.copy("data/shapes.otf", path)
    return paths


def test_totals_give_one_row_for_each_file_as_they_do_without_spark(spark, fonts, workspace):
    paths = [*fonts[:2], str(workspace / "missing.step")]
    expected = cuspid.scan(paths, by="file", on_error="collect").to_arrow().to_pylist()
    assert [row["errors"] for row in expected] == [0, 0, 1]
    found = cuspid.spark.scan(paths, by="file").drop("error").orderBy("file").collect()
    assert [row.asDict() for row in found] == expected


def test_examples_in_the_manual(spark, run_examples):
    run_examples("spark.md")


def test_classify_gives_the_single_machine_rows(spark):
    numbers = np.random.default_rng(1).integers(-3, 4, (8, 5000)).astype(float)
    table = pa.table({"id": range(5000)} | {f"{'xy'[i % 2]}{i // 2}": numbers[i] for i in range(8)})
    found = cuspid.spark.classify(spark.createDataFrame(table).repartition(4)).toArrow().sort_by("id")
    expected = pa.table(cuspid.classify(table, keep=table.column_names))
    assert found.to_pylist() == expected.to_pylist()


def test_content_is_scanned_and_unreadable_files_are_data(spark, fonts, workspace):
    (workspace / "bad.otf").write_bytes(b"no font")
    files = spark.read.format("binaryFile").load(str(workspace / "*.otf"))
    for frame in (files, files.select("path")):
        rows = cuspid.spark.scan(frame).collect()
        assert sum(row.error is None for row in rows) == 8 * len(fonts)
        [failure] = [row for row in rows if row.error]
        assert failure.file.endswith("bad.otf") and "not an OpenType font" in failure.error


def test_classify_keeps_columns_of_any_type_and_name(spark):
    others = {
        "at": "timestamp'2024-02-29 01:02:03.456789' + make_dt_interval(id)",
        "a.b": "map('k', array(timestamp'2020-01-01', null))",
        "c`d": "parse_json(concat('[', id, ']'))",
        "months": "make_ym_interval(int(id), 2)",
        "span": "array(make_interval(1, int(id), 0, 3))",
        "twins": "struct(id as a, 2 as a)",
        "row number": "id",
        "z": "cast(id as decimal(30, 4))",
    }
    points = spark.range(4, numPartitions=1).withColumns(
        {name: functions.expr(value) for name, value in others.items()}
        | dict(zip(["x0", "y0", "x1", "y1", "x2", "y2"], map(functions.lit, [0, 0, 1, 1, 2, 0]), strict=True))
    )
    points = points.withColumn("y1", points.id % 2)

    def texts(frame):
        own = frame.toDF(*map(str, range(len(frame.columns))))
        return own.select([own[name].cast("string") for name in own.columns[-len(points.columns) :]]).collect()

    arches = cuspid.spark.classify(points, shape="arch")
    assert arches.dtypes[4:] == points.dtypes
    assert list(map(tuple, texts(arches))) == list(map(tuple, texts(points.where("id % 2 = 1"))))
    few = cuspid.spark.classify(points.withColumn("none", functions.lit(None)), keep=iter(["ID", "none"]))
    assert few.dtypes[4:] == [("ID", "bigint"), ("none", "string")]
    assert [(row.shape, row.ID) for row in few.collect()] == [("line", 0), ("arch", 1), ("line", 2), ("arch", 3)]


def test_the_very_file_that_is_named_is_read(spark, workspace):
    folder, names = workspace / "odd", ["a b.svg", "a%20b.svg", "c#1.svg", "d?e=é+.svg"]
    folder.mkdir()
    for index, name in enumerate(names):
        (folder / name).write_text(f'<svg><path id="{index}" d="M0 0Q1 1 2 0"/></svg>')
    files = spark.read.format("binaryFile").load(str(folder))

    def found(frame):
        return sorted((os.path.basename(row.file), row.item) for row in cuspid.spark.scan(frame).collect())

    expected = [(name, str(index)) for index, name in enumerate(names)]
    for frame in (files, files.select("path"), files.select(functions.input_file_name().alias("path"))):
        assert found(frame) == expected
    paths = [f"file:{folder}/c%231.svg", f"file://localhost{folder}/a%20b.svg", f"file://elsewhere{folder}/c#1.svg"]
    assert found(spark.createDataFrame([(path,) for path in paths[:2]], "path string")) == expected[::2]
    [refused] = cuspid.spark.scan(spark.createDataFrame([paths[2:]], "path string")).collect()
    assert "another host" in refused.error


def test_scan_keeps_any_column_as_text_whichever_file_comes_first(spark, workspace):
    points = dict(zip(["x0", "y0", "x1", "y1", "x2", "y2"], [[0], [0], [1], [1], [2], [0]], strict=True))
    notes = {
        "7": [7],
        "seven": ["seven"],
        '["a,b","é",null]': [["a,b", "é", None]],
        '{"at":["1970-01-01 00:00:00.000000001"]}': pa.array(
            [{"at": [1]}], pa.struct({"at": pa.list_(pa.timestamp("ns"))})
        ),
        '[["k",1]]': pa.array([[("k", 1)]], pa.map_(pa.string(), pa.int8())),
        "ff00": [b"\xff\0"],
        None: pa.array([None], pa.list_(pa.int8())),
    }
    paths = [str(workspace / f"{index}.parquet") for index in range(len(notes))]
    for path, note in zip(paths, notes.values(), strict=True):
        pyarrow.parquet.write_table(pa.table(points | {"note": note}), path)
    files = spark.sparkContext.parallelize([(path,) for path in paths], 1).toDF("path string")
    assert [(row.note, row.error) for row in cuspid.spark.scan(files, keep="note").collect()] == [
        (text, None) for text in notes
    ]


def test_a_kept_column_is_not_taken_for_one_of_the_output(spark, workspace):
    (workspace / "own.csv").write_text("x0,y0,x1,y1,x2,y2,error,shape\n0,0,1,1,2,0,small,round\n")
    [row] = cuspid.spark.scan("own.csv", keep="error,shape").collect()
    assert (row.error, row.input_error, row.shape, row.input_shape) == (None, "small", "arch", "round")
    points = spark.read.csv(str(workspace / "own.csv"), header=True, inferSchema=True)
    [row] = cuspid.spark.classify(points, keep="shape").collect()
    assert (row.shape, row.input_shape) == ("arch", "round")


def test_classify_takes_lists_of_points(spark):
    points = spark.createDataFrame([([[0, 0], [1, 1], [0, 1], [1, 0]],)], "points array<array<int>>")
    [row] = cuspid.spark.classify(points.withColumn("weight", functions.current_timestamp())).collect()
    assert (row.shape, row.points[1]) == ("cusp", [1, 1])


def test_an_archive_gives_a_file_for_each_member(spark, workspace):
    with zipfile.ZipFile("fonts.zip", "w") as archive:
        archive.write("data/shapes.otf", "a.otf")
        archive.writestr("bad.otf", "OTTO and no more")
        archive.write("data/shapes.otf", "more/b.otf")
    files = spark.read.format("binaryFile").load(str(workspace / "fonts.zip"))
    for frame in (files, files.select("path")):
        rows = [(row.file.partition("fonts.zip/")[2], bool(row.error)) for row in cuspid.spark.scan(frame).collect()]
        assert sorted(rows) == [("a.otf", False)] * 8 + [("bad.otf", True)] + [("more/b.otf", False)] * 8


def test_wrong_arguments_are_refused_before_any_job(spark):
    points = spark.read.csv(os.path.abspath("data/shapes.csv"), header=True, inferSchema=True)
    for call, message in [
        (lambda: cuspid.spark.classify(np.zeros((1, 4, 2))), "Spark DataFrame"),
        (lambda: cuspid.spark.classify(points, threads=0), "1 or more"),
        (lambda: cuspid.spark.classify(points, keep="name,name"), "cannot keep name"),
        (lambda: cuspid.spark.scan(7), "DataFrame or paths"),
        (lambda: cuspid.spark.scan([("a.svg", b"")]), "must be a path"),
        (lambda: cuspid.spark.scan("data", on_error="raise"), "'on_error'"),
        (lambda: cuspid.spark.scan(points.selectExpr("1 as path")), "path must be string"),
        (lambda: cuspid.spark.scan(points.selectExpr("name as path", "name as content")), "content must be binary"),
    ]:
        with pytest.raises(cuspid.UsageError, match=message):
            call()


@pytest.mark.skipif(sys.platform != "linux", reason="the executor is found in /proc")
def test_no_row_is_lost_or_doubled_when_an_executor_dies(spark, fonts, workspace):
    marker, executors = str(workspace / "killed"), workspace / "executors"
    executors.mkdir()

    def kill_own_executor_once(batches):
        import pathlib
        import signal

        pid = os.getpid()
        while b"CoarseGrainedExecutorBackend" not in pathlib.Path(f"/proc/{pid}/cmdline").read_bytes():
            pid = int(pathlib.Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[1])
        (executors / str(pid)).touch()
        for batch in batches:
            yield batch
            if pyspark.TaskContext.get().partitionId() == 3 and not os.path.exists(marker):
                pathlib.Path(marker).touch()
                os.kill(pid, signal.SIGKILL)

    files = spark.sparkContext.parallelize([(path,) for path in fonts], 6).toDF("path string")
    rows = cuspid.spark.scan(files, GROUPS)
    rows.mapInArrow(kill_own_executor_once, rows.schema).write.partitionBy("shape").parquet(str(workspace / "out"))

    assert os.path.exists(marker) and len(list(executors.iterdir())) >= 2
    written = pyarrow.dataset.dataset(workspace / "out", partitioning="hive").to_table()
    assert written["error"].null_count == len(written)
    assert in_order(written.drop_columns("error")) == in_order(pa.table(cuspid.scan(fonts, GROUPS)))


def test_audit_gives_the_findings_errors_and_omissions_of_each_file(spark, workspace):
    (workspace / "cut.otf").write_bytes((workspace / "data/shapes.otf").read_bytes()[:99])
    paths = [str(workspace / name) for name in ("data/drawer.step", "data/letters.ttf", "data/shapes.arrow", "cut.otf")]
    expected = cuspid.audit(paths, select="pdq", on_error="collect")
    keys = [field.name for field in dataclasses.fields(cuspid.Finding)]

    frame = cuspid.spark.audit(paths, select="pdq")
    assert frame.columns == [*keys, "error", "skipped"]
    rows = frame.collect()
    assert [cuspid.Finding(**{key: row[key] for key in keys}) for row in rows if row.rule] == expected.findings
    assert [(row.file, row.error) for row in rows if row.error] == [(paths[3], str(expected.errors[0]))]
    assert [(row.file, row.skipped) for row in rows if row.skipped] == [(paths[2], {"invalid": 1})]


def test_audit_takes_contents_and_settings(spark, workspace):
    (workspace / "cuspid.toml").write_text("ignore = ['crossing']")
    files = spark.read.format("binaryFile").load(str(workspace / "data/drawer.step"))
    [row] = cuspid.spark.audit(files, config="cuspid.toml").collect()
    assert (row.rule, row.part, row.copies, row.placements[1]) == ("tangent-break", "handle", 2, [460, 34, 70])
    assert cuspid.spark.audit(files, ignore="crossing", thresholds={"tangent-break.angle": 20}).count() == 0
    with pytest.raises(cuspid.UsageError, match="no rule is called"):
        cuspid.spark.audit(files, select="lop")
