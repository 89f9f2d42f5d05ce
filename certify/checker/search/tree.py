"""Lay out the engine's tables for a question, and walk one sub-case of it."""

from collections.abc import Sequence
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import Incomplete, Refused, require
from .engine import OPEN, UNCAPPED, WHOLE, Bytes, Integers, Problem, Pruning, Stack, walk
from .minors import ratios
from .question import CUTS, Case, Question

Pattern = tuple[int, ...]
Hands = Sequence[tuple[int, int]]  # for the first depths: into how many hands to deal, and which to follow

SOURCES = [Path(__file__).with_name(f"{name}.py") for name in ("engine", "minors", "question", "tree")]
VERSION = sha256(b"".join(path.read_bytes().replace(b"\r", b"") for path in SOURCES)).hexdigest()[:16]


class Outcome(NamedTuple):
    patterns: list[Pattern]
    nodes: list[int]  # at each depth


@lru_cache(maxsize=4)
def boards(n: int, rules: str) -> tuple[Integers, Bytes, Bytes, Bytes]:
    """The tables of a Problem. The three rule sets differ only in how much `ratio` tells."""
    cells = -(-n * n // 128) * 128  # padded to whole vector registers
    cell, need = np.zeros((2 * n, 2 * n), np.int64), np.zeros(cells, np.uint8)
    elsewhere, ratio = np.full((2 * n, cells), 255, np.uint8), np.full((n * n, cells), UNCAPPED, np.uint8)
    for i, j in np.ndindex(n, n):
        here = cell[2 * i, 2 * j + 1] = cell[2 * j + 1, 2 * i] = i * n + j
        need[here] = 0 if (j - i) % n in (0, n - 1) else UNCAPPED
        elsewhere[2 * i, here] = elsewhere[2 * j + 1, here] = 0
        if rules != "cover":  # S_n is circulant, so row i sees what row 0 sees, moved by i
            ratio[here, : n * n] = np.roll(ratios(n)[(j - i) % n], (i, i), (0, 1)).ravel()
    if rules == "refined":  # keep the signs alone: then any two terms fill a cell, and Sum is idle
        ratio = np.maximum(ratio, WHOLE)
    return cell, need, elsewhere, ratio


@lru_cache(maxsize=4)
def fingerprint(question: Question) -> str:
    """Sub-cases cover a tree only if all are cut by the same code from the same tables."""
    tables = b"".join(table.tobytes() for table in boards(question.n, question.rules)[1:])
    return f"{VERSION}-{sha256(tables).hexdigest()[:8]}"


def pose(question: Question, a: int, b: int) -> Problem:
    n, r = question.n, question.r
    # Only with equal caps may a symmetry turn rows into columns.
    window, stride = min(r + 1, 2 * n), 1 if a == b else 2
    return Problem(r, (a, b), window, stride, Pruning(), *boards(n, question.rules), np.full(2 * n, OPEN))


def explore(problem: Problem, hands: Hands = (), most: int = 1, halt: Integers | None = None) -> Outcome:
    """Walk the tree until `most` patterns are found. Raises Incomplete if `halt[0]` is set meanwhile."""
    length, r = len(problem.cell), problem.r
    position, leftward, untried, start, tied, mark, nodes = np.zeros((7, length), np.int64)
    ceiling = np.full((length + 1, r, len(problem.need)), UNCAPPED, np.uint8)
    options = np.zeros((length, 2, 2**r), np.int64)
    stack = Stack(np.full(2 * length, OPEN), ceiling, position, leftward, options, untried, start, tied, mark)
    parts, pick = np.array([*hands, *[(1, 0)] * length][:length], np.int64).T.copy()
    found = np.zeros((most, length), np.int64)
    count = walk(problem, stack, parts, pick, found, nodes, np.zeros(1, np.int64) if halt is None else halt)
    require(count >= 0, "the search was stopped", Incomplete)
    return Outcome([tuple(pattern) for pattern in found[:count].tolist()], nodes.tolist())


def hands_of(case: Case) -> Hands:
    digits = [case.number // case.hands**place % case.hands for place in range(len(CUTS))]
    return [(1, 0)] * CUTS.start + [(case.hands, digit) for digit in digits]


def solve(question: Question, case: Case, version: str, halt: Integers | None = None) -> Outcome:
    """The job that an executor runs, perhaps on another machine."""
    ours = fingerprint(question)
    require(version == ours, f"a worker runs version {ours} of the search, not {version}", Refused)
    return explore(pose(question, case.a, case.b), hands_of(case), 1, halt)
