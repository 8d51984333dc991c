import os
import shutil
import sys

import cuspid
import cuspid.spark
import numpy as np
import pyarrow as pa
import pyarrow.dataset
import pyspark
import pytest
from pyspark.sql import SparkSession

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
