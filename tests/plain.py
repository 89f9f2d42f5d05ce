"""A plain second opinion on certificates. It shares no code with certify, and multiplies entry by entry."""

from fractions import Fraction
from functools import cache
from math import lcm

import mpmath
from flint import fmpq, fmpq_poly, fmpz_poly


class Field:
    """Polynomials in a root of unity of this order, modulo the cyclotomic polynomial."""

    def __init__(self, order):
        self.order = order
        self.modulus = fmpq_poly(fmpz_poly.cyclotomic(order))
        self.power = cache(lambda k: fmpq_poly([0] * k + [1]) % self.modulus)

    def value(self, terms, denominator):
        total = fmpq_poly([])
        for q, k in terms:
            k = k * self.order // (2 * denominator)
            total += (self.power(k % self.order) + self.power(-k % self.order)) * rational(q) / 2
        return total


def rational(text):
    return fmpq(*Fraction(str(text)).as_integer_ratio())


def wrong_entries(document):
    n, upper = int(document["n"]), document["upper"]
    field = Field(lcm(2 * upper["denominator"], 4 * n))
    values = [field.value(value["terms"], upper["denominator"]) for value in upper["values"]]
    slack = [field.value([(1, 1), (-1, 2 * k + 1)], n) for k in range(n)]
    wrong = []
    for i in range(n):
        for j in range(n):
            products = (values[upper["U"][i][t]] * values[upper["V"][t][j]] for t in range(upper["bound"]))
            if sum(products, fmpq_poly([])) % field.modulus != slack[(j - i) % n]:
                wrong.append((i, j))
    return wrong


def number(terms, denominator):
    """At mpmath's current precision."""
    return mpmath.fsum(real(q) * mpmath.cos(k * mpmath.pi / denominator) for q, k in terms)


def real(text):
    return mpmath.fdiv(*Fraction(str(text)).as_integer_ratio())


def intervals_hold(document):
    upper = document["upper"]
    with mpmath.workdps(80):
        slack = mpmath.mpf(10) ** -70
        return all(
            0 <= real(lo) <= number(value["terms"], upper["denominator"]) + slack <= real(hi) + 2 * slack
            for value in upper["values"]
            for lo, hi in [value["interval"]]
        )


def paper_size(n):
    """Equation (1) of the paper."""
    k = next(k for k in range(2, 4000) if n <= 2**k)
    return 2 * k - 1 if n <= 2 ** (k - 1) + 2 ** (k - 2) else 2 * k


def triangle():
    """The example of docs/format.md."""
    values = [
        {"terms": [], "interval": ["0", "0"]},
        {"terms": [["1", 0]], "interval": ["1", "1"]},
        {"terms": [["1", 2], ["-1", 6]], "interval": ["1.4999", "1.5001"]},
    ]
    upper = {"bound": 3, "method": "factorization", "denominator": 6, "values": values}
    upper |= {"U": [[0, 2, 0], [0, 0, 2], [2, 0, 0]], "V": [[1, 0, 0], [0, 1, 0], [0, 0, 1]]}
    lower = {"bound": 3, "method": "geometric"}
    return {"format": "certify-ngon", "version": 1, "n": 3, "upper": upper, "lower": lower}
