"""A plain search for support patterns, which shares no code with the package.

A pattern is a tuple of 2n bit masks: position 2i holds the support of row i, position 2j+1 that of column j.
A cell (p, q) is a row position and a column position; its entry is w(p,q) = cos(pi/n) - cos((q-p)pi/n).
"""

import math
from functools import cache
from itertools import combinations, product

import mpmath

PRECISE = mpmath.mp.clone()
PRECISE.dps = 100
TOLERANCE = 1e-9
ROUNDS = 50


def divide(dividend, divisor):
    """Quotient and remainder by a monic polynomial; coefficients start with the constant."""
    rest, degree = list(dividend), len(divisor) - 1
    quotient = [0] * (len(rest) - degree)
    for shift in reversed(range(len(quotient))):
        quotient[shift] = rest[shift + degree]
        for i, coefficient in enumerate(divisor):
            rest[shift + i] -= quotient[shift] * coefficient
    return quotient, rest[:degree]


@cache
def cyclotomic(order):
    polynomial = [-1] + [0] * (order - 1) + [1]
    for d in range(1, order):
        if order % d == 0:
            polynomial, _ = divide(polynomial, cyclotomic(d))
    return tuple(polynomial)


@cache
def difference_sign(n, c, d, e, f):
    """The sign of w(0,c)w(0,d) - w(0,e)w(0,f)."""

    def doubled(k):
        # 2w(0,k) as (exponent, coefficient) pairs in a primitive root of unity of order 2n.
        return (1, 1), (-1, 1), (k, -1), (-k, -1)

    def w(k):
        return PRECISE.cos(PRECISE.pi / n) - PRECISE.cos(k * PRECISE.pi / n)

    polynomial = [0] * (2 * n)
    for sign, left, right in (1, c, d), (-1, e, f):
        for (i, x), (j, y) in product(doubled(left), doubled(right)):
            polynomial[(i + j) % (2 * n)] += sign * x * y
    if not any(divide(polynomial, cyclotomic(2 * n))[1]):
        return 0
    value = w(c) * w(d) - w(e) * w(f)
    if abs(value) < 1e-80:
        raise ArithmeticError("a nonzero minor is too small for the working precision")
    return 1 if value > 0 else -1


def minor_sign(n, p, q, p2, q2):
    """The exact sign of w(p,q2)w(p2,q) - w(p,q)w(p2,q2)."""
    return difference_sign(n, *(k % (2 * n) for k in (q2 - p, q - p2, q - p, q2 - p2)))


def cells(n):
    return list(product(range(0, 2 * n, 2), range(1, 2 * n, 2)))


def neighbours(n, p, q):
    return (q - p) % (2 * n) in (1, 2 * n - 1)


def satisfies(n, pattern, refinement=True):
    """Whether Zeros and Cover hold, and Refinement if asked for."""
    if len(pattern) != 2 * n:
        raise ValueError(f"a pattern for n = {n} has {2 * n} supports, not {len(pattern)}")
    shared = {(p, q): pattern[p] & pattern[q] for p, q in cells(n)}
    if any((terms == 0) != neighbours(n, *cell) for cell, terms in shared.items()):
        return False
    solo = [cell for cell, terms in shared.items() if terms.bit_count() == 1]
    return not refinement or all(
        minor_sign(n, *one, *other) >= 0
        for one, other in combinations(solo, 2)
        if shared[one] == shared[other]
    )


def is_maximal_support(before, support, after, r, cap):
    size = support.bit_count()
    return size == cap or (size < cap and support == (2**r - 1) & ~(before | after))


def is_maximal(pattern, r, a, b):
    """Whether each support is within its cap, and has full size or every term that its neighbours leave."""
    return all(
        is_maximal_support(pattern[p - 1], support, pattern[(p + 1) % len(pattern)], r, (a, b)[p % 2])
        for p, support in enumerate(pattern)
    )


