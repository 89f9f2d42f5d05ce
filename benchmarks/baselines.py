"""Three other ways to check U V = S_n: `python -m benchmarks.baselines sympy|entries|floats FILE`.

Each reads one of our explicit certificates, uses no code of certify, and prints one JSON object.
"""

import json
import random
import sys
import time
from collections import defaultdict
from typing import Any

SYMPY_SECONDS = 20
SAMPLE_ENTRIES = 100_000


def with_sympy(n: int, upper: dict[str, Any]) -> dict[str, Any]:
    """Ask `simplify` whether each entry of U V - S_n is 0, until the time is up."""
    import sympy

    angle = sympy.pi / upper["denominator"]
    values = [sum(int(q) * sympy.cos(k * angle) for q, k in value["terms"]) for value in upper["values"]]
    tried = unproved = 0
    while tried < n * n and time.process_time() < SYMPY_SECONDS:
        i, j = divmod(tried, n)
        entry = sum(values[a] * values[row[j]] for a, row in zip(upper["U"][i], upper["V"], strict=True))
        slack = sympy.cos(sympy.pi / n) - sympy.cos((2 * (j - i) + 1) * sympy.pi / n)
        unproved += sympy.simplify(entry - slack) != 0
        tried += 1
    return {"tried": tried, "unproved": unproved}


def by_entries(n: int, upper: dict[str, Any]) -> dict[str, Any]:
    """Multiply sparse cosine sums, skipping zeros, on sample rows; the time is scaled to all rows."""
    d = upper["denominator"]
    values = [[(int(q), k) for q, k in value["terms"]] for value in upper["values"]]
    columns = [[values[index] for index in column] for column in zip(*upper["V"], strict=True)]
    rows = random.Random(0).sample(range(n), min(n, max(2, SAMPLE_ENTRIES // n)))
    start = time.process_time()
    for i in rows:
        row = [(t, values[index]) for t, index in enumerate(upper["U"][i]) if values[index]]
        for j, column in enumerate(columns):
            twice = [(-2, 2), (2, 4 * (j - i) + 2)]
            for t, entry in row:
                for q, b in column[t]:
                    for p, a in entry:
                        twice += (p * q, a + b), (p * q, a - b)
            total: dict[int, int] = defaultdict(int)
            for q, k in twice:
                k = abs((k + d) % (2 * d) - d)
                total[min(k, d - k)] += q if 2 * k < d else -q if 2 * k > d else 0
            if any(total.values()):
                raise SystemExit(f"entry ({i}, {j}) differs")
    return {"rows": len(rows), "scaled": (time.process_time() - start) * n / len(rows)}


def in_floats(n: int, upper: dict[str, Any]) -> dict[str, Any]:
    """The largest error in float64, over blocks that fit the cache."""
    import numpy as np

    angle = np.pi / upper["denominator"]
    values = np.array([sum(int(q) * np.cos(k * angle) for q, k in v["terms"]) for v in upper["values"]])
    u, v = values[np.array(upper["U"])], values[np.array(upper["V"])]
    c = np.cos(np.pi / n) - np.cos((2 * np.arange(2 * n) + 1) * np.pi / n)
    slack = np.lib.stride_tricks.sliding_window_view(c, n)[n:0:-1]
    error = 0.0
    for j in range(0, n, 512):
        columns = np.ascontiguousarray(v[:, j : j + 512])
        for i in range(0, n, 128):
            block = u[i : i + 128] @ columns
            block -= slack[i : i + 128, j : j + 512]
            error = max(error, block.max(), -block.min())
    return {"error": error}


if __name__ == "__main__":
    with open(sys.argv[2]) as file:
        document = json.load(file)
    baseline = {"sympy": with_sympy, "entries": by_entries, "floats": in_floats}[sys.argv[1]]
    print(json.dumps(baseline(document["n"], document["upper"])))
