import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from fractions import Fraction

import cuspid
import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from cuspid.pens import AuditPen
from fontTools.ttLib import TTFont

pytestmark = pytest.mark.usefixtures("workspace")
POINTS = ["x0", "y0", "x1", "y1", "x2", "y2", "x3", "y3"]


@pytest.fixture(scope="module")
def cubics():
    return np.random.default_rng(1).integers(-3, 4, (50_000, 4, 2))


def as_table(cubics):
    return pa.table(dict(zip(POINTS, np.ascontiguousarray(cubics.reshape(-1, 8).T, dtype=float), strict=True)))


@pytest.mark.parametrize("page", ["python.md", "cad-datasets.md"])
def test_examples_in_the_manual(run_examples, page):
    run_examples(page)


def test_scan_gives_the_commands_rows_each_time_and_to_each_library(command_rows):
    groups = "source,class,points,measures,features"
    result, expected = cuspid.scan("data", groups), command_rows("data", "--columns", groups)
    assert pa.table(result).equals(expected, check_metadata=True)
    assert sum(map(len, result)) == len(expected) > 0
    shapes = expected["shape"].to_pylist()
    assert pl.DataFrame(result)["shape"].to_list() == shapes
    assert [shape for (shape,) in duckdb.sql("select shape from result").fetchall()] == shapes


def test_content_is_read_like_a_file(workspace):
    for name in ("shapes.otf", "shapes.csv", "shapes.svg"):
        pair = (f"data/{name}", (workspace / "data" / name).read_bytes())
        assert pa.table(cuspid.scan(pair)) == pa.table(cuspid.scan(pair[0]))


def test_every_kind_of_table_gives_the_same_classes(cubics):
    table = as_table(cubics)
    expected = pa.table(cuspid.classify(table))
    assert len(expected) == len(cubics) and len(expected["shape"].unique()) >= 7
    frame = pd.DataFrame(cubics.reshape(-1, 8), columns=POINTS)
    arrays = [cubics, np.asfortranarray(cubics, dtype=np.float32), cubics.reshape(-1, 8)]
    for data in [table.to_batches()[0], frame, pl.from_arrow(table), duckdb.from_arrow(table), *arrays]:
        assert pa.table(cuspid.classify(data)) == expected
    assert len(cuspid.classify(cubics[:0])) == 0


def test_arrow_columns_are_not_copied(cubics):
    table = as_table(cubics)
    points = pa.table(cuspid.classify(table, "points"))
    assert points["x2"].chunk(0).buffers()[1].address == table["x2"].chunk(0).buffers()[1].address


def test_arrays_take_weights_and_masks():
    corner = np.array([[[0, 0], [1, 1], [2, 0]]] * 2)
    assert pa.table(cuspid.classify(corner, weights=[[2, 1, 2], [1, 2, 1]]))["curve"].to_pylist() == [
        "ellipse",
        "hyperbola",
    ]
    assert pa.table(cuspid.classify(np.ma.masked_equal(corner, 2)))["curve"].to_pylist() == ["invalid"] * 2


def test_errors_have_the_commands_messages(command):
    with pytest.raises(cuspid.InputError) as raised:
        cuspid.scan("missing.otf")
    assert command("scan", "missing.otf").stderr.decode() == f"cuspid: {raised.value}\n"
    assert pickle.loads(pickle.dumps(raised.value)).file == "missing.otf"

    result = cuspid.scan(["missing.otf", "data/shapes.otf"], on_error="collect")
    assert len(pa.table(result)) == 8
    assert [error.file for error in result.errors] == ["missing.otf"]
    with pytest.raises(cuspid.UsageError, match="choose from source, class"):
        cuspid.scan("data", "klass")
    with pytest.raises(cuspid.InputError, match="missing column y3"):
        cuspid.classify(pa.table({name: [0.0] for name in POINTS[:7]}))
    with pytest.raises(cuspid.UsageError, match=r"not \(2, 5\)"):
        cuspid.classify(np.zeros((2, 5)))
    with pytest.raises(TypeError, match="'thread'"):
        cuspid.scan("data", thread=1)


