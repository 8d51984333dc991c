import re
import shutil
import subprocess
import sys
from pathlib import Path

import pyarrow as pa
import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    """An empty current folder, but for the samples."""
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def command():
    return lambda *arguments: subprocess.run([sys.executable, "-m", "cuspid", *arguments], capture_output=True)


@pytest.fixture
def command_rows(command):
    return lambda *arguments: pa.ipc.open_stream(command("scan", "-o", "-", *arguments).stdout).read_all()


@pytest.fixture
def run_examples(workspace):
    def run(page):
        examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.S)
        assert examples
        names = {}
        for example in examples:
            exec(example, names)

    return run
