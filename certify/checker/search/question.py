"""The question that a search answers, and the sub-cases that cover it."""

from dataclasses import dataclass
from typing import NamedTuple

from ..errors import Refused, require
from ..limits import MAX_SEARCH_N, MAX_SEARCH_RANK

RULES = {
    "cover": "Zeros and Cover",
    "refined": "Zeros, Cover and Refinement",
    "sparse": "Zeros, Cover, Refinement, Sparsity and Sum",
}
CUTS = range(5, 13)  # the depths at which a tree is dealt into hands


class Case(NamedTuple):
    """The paths of the split (a, b) whose hands at the CUTS spell `number` in base `hands`."""

    a: int
    b: int
    hands: int
    number: int


@dataclass(frozen=True)
class Question:
    """Is there a pattern of r terms for the n-gon under these rules? If not, xc(n) > r."""

    n: int
    r: int
    rules: str

    def __post_init__(self) -> None:
        require(self.n <= MAX_SEARCH_N, f"a search is limited to n <= {MAX_SEARCH_N}", Refused)
        require(self.r <= MAX_SEARCH_RANK, f"a search is limited to {MAX_SEARCH_RANK} terms", Refused)

    @property
    def splits(self) -> list[tuple[int, int]]:
        """The caps on the sizes of row and column supports, the likeliest to hold a pattern first."""
        if self.rules != "sparse":
            return [(self.r, self.r)]
        return [(a, self.r - 1 - a) for a in range((self.r - 1) // 2, -1, -1)]

    def hands(self, a: int) -> int:
        """Into how many hands a split is dealt at each cut. Any positive number is sound."""
        beyond_quick = self.r - (7 if self.rules == "cover" else 8)
        return 1 if a < 3 or beyond_quick <= 0 else 2 if beyond_quick == 1 else 4

    @property
    def is_long(self) -> bool:
        return any(self.hands(a) > 1 for a, _ in self.splits)

    @property
    def cases(self) -> list[Case]:
        """Every path takes one hand at each cut, so it lies in the sub-case that those hands spell."""
        dealt = [(a, b, self.hands(a)) for a, b in self.splits]
        return [Case(a, b, hands, number) for a, b, hands in dealt for number in range(hands ** len(CUTS))]