def test_a_late_error_reaches_an_arrow_consumer(cubics, workspace):
    np.save("big.npy", cubics)
    with pytest.raises(pa.ArrowException, match="missing.otf: No such file"):
        pa.table(cuspid.scan(["big.npy", "missing.otf"]))


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it needs a named pipe")
def test_other_threads_run_while_a_scan_waits(workspace):
    """The pipe is fed by a Python thread, which could never start if the GIL were held."""
    os.mkfifo("pipe")
    font = (workspace / "data/shapes.otf").read_bytes()
    feeder = threading.Timer(0.1, (workspace / "pipe").write_bytes, [font])
    feeder.start()
    assert len(pa.table(cuspid.scan("pipe"))) == 8


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
@pytest.mark.parametrize("use", ["list(endless)", "pyarrow.RecordBatchReader.from_stream(endless).read_all()"])
def test_ctrl_c_ends_an_endless_scan(use):
    # The first rows are kept, so that the scan starts; then none is.
    rows = "print('0,0,3,2,-1,2,2,0\\n' * 40000, end='')\nwhile True: print('0,0,0,1,1,1,1,0\\n' * 9999, end='')"
    script = f"import cuspid, pyarrow\nendless = cuspid.scan('-', shape='loop')\nprint(flush=True)\n{use}"
    with (
        subprocess.Popen([sys.executable, "-c", rows], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as source,
        subprocess.Popen([sys.executable, "-c", script], stdin=source.stdout, stdout=-1, stderr=-1) as scanner,
    ):
        try:
            scanner.stdout.readline()
            time.sleep(0.3)
            scanner.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in scanner.communicate(timeout=60)[1]
        finally:
            scanner.kill()
            source.kill()


def test_audit_is_the_commands(command):
    report = cuspid.audit("data/shapes.otf")
    assert str(report) == command("audit", "data/shapes.otf").stdout.decode()
    assert [finding.item for finding in cuspid.audit("data/shapes.otf", select="fold").findings] == ["fold"]
    assert list(map(vars, report.findings)) == json.loads(report.render("json"))["findings"]
    assert cuspid.audit("data/shapes.otf", baseline=report).findings == []
    assert report.render("html") == command("audit", "data/shapes.otf", "--format", "html").stdout.decode()


def test_the_pen_finds_what_the_file_has():
    glyphs, found = TTFont("data/shapes.otf").getGlyphSet(), []
    for name in glyphs:
        pen = AuditPen(name)
        glyphs[name].draw(pen)
        found += pen.audit().findings

    def places(findings):
        return [(f.rule, f.item, f.contour, f.segment, f.t, f.x, f.y, f.size) for f in findings]

    assert found and places(found) == places(cuspid.audit("data/shapes.otf").findings)


def test_explain_takes_text_as_written_and_floats_as_they_are():
    def shape(tenth):
        return cuspid.explain([(tenth(1), 0), (tenth(5), 1), (tenth(2), 1), (tenth(4), 0)]).to_dict()["segment"][
            "shape"
        ]

    assert shape(lambda n: f"0.{n}") == shape(lambda n: Fraction(n, 10)) == "cusp" != shape(lambda n: n / 10)
    points = np.array([(0.1, 0), (0.5, 1), (0.2, 1), (0.4, 0)])
    assert (
        cuspid.explain(points).to_dict()["segment"]["shape"] == pa.table(cuspid.classify([points]))["shape"][0].as_py()
    )
    assert cuspid.explain(implicit="y^2 = x^3")._repr_svg_().startswith("<svg")
    assert cuspid.explain(parametric=["t^2", "t^3", "1"]).to_dict()["rational"]["degree"] == 3
    with pytest.raises(cuspid.UsageError, match="character 7"):
        cuspid.explain(implicit="x^2 + z")
