"""What a method of proof is given, and what it hands back."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any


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


@dataclass(frozen=True)
class Options:
    """How the caller wants the check to run. `progress` wraps a long loop, given a label."""

    progress: Callable[[Sequence[Any], str], Iterable[Any]] = lambda steps, label: steps
