"""What small hostile files cost: `python -m benchmarks.hostile`. Each strains one kind of work."""

import gzip
import json
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from flint import arb, ctx

from certify.checker import limits

from .measure import certify

ONE = {"terms": [["1", 0]], "interval": ["1", "1"]}


def explicit(n: int, rank: int, denominator: int, values: list[Any]) -> bytes:
    """Every entry of U and V is the first value."""
    upper = {"bound": rank, "method": "factorization", "denominator": denominator, "values": values}
    upper |= {"U": [[0] * rank] * n, "V": [[0] * n] * rank}
    return json.dumps({"format": "certify-ngon", "version": 1, "n": n, "upper": upper}).encode()


def long_value(terms: int, denominator: int, q: str = "1") -> dict[str, Any]:
    angles = random.Random(0).sample(range(denominator), terms)
    return {"terms": [[q, k] for k in angles], "interval": ["0", "1"]}


def near_tie() -> dict[str, Any]:
    """cos(pi/7), within 10^-3990 of the lower end."""
    with ctx.workprec(14_000):
        digits = ((arb.pi() / 7).cos() * 10**3990).floor().unique_fmpz()
    return {"terms": [["1", 2]], "interval": [f"0.{digits}", "1"]}


def files() -> Iterator[tuple[str, bytes]]:
    """Where there are two sizes, they aim at both sides of the work limit."""
    yield "gzip bomb", b" " * (limits.MAX_BYTES + 1)
    yield "empty lists", b"[" + b"[]," * (limits.MAX_MARKS // 3 - 1) + b"0]"
    yield "short strings", b"[" + b'"ab",' * (limits.MAX_MARKS // 3 - 1) + b"0]"
    yield "zeros", b"[" + b"0," * (limits.MAX_MARKS - 2) + b"0]"
    yield "many values", explicit(3, 1, 6, [long_value(2, 6) | {"terms": [["1/3", 1], ["1/7", 2]]}] * 500_000)
    for size in (700, 1_000):
        yield f"rank {size}", explicit(3, size, 6, [ONE])
    for size in (22, 30):
        yield f"rank {size} at the largest order", explicit(3, size, 1_999_998, [ONE])
    for size in (2_500, 5_000):
        yield f"{size} terms in a value", explicit(3, 1, 1_999_998, [long_value(size, 1_999_998)])
    for size in (110, 150):
        yield f"{size} terms of 4,000 digits", explicit(3, 1, 600, [long_value(size, 600, "7" * 4000)])
    for size in (100, 200):
        value = long_value(4, 1_999_986, "7" * size)  # the order is 12 times a prime, so traces are dense
        yield f"{size} digits at the largest order", explicit(3, 1, 1_999_986, [value])
    for size in (60, 120):
        yield f"n = 3,000 and {size} terms", explicit(3_000, 1, 1_998_000, [long_value(size, 1_998_000)])
    tie = {"terms": [["2", 666_666]], "interval": ["1", "1"]}
    yield "exact ties", explicit(3, 1, 1_999_998, [tie] * 100_000)
    yield "near ties", explicit(7, 1, 14, [near_tie()] * 30_000)


def main() -> None:
    print("| file | gzipped bytes | CPU s | MB | verdict |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "hostile.json.gz")
        for name, data in files():
            size = path.write_bytes(gzip.compress(data, 6))
            cost = certify("verify", "--json", path, check=False)
            reason = json.loads(cost.output)["reason"]
            print(f"| {name} | {size:,} | {cost.seconds:.1f} | {cost.megabytes:.0f} | {reason} |", flush=True)


if __name__ == "__main__":
    main()
