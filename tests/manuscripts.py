"""Factorizations as other people write them. The first two are from Vandaele, Gillis and Glineur (2017)."""

from pathlib import Path

import numpy as np


def rows(text):
    return [line.split() for line in text.strip().splitlines()]


HEXAGON_U = rows("""
    0 0 0 1 2
    0 1 0 0 1
    0 1 1 0 0
    0 0 2 1 0
    1 0 1 0 0
    1 0 0 0 1""")
HEXAGON_V = rows("""
    1 2 1 0 0 0
    0 0 0 1 2 1
    1 0 0 0 0 1
    0 1 0 0 1 0
    0 0 1 1 0 0""")
NONAGON_U = rows("""
    0   c_1 c_2 0   c_3-c_1 0       0
    0   0   c_1 0   c_2     0       c_4-c_2
    c_1 0   0   0   c_1     0       c_3-c_1
    c_1 0   0   c_1 0       0       c_2
    0   0   c_1 c_2 0       0       c_1
    0   0   c_1 c_2 0       c_1     0
    c_1 0   0   c_1 0       c_2     0
    c_1 0   0   0   c_1     c_3-c_1 0
    0   0   c_1 0   c_2     c_4-c_2 0""")
NONAGON_V = [
    [f"(c_{cell[1]}-c_{int(cell[1]) - 1})/c_1" if cell[0] == "q" else cell for cell in row]
    for row in rows("""
    1  0  0  0 1  0 0  0  1
    0  1  0  1 0  1 0  1  0
    0  0  1  0 0  0 1  0  0
    q2 1  0  0 0  0 0  1  q2
    0  0  0  1 q2 1 0  0  0
    q4 q3 q2 1 0  0 0  0  0
    0  0  0  0 0  1 q2 q3 q4""")
]


def text(table, separator=","):
    return "".join(separator.join(row) + "\n" for row in table)


def pmatrix(table):
    return "\\begin{pmatrix}\n" + " \\\\\n".join(" & ".join(row) for row in table) + "\n\\end{pmatrix}"


def transposed(table):
    return [list(column) for column in zip(*table, strict=True)]


def changed(table, i, j, cell):
    return [[cell if (a, b) == (i, j) else old for b, old in enumerate(row)] for a, row in enumerate(table)]


def write(name, contents, encoding="utf-8"):
    Path(name).write_bytes((contents if isinstance(contents, str) else text(contents)).encode(encoding))
    return name


def slack_floats(n):
    i, j = np.indices((n, n))
    return np.cos(np.pi / n) - np.cos((2 * (j - i) + 1) * np.pi / n)
