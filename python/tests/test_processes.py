"""Threads, forks and pickles."""

import copy
import multiprocessing
import os
import pickle
import signal
import time
import traceback
from pathlib import Path

import cuspid
import numpy as np
import pyarrow as pa
import pytest

pytestmark = [
    pytest.mark.usefixtures("workspace"),
    pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning"),
]
needs_proc = pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="threads are counted in /proc")
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
ROWS = 600_000


@pytest.fixture
def big(workspace):
    """More rows than two threads read ahead."""
    np.save("big.npy", np.random.default_rng(1).random((ROWS, 3, 2)))
    return "big.npy"


def workers():
    def name(task):
        try:
            return (task / "comm").read_text()
        except OSError:
            return None

    return [name(task) for task in Path("/proc/self/task").iterdir()].count("cuspid-worker\n")


def assert_workers_end():
    for _ in range(6000):
        if not workers():
            return
        time.sleep(0.01)
    pytest.fail("threads are left")


def assert_passes_in_a_child(check):
    if not (child := os.fork()):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(120)
        try:
            check()
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    assert os.waitpid(child, 0)[1] == 0


@needs_fork
def test_a_scan_made_before_a_fork_is_read_whole_on_both_sides(big):
    rows = cuspid.scan(big, threads=2)

    def check():
        assert sum(map(len, rows)) == ROWS

    assert_passes_in_a_child(check)
    check()


@needs_fork
def test_a_pass_that_has_begun_is_refused_in_a_child_and_goes_on_in_the_parent(big):
    rows = cuspid.scan(big, threads=2)
    batches, reader = iter(rows), pa.RecordBatchReader.from_stream(rows)
    first = len(next(batches))

    def check():
        with pytest.raises(cuspid.UsageError, match="before the process forked"):
            next(batches)
        with pytest.raises(pa.ArrowException, match="before the process forked"):
            reader.read_all()
        reader.close()

    assert_passes_in_a_child(check)
    assert first + sum(map(len, batches)) == len(reader.read_all()) == ROWS


@needs_fork
def test_a_scan_of_a_pipe_stays_in_its_process():
    reading, writing = os.pipe()
    os.write(writing, b"0,0,6,4,-2,4,4,0\n")
    os.close(writing)
    rows = cuspid.scan(f"/dev/fd/{reading}")

    def check():
        with pytest.raises(cuspid.UsageError, match="read only once"):
            list(rows)

    assert_passes_in_a_child(check)
    with pytest.raises(cuspid.UsageError, match="read only once"):
        pickle.dumps(rows)
    assert len(rows.to_arrow()) == 1
    os.close(reading)


@needs_proc
def test_threads_last_only_while_rows_are_read(big):
    rows = cuspid.scan(big, threads=2)
    assert_workers_end()
    assert 0 < max(workers() for _ in rows) <= 2
    assert_workers_end()
    for _ in rows:
        break
    assert_workers_end()
    reader = pa.RecordBatchReader.from_stream(rows)
    reader.read_all()
    assert_workers_end()
    reader = pa.RecordBatchReader.from_stream(rows)
    reader.read_next_batch()
    reader.close()
    assert_workers_end()
    with pytest.raises(cuspid.InputError) as raised:
        list(cuspid.scan([big, "missing.otf", big], threads=2))
    assert_workers_end()
    assert raised.value.file == "missing.otf"


@needs_proc
@pytest.mark.parametrize(("rows", "has_workers"), [(4, False), (30_000, True)])
def test_only_a_large_call_starts_threads(rows, has_workers):
    batch = pa.record_batch(list(np.random.default_rng(1).random((6, rows))), ["x0", "y0", "x1", "y1", "x2", "y2"])
    seen = []

    def batches():
        for _ in range(16 if has_workers else 2):
            yield batch
            seen.append(workers())

    assert_workers_end()
    cuspid.classify(pa.RecordBatchReader.from_batches(batch.schema, batches()), threads=2)
    assert any(seen) == has_workers


def test_results_survive_pickling():
    def again(result):
        return pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))

    scan = cuspid.scan(["data", "missing.otf"], iter(["source", "features"]), on_error="collect")
    table = scan.to_arrow()
    assert [error.file for error in again(scan).errors] == ["missing.otf"]
    assert again(scan).to_arrow().equals(table, check_metadata=True)
    for rows in [*scan, cuspid.classify(np.zeros((0, 4, 2)))]:
        assert again(rows).to_arrow().equals(rows.to_arrow(), check_metadata=True)

    report = cuspid.audit(["data/shapes.otf", "missing.otf"], on_error="collect")
    stored = again(report)
    assert stored.findings == report.findings != []
    assert (repr(stored), stored.errors[0].file) == (repr(report), "missing.otf")
    assert all(stored.render(name) == report.render(name) for name in ("text", "json", "github", "html"))
    assert cuspid.audit("data/shapes.otf", baseline=stored).findings == []
    with pytest.raises(cuspid.UsageError, match="choose from text"):
        stored.render("pdf")

    curve = cuspid.explain(implicit="y^2 = x^3")
    for stored in (again(curve), copy.deepcopy(curve)):
        assert (repr(stored), stored.to_dict(), stored.to_svg()) == (repr(curve), curve.to_dict(), curve.to_svg())


def test_a_pool_of_processes_audits_files():
    paths = ["data/shapes.otf", "data/shapes.svg"]
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert list(map(str, pool.map(cuspid.audit, paths))) == [str(cuspid.audit(path)) for path in paths]
