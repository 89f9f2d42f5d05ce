"""The identities behind the paper, with n and every index as a symbol."""

from typing import NamedTuple

from sympy import Expr, Integer, Matrix, Symbol, cos, factorial, pi, sin, symbols

n = Symbol("n", integer=True, positive=True)
i, j, k, x, y, alpha, beta, width = symbols("i j k x y alpha beta width", integer=True)
h, m = symbols("h m", integer=True, nonnegative=True)
theta = pi / n
ZERO = Integer(0)


class Identity(NamedTuple):
    left: Expr
    right: Expr


def sine(multiple: Expr) -> Expr:
    return sin(multiple * theta)


def cosine(multiple: Expr) -> Expr:
    return cos(multiple * theta)


def c(offset: Expr) -> Expr:
    """The entry of S_n in row i and column i + offset."""
    return cosine(1) - cosine(2 * offset + 1)


def entries() -> dict[str, Identity]:
    return {
        "product form": Identity(c(k), 2 * sine(k) * sine(k + 1)),
        "reflection": Identity(c(-k), c(k - 1)),
        "palindrome": Identity(c(n - 1 - k), c(k)),
        "period": Identity(c(k + n), c(k)),
    }


def correction(row: Expr, column: Expr) -> Expr:
    """The matrix of the paper's Lemma 1."""
    return c(alpha - row + column) - c(beta - row - column)


def lemma_1() -> dict[str, Identity]:
    factors = 2 * sine(alpha + beta + 1 - 2 * i) * sine(alpha - beta + 2 * j)
    return {
        "Lemma 1, rank-one factors": Identity(correction(i, j), factors),
        "Lemma 1, vanishing minor": Identity(
            correction(i, j) * correction(x, y), correction(i, y) * correction(x, j)
        ),
    }


def folding() -> dict[str, Identity]:
    """What an entry loses when its row, its column or both lie beyond the fold and are mirrored."""
    row, column = 2 * i - width, 2 * j + 1 - width
    mirror_i, mirror_j = width - i, width - 1 - j
    return {
        "folding a row": Identity(c(j - i) - c(j - mirror_i), 2 * sine(row) * sine(-column)),
        "folding a column": Identity(c(j - i) - c(mirror_j - i), 2 * sine(-row) * sine(column)),
        "folding both": Identity(c(j - i), c(mirror_j - mirror_i)),
    }


def vertex(index: Expr) -> Matrix:
    return Matrix([cosine(2 * index + 1), sine(2 * index + 1)])


def normal(index: Expr) -> Matrix:
    """Edge i lies on the line normal(i) . point = cos(theta), and joins vertices i - 1 and i."""
    return Matrix([cosine(2 * index), sine(2 * index)])


def polygon() -> dict[str, Identity]:
    row_of_a = Matrix([cosine(1), -cosine(2 * i), -sine(2 * i)])
    column_of_b = Matrix([1, cosine(2 * j + 1), sine(2 * j + 1)])
    side = vertex(j + 1) - vertex(j)
    gap = vertex(j + n) - vertex(j)
    return {
        "inner dimension 3": Identity(row_of_a.dot(column_of_b), c(j - i)),
        "vertices on the unit circle": Identity(vertex(j).dot(vertex(j)), Integer(1)),
        "equal sides": Identity(side.dot(side), (2 * sine(1)) ** 2),
        "closed after n vertices": Identity(gap.dot(gap), ZERO),
        "unit normals": Identity(normal(i).dot(normal(i)), Integer(1)),
        "edge through its first vertex": Identity(normal(i).dot(vertex(i - 1)), cosine(1)),
        "edge through its second vertex": Identity(normal(i).dot(vertex(i)), cosine(1)),
        "slack of an edge at a vertex": Identity(cosine(1) - normal(i).dot(vertex(j)), c(j - i)),
    }


def binomial(top: Expr, bottom: Expr) -> Expr:
    return factorial(top) / (factorial(bottom) * factorial(top - bottom))


def objective(r: Expr, size: Expr, extra: Expr) -> Expr:
    """The function f(k, z) that the paper's Appendix A minimises."""
    rest = r - size - extra
    return (
        factorial(size) * factorial(r - size)
        + factorial(size + extra) * factorial(rest)
        - 2 * factorial(size) * factorial(extra) * factorial(rest)
    )


def theorem_2() -> dict[str, Identity]:
    """These hold for all 0 <= h < r, so for h = floor(r/2) when r >= 2."""
    r = h + m + 1
    middle = binomial(r, h)
    share = 1 / middle + (h + 1) / (middle * (r - h)) * (1 - 2 / (h + 1))
    return {
        "Theorem 2, value at the minimum": Identity(objective(r, h, 1) / factorial(r), share),
        "Theorem 2, last simplification": Identity(1 / share, (r - h) / (r - 1) * middle),
    }


def all_identities() -> dict[str, Identity]:
    return entries() | lemma_1() | folding() | polygon() | theorem_2()
