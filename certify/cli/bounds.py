"""`certify bounds`."""

import argparse
import json
from typing import Any

from ..bounds import CAPACITIES, best_counting_bound, counting_bounds, upper_bound
from ..checker.verdict import write_integer
from .numbers import NS_HELP, parse_ns
from .terminal import emit

EXAMPLES = """\
  certify bounds 3-48
  certify bounds 9,14,17 10^100 --json
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ns", nargs="+", metavar="NS", help=NS_HELP)
    parser.add_argument("--json", action="store_true", help="print one JSON object for each n")


def run(arguments: argparse.Namespace) -> int:
    ns = parse_ns(arguments.ns)
    if arguments.json:
        for n in ns:
            emit(json.dumps(bounds_of(n)))
        return 0
    header = ["n", *CAPACITIES, "lower", "upper", "gap"]
    widths = [max(len(short(n)) for n in ns), *map(len, header[1:-1]), len("closed")]
    emit(line([*header, "lower bound from"], widths))
    for n in ns:
        row = bounds_of(n)
        gap = row["upper"] - row["lower"] or "closed"
        cells = [short(n), *row["counting"].values(), row["lower"], row["upper"], gap, row["lower_method"]]
        emit(line(cells, widths))
    return 0


def bounds_of(n: int) -> dict[str, Any]:
    (method, lower), upper = best_counting_bound(n), upper_bound(n)
    claim = {"n": write_integer(n), "lower": lower, "upper": upper, "closed": lower == upper}
    return claim | {"lower_method": method, "counting": counting_bounds(n)}


def line(cells: list[Any], widths: list[int]) -> str:
    """Cells past the last width are not padded."""
    return "  ".join(map(str.rjust, map(str, cells), widths + [0] * len(cells)))


def short(n: int) -> str:
    digits = str(n)
    if len(digits) > 15 and digits.rstrip("0") == "1":
        return f"10^{len(digits) - 1}"
    return digits if len(digits) <= 40 else f"{digits[:8]}...{digits[-8:]} ({len(digits)} digits)"
