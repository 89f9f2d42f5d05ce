"""Every lower bound that we have for one n: by counting, by a search of seconds, or from the archive."""

from functools import cache

from .bounds import best_counting_bound, counting_bounds, upper_bound
from .checker.claim import Options
from .checker.search.question import Question

QUICK_RANK = 8  # with Sparsity, a search for this many terms takes about a second

# The lower bounds in certificates/long/, which is not installed with the package. A test compares the two.
ARCHIVED: dict[int, int] = {}


@cache
def excludes(n: int, r: int, rules: str) -> bool:
    """Run a search to its end. True if no pattern of r terms exists."""
    from .checker.search.replay import Exhausted, exhaust

    return isinstance(exhaust(Question(n, r, rules), Options()), Exhausted)


def needs_search(n: int) -> bool:
    """Could a quick search close the gap that counting leaves?"""
    return upper_bound(n) - 1 <= QUICK_RANK and best_counting_bound(n)[1] < upper_bound(n)


def best_lower_bound(n: int) -> tuple[str, int]:
    """The best bound that is proved here and now, with its method."""
    if needs_search(n) and excludes(n, upper_bound(n) - 1, "sparse"):
        return "search", upper_bound(n)
    return best_counting_bound(n)


def lower_bounds(n: int) -> dict[str, int]:
    """The bounds by method. Where two tie, the earlier one is to be named."""
    bounds = counting_bounds(n)
    if needs_search(n):
        bounds.update([best_lower_bound(n)])
    return bounds | ({"archived-search": ARCHIVED[n]} if n in ARCHIVED else {})
