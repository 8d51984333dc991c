"""Time `cuspid.classify` beside the same formulas in NumPy. See docs/performance.md.

python python/benches/classify.py TABLE.arrow
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import cuspid
import numpy as np
import pyarrow as pa

POINTS = ["x0", "y0", "x1", "y1", "x2", "y2", "x3", "y3"]


def with_numpy(x0: Any, y0: Any, x1: Any, y1: Any, x2: Any, y2: Any, x3: Any, y3: Any) -> tuple[Any, ...]:
    """Curve, shape and parameters from rounded signs: no error bounds, no exact stage, no folds."""
    dx0, dy0, dx1, dy1, dx2, dy2 = x1 - x0, y1 - y0, x2 - x1, y2 - y1, x3 - x2, y3 - y2
    a, b, c = dx0 * dy1 - dy0 * dx1, dx0 * dy2 - dy0 * dx2, dx1 * dy2 - dy1 * dx2
    delta, flat = b * b - 4 * a * c, a - b + c == 0
    curve = np.select([flat & (delta == 0), flat, delta < 0, delta == 0], [4, 3, 0, 1], 2).astype(np.int8)

    rows = np.flatnonzero((np.minimum(np.minimum(a, b), c) < 0) & (np.maximum(np.maximum(a, b), c) > 0))
    a, b, c, delta = a[rows], b[rows], c[rows], delta[rows]
    twice = (a * b < 0) & (b * c < 0)
    shared = b * b - 3 * a * c
    loop = twice & (delta < 0) & (shared + a * (a - b) >= 0) & (shared + c * (c - b) >= 0)
    kinds = [~twice, delta > 0, delta == 0, loop]
    q = (abs(b) + np.sqrt(abs(delta))) / 2
    early, late = abs(a) / (abs(a) + q), q / (q + abs(c))
    middle, reach, total = 2 * abs(a) + abs(b), np.sqrt(3 * abs(delta)), 2 * (abs(a) + abs(b) + abs(c))

    shape, t0, t1 = np.zeros(len(x0), np.int8), np.full(len(x0), np.nan), np.full(len(x0), np.nan)
    shape[rows] = np.select(kinds, [1, 2, 3, 4], 0)
    t0[rows] = np.select(kinds, [np.where(a * b < 0, early, late), early, early, (middle - reach) / total], np.nan)
    t1[rows] = np.select([twice & (delta > 0), loop], [late, (middle + reach) / total], np.nan)
    return curve, shape, t0, t1


def main(path: str) -> None:
    table = pa.ipc.open_file(pa.memory_map(path)).read_all().select(POINTS)
    chunks = [[column.to_numpy() for column in batch.columns] for batch in table.to_batches(1 << 15)]
    ways: dict[str, Callable[[], object]] = {
        "NumPy, in chunks": lambda: [with_numpy(*chunk) for chunk in chunks],
        "cuspid, one thread": lambda: cuspid.classify(table, threads=1),
        "cuspid, two threads": lambda: cuspid.classify(table, threads=2),
    }
    best = dict.fromkeys(ways, float("inf"))
    for _ in range(7):
        for name, way in ways.items():
            start = time.perf_counter()
            way()
            best[name] = min(best[name], time.perf_counter() - start)
    for name, seconds in best.items():
        print(f"{name:<20} {1e9 * seconds / len(table):6.1f} ns per row {best['NumPy, in chunks'] / seconds:5.1f}x")


if __name__ == "__main__":
    main(sys.argv[1])
