"""Upper bounds on xc(n) that came before the paper's, from the formulas in its introduction."""

from .slack import sides


def earlier_upper_bounds(n: int) -> dict[str, int | None]:
    """Each bound by its authors' names; None where it says nothing about this n."""
    n = sides(n)
    k = (n - 1).bit_length()
    power_of_two = n == 1 << k
    return {
        "ben-tal-nemirovski": 2 * k + 4 if power_of_two else None,
        "glineur": 2 * k if power_of_two else None,
        "kaibel-pashkovich": 2 * k + 2,
        "fiorini-rothvoss-tiwary": 2 * k,
        # The ceiling of 6n/7 needs no lower limit on n: up to 6 it is n itself.
        "shitov": -(-6 * n // 7),
    }