def patterns(n, r, a, b, *, refinement=True, maximal=True, full_size=False):
    """Yield each pattern with row supports of size <= a and column supports of size <= b, once.

    Positions are fixed; of the relabellings of a pattern only `relabelled(pattern, r)` is yielded.
    """
    caps = a, b
    placed = []
    # Sets of supports and sets of cells are integers too: bit s is support s, and bit i is the i-th cell.
    meeting = [sum(1 << s for s in range(2**r) if s & support) for support in range(2**r)]
    every_cell = cells(n)

    @cache
    def choices(parity, alike):
        # `alike` holds each t that no placed support tells from t-1: such a t is taken only with t-1.
        sizes = [caps[parity]] if full_size else range(caps[parity] + 1)
        return sum(1 << s for s in range(2**r) if s.bit_count() in sizes and not s & alike & ~(s << 1))

    @cache
    def earlier(k):
        """For each j < k that makes a positive cell with k: j, the cell, the cells it can't be solo with."""
        found = []
        for j in range(k - 1, -1, -2):
            if not neighbours(n, j, k):
                cell = (j, k) if k % 2 else (k, j)
                clashes = sum(
                    1 << i for i, other in enumerate(every_cell) if minor_sign(n, *cell, *other) < 0
                )
                found.append((j, 1 << every_cell.index(cell), clashes))
        return found

    def with_solo_cells(solo, support):
        """Each term's solo cells once `support` is placed next, or None if that breaks Refinement."""
        solo = solo.copy()
        for j, cell, clashes in earlier(len(placed)):
            shared = support & placed[j]
            if shared in solo:
                if solo[shared] & clashes:
                    return None
                solo[shared] |= cell
        return solo

    def extend(alike, solo):
        k = len(placed)
        if k == 2 * n:
            if not placed[0] & placed[-1] and (not maximal or is_maximal(placed, r, a, b)):
                yield tuple(placed)
            return
        supports = choices(k % 2, alike)
        if placed:
            supports &= ~meeting[placed[-1]]
        for j, _, _ in earlier(k):
            supports &= meeting[placed[j]]
        while supports:
            support = supports.bit_length() - 1
            supports ^= 1 << support
            if maximal and k >= 2 and not is_maximal_support(*placed[-2:], support, r, caps[(k - 1) % 2]):
                continue
            grown = with_solo_cells(solo, support) if refinement else solo
            if grown is not None:
                placed.append(support)
                yield from extend(alike & ~(support ^ (support << 1)), grown)
                placed.pop()

    yield from extend(2**r - 2, {1 << t: 0 for t in range(r)})


def relabelled(pattern, r):
    """The canonical form under relabelling: terms are sorted by the positions that hold them."""
    order = sorted(range(r), key=lambda t: [support >> t & 1 for support in pattern], reverse=True)
    return tuple(sum((support >> old & 1) << new for new, old in enumerate(order)) for support in pattern)


def images(pattern, swap):
    """The 2n rotations and reflections that keep rows as rows, or all 4n if `swap`."""
    length = len(pattern)
    return [
        tuple(pattern[(start + direction * p) % length] for p in range(length))
        for start in range(0, length, 1 if swap else 2)
        for direction in (1, -1)
    ]


def canonical(pattern, r, swap):
    return min(relabelled(image, r) for image in images(pattern, swap))


def sum_rule_excludes(n, pattern):
    """Whether the caps on the terms' shares of some cell fall short of its entry.

    In doubles: floors are lowered and shortfalls ignored by TOLERANCE, far above the rounding error.
    """
    w = {
        (p, q): 0.0 if neighbours(n, p, q) else math.cos(math.pi / n) - math.cos((q - p) * math.pi / n)
        for p, q in cells(n)
    }
    terms = range(max(pattern).bit_length())
    # A term outside either support has cap 0 for good, and is left out.
    caps = [{(p, q): w[p, q] for p, q in w if (pattern[p] & pattern[q]) >> t & 1} for t in terms]

    def falls_short():
        return any(sum(cap.get(cell, 0.0) for cap in caps) < w[cell] - TOLERANCE for cell in w)

    for _ in range(ROUNDS):
        if falls_short():
            return True
        changed = False
        for cap in caps:
            for p2, q2 in cap:
                others = sum(other.get((p2, q2), 0.0) for other in caps if other is not cap)
                floor = w[p2, q2] - others - TOLERANCE
                if floor <= 0:
                    continue
                for p, q in cap:
                    bound = w[p, q2] * w[p2, q] / floor
                    if bound < cap[p, q]:
                        cap[p, q] = bound
                        changed = True
        if not changed:
            break
    return falls_short()
