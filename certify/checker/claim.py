"""What a method of proof is given, and what it hands back."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from concurrent.futures import Executor


@dataclass(frozen=True)
class Claim:
    """One bound on xc(n). `section` is the file's `upper` or `lower` object: untrusted evidence."""

    n: int
    bound: int
    method: str
    section: dict[str, Any]


@dataclass(frozen=True)
class Proof:
    """Returned only once a claim is proved: how, and the cited theorems that it rests on."""

    description: str
    theorems: tuple[str, ...] = ()


def no_bar(steps: Sequence[Any], label: str) -> Iterable[Any]:
    return steps


def ignore(news: object) -> None:
    pass


@dataclass(frozen=True)
class Options:
    """How the caller wants the check to run. `progress` wraps a long loop, given a label."""

    progress: Callable[[Sequence[Any], str], Iterable[Any]] = no_bar
    note: Callable[[str], None] = ignore  # takes remarks, such as the cost of a long search

    # The rest concerns searches alone.
    executor: "Executor | None" = None  # default: `jobs` threads
    jobs: int | None = None  # default: all cores
    journal: str | None = None
    time_limit: float | None = None  # seconds
    sample: int | None = None  # run this many random sub-cases only, which proves nothing
    seed: int = 0
    survivor: Callable[[tuple[int, ...]], None] = ignore  # takes a pattern that was found
