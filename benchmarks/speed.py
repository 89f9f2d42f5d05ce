"""Whole commands beside three baselines, and the speed targets as ratios: `python -m benchmarks.speed`."""

import argparse
import json
import sys
import tempfile
from pathlib import Path
from typing import Any

from .measure import Cost, certify, python

GROWTH = [(10_000, 100_000), (9_973, 99_991), (3_003, 30_030)]  # round, prime, and six prime factors


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(*header: str) -> None:
    print()
    row(*header)
    print("|---" * len(header) + "|")


def commands(n: str, method: str, path: Path) -> tuple[Cost, Cost]:
    runs = range(1 if n.isdigit() and int(n) > 10_000 else 3)  # short runs are noisy: take the best
    made = min(certify("generate", n, "--method", method, "-o", path, "--force") for _ in runs)
    checked = min(certify("verify", path) for _ in runs)
    costs = [f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB" for cost in (made, checked)]
    row(n, method, f"{path.stat().st_size:,}", *costs)
    return made, checked


def baseline(name: str, path: Path) -> tuple[float, Any]:
    cost = python("-m", "benchmarks.baselines", name, path)
    return cost.seconds, json.loads(cost.output)


def run(folder: Path, quick: bool) -> bool:
    growth = [] if quick else GROWTH
    paths = {n: folder / f"{n}.json" for n in sorted({9, 1_000, 10_000}.union(*growth))}
    made, checked = {}, {}
    table("n", "method", "bytes", "`generate`", "`verify`")
    for n, path in paths.items():
        made[n], checked[n] = commands(str(n), "factorization", path)
    for power in ("10^100", "10^1000"):
        commands(power, "folds", folder / f"{power}.json")

    table("baseline", "n", "time", "result")
    for n in (5, 7) if quick else (5, 7, 9, 13):
        certify("generate", n, "-o", folder / "small.json", "--force")
        seconds, result = baseline("sympy", folder / "small.json")
        outcome = (
            f"reached {result['tried']} of {n * n} entries, and failed to prove {result['unproved']} of them"
        )
        row("sympy `simplify`", n, f"{seconds:.1f} s", outcome)
    sample = min((baseline("entries", paths[10_000])[1] for _ in range(3)), key=lambda run: run["scaled"])
    row("entry by entry", 10_000, f"{sample['scaled']:.0f} s", f"scaled from {sample['rows']} sample rows")
    floats = {}
    for n in sorted(paths.keys() & {10_000, 100_000}):
        floats[n], result = baseline("floats", paths[n])
        row("blocked float64", n, f"{floats[n]:.1f} s", f"largest error {result['error']:.0e}")

    start, nine = (
        min(python(*words).seconds for _ in range(7))
        for words in (["-c", "import flint, numpy"], ["-m", "certify", "verify", paths[9]])
    )
    speedup = sample["scaled"] / checked[10_000].seconds
    ceilings = [
        ("`verify` of n = 9 / importing flint and numpy", nine / start, 2),
        ("`generate` / `verify`, worst n", max(made[n].seconds / checked[n].seconds for n in paths), 2.5),
    ]
    if not quick:
        ceilings.append(("`verify` / float64, n = 100000", checked[100_000].seconds / floats[100_000], 1))
        ceilings.append(("GB for `verify`, n = 100000", checked[100_000].megabytes / 1000, 2))
    for small, large in growth:
        a, b = checked[small], checked[large]
        ceilings.append((f"time of `verify`, n = {large} / n = {small}", b.seconds / a.seconds, 20))
        ceilings.append((f"memory of `verify`, n = {large} / n = {small}", b.megabytes / a.megabytes, 15))

    table("measure", "found", "target", "met")
    met = [speedup >= 1000]
    row("entry by entry / `verify`, n = 10000", f"{speedup:.0f}", ">= 1000", "yes" if met[-1] else "NO")
    for name, found, ceiling in ceilings:
        met.append(found <= ceiling)
        row(name, f"{found:.2f}", f"<= {ceiling}", "yes" if met[-1] else "NO")
    return all(met)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="stop at n = 10,000")
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(0 if run(Path(temporary), parser.parse_args().quick) else 1)
