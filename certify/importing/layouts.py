"""From text to rows of cells: delimited lines, rows in brackets, and LaTeX matrices."""

import csv
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..checker.errors import Rejected, require

SAMPLE = 40  # lines from which the separator is told
LONGEST_FACTOR = 100  # characters in front of a matrix
SEPARATORS = ("\t", ";", "&", "|", ",", "  ", " ")  # where several read equally well, the first is taken

_ENVIRONMENT = re.compile(r"\\(begin|end)\s*\{(?:[pbBvV]?(?:small)?matrix\*?|(array|tabular))\}")
_OPTIONS = re.compile(r"\s*+(?:\[[a-z]\])?")
_COLUMNS = re.compile(r"\s*+\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}")
_ROW_END = re.compile(r"\\\\(?:\[[-0-9.]++\s*+[a-z]{2}\])?|\\cr\b")
_RULE = re.compile(r"\\(?:hline|hdashline|(?:top|mid|bottom)rule|cline\{[-0-9]*+\})")
_BEFORE_FACTOR = re.compile(r"[=$&]|\\\[|\\\\|\\(?:begin|end)\{[a-z*]++\}|\\right\s*+[.)\]]|\n\s*?\n")
_AROUND_MATRIX = re.compile(
    r"\\left\s*+[.(\[]\s*+$|^\s*+(?:\^\s*+(?:\{[^{}]*+\}|\\?\w++))?\s*+(?:\\cdot|\\times)?"
)
_COMMENT = re.compile(r'[ \t"]*+(?:%|//|#(?!N/A|[A-Z/0]++[!?]))')  # #DIV/0! is a spreadsheet's cell
_BRACKETED = re.compile(r"^[ \t]*+(?:\w++ *+= *+)?\[\s*+(?:[-\[0-9]|c_?[0-9]|sin|cos|sqrt)", re.MULTILINE)


class Row(NamedTuple):
    line: int  # from 1
    cells: list[str]


def latex_matrices(text: str, is_entry: Callable[[str], bool]) -> list[list[Row]]:
    """The rows of every matrix environment. A factor in front of a matrix goes into its entries."""
    text = re.sub(r"(?<!\\)%.*", "", text)
    matrices, marks, done, line = [], _ENVIRONMENT.finditer(text), 0, 1
    for begin in marks:
        end, before = next(marks, None), text[done : begin.start()]
        line += before.count("\n")
        if begin[1] != "begin" or end is None or end[1] != "end":
            raise Rejected(
                f"line {line}: the matrix here lacks its \\begin or \\end, or holds another matrix"
            )
        start = begin.end()
        for pattern in (_OPTIONS, _COLUMNS) if begin[2] else (_OPTIONS,):
            start = match.end() if (match := pattern.match(text, start, end.start())) else start
        rows = latex_rows(text[start : end.start()], line + text.count("\n", begin.start(), start))
        if factor := _factor(before, line, is_entry):
            scaled = {cell: f"({factor})({cell})" for cell in {cell for row in rows for cell in row.cells}}
            rows = [Row(row.line, [scaled[cell] for cell in row.cells]) for row in rows]
        matrices.append(rows)
        line, done = line + text.count("\n", begin.start(), end.end()), end.end()
    return matrices


def _factor(before: str, line: int, is_entry: Callable[[str], bool]) -> str:
    """The number in front of a matrix, if any. Other text is passed over, but never a sign."""
    factor = _AROUND_MATRIX.sub("", _BEFORE_FACTOR.split(before)[-1]).strip()
    factor = "-1" if factor in ("-", "−") else factor.removesuffix("\\cdot").removesuffix("\\times")
    readable = is_entry(factor)
    if readable and len(factor) <= LONGEST_FACTOR and not factor.startswith("+"):
        return factor
    signed = factor.startswith(tuple("+-−")) or factor.endswith(tuple("+-−"))
    require(
        not readable and not signed, f"line {line}: cannot read what stands before the matrix as a factor"
    )
    return ""


def latex_rows(body: str, line: int) -> list[Row]:
    rows = []
    for part in _ROW_END.split(_RULE.sub("", body)):
        if part.strip():
            first = line + part.count("\n", 0, len(part) - len(part.lstrip()))
            rows.append(Row(first, [cell.strip() for cell in part.split("&")]))
        line += part.count("\n")
    return rows


def delimited_rows(text: str, is_entry: Callable[[str], bool]) -> tuple[list[Row], str]:
    """Every line but comments, and the separator under which the most cells can be read."""
    lines = list(_lines(text))
    filled = [line for _, line in lines if line.strip()]
    sample = filled[:: len(filled) // SAMPLE + 1]

    def score(separator: str) -> float:
        rows = ([cell for cell in _split(line[:2000], separator) if cell] for line in sample)
        return sum((sum(map(is_entry, cells)) / len(cells)) ** 2 for cells in rows if len(cells) > 1)

    # Splitting in the wrong places can leave pieces that read well, so a near tie goes to the earlier one.
    scores = {separator: score(separator) for separator in SEPARATORS}
    separator = next(s for s in SEPARATORS if scores[s] >= 0.9 * max(scores.values()))
    separator = " " if separator == "  " and scores[" "] >= scores["  "] and _regular(sample) else separator
    return [Row(number, _split(line, separator)) for number, line in lines], separator


def _regular(lines: list[str]) -> bool:
    """Whether single spaces give rows of as few different lengths as wider gaps do."""
    narrow, wide = ({len(_split(line[:2000], gap)) for line in lines} for gap in (" ", "  "))
    return len(narrow) <= len(wide)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    bracketed, tex = _BRACKETED.search(text), "&" in text and "\\\\" in text
    for number, line in enumerate(text.split("\n"), 1):
        is_rule = "---" in line and not line.strip("-|:+= ")
        if is_rule or _COMMENT.match(line):
            continue
        if tex:
            yield from ((number, part) for part in _ROW_END.split(_RULE.sub("", line)))
        elif bracketed:  # as in MATLAB, Python and PARI/GP
            parts = re.split(r";|=|\]\s*+,?\s*+\[", line)
            yield from ((number, part.strip(" \t[],")) for part in parts if part.strip(" \t[],") or not line)
        else:
            yield number, line


def _split(line: str, separator: str) -> list[str]:
    if separator.isspace() and separator != "\t":
        return [cell.strip('"') for cell in _split_at_spaces(line, len(separator))]
    if separator == "|":
        line = line.strip().removeprefix("|")
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True)) if '"' in line else None
    except csv.Error:  # a cell past the module's limit, which ours will judge
        cells = None
    cells = [cell.strip().removeprefix('="').strip("\"'“”‘’") for cell in cells or line.split(separator)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _split_at_spaces(line: str, gap: int) -> list[str]:
    """Not within brackets or quotes, nor beside an operator that has spaces on both sides."""
    cells: list[list[str]] = []
    depth, quotes, joined = 0, 0, False
    for word in re.split(rf"\s{{{gap},}}", line.strip()) if line.strip() else ():
        operator = word in ("+", "-", "−", "*", "/", "^", "×", "·")
        if cells and (depth > 0 or quotes % 2 or joined or operator):
            cells[-1].append(word)
        else:
            cells.append([word])
        depth += word.count("(") + word.count("{") - word.count(")") - word.count("}")
        quotes, joined = quotes + word.count('"'), operator
    return list(map(" ".join, cells))
