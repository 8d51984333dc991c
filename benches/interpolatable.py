"""Times a default audit beside fontTools' interpolatable, each on one thread.

    python benches/interpolatable.py target/release/cuspid FONT.ttf...

It needs fonttools and scipy.
"""

import contextlib
import io
import subprocess
import sys
import timeit

from fontTools.varLib import interpolatable


def compare(cuspid: str, font: str) -> None:
    def theirs() -> None:
        with contextlib.redirect_stdout(io.StringIO()):
            interpolatable.main(["--json", font])

    def ours() -> None:
        run = subprocess.run([cuspid, "audit", "--threads", "1", font], capture_output=True, check=False)
        if run.returncode > 1:
            sys.exit(run.stderr.decode())

    peer, own = (min(timeit.repeat(work, number=1, repeat=3)) for work in (theirs, ours))
    print(f"{font}: {peer:.2f} s and {own:.3f} s, {peer / own:.0f} times as fast")


if __name__ == "__main__":
    for path in sys.argv[2:]:
        compare(sys.argv[1], path)
