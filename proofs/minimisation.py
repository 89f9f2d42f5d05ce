"""The minimisation in the paper's Appendix A, by trying every case in exact integers."""

from math import factorial


def minimisers(r: int) -> set[tuple[int, int]]:
    """The (k, z) with k, z >= 1 and k + z <= r at which the appendix's f(k, z) is least, for r >= 2."""
    factorials = [factorial(k) for k in range(r + 1)]
    chains = [factorials[k] * factorials[r - k] for k in range(r + 1)]
    values = {
        (k, z): chains[k] + chains[k + z] - 2 * factorials[k] * factorials[z] * factorials[r - k - z]
        for k in range(1, r)
        for z in range(1, r - k + 1)
    }
    least = min(values.values())
    return {place for place, value in values.items() if value == least}
