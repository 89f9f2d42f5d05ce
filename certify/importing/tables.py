"""Finding the tables in a file, among titles, headers and row labels."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import groupby, islice

from ..checker.errors import CertifyError, Refused, Rejected, require
from .grammar import Node, parse
from .layouts import Row, delimited_rows, latex_matrices
from .limits import MAX_CELLS, MAX_LINES, MAX_TEXT


class Entries:
    """The trees of a file's cells, each distinct one parsed once."""

    def __init__(self) -> None:
        self._trees: dict[str, Node | CertifyError] = {}
        self._size = 0

    def _read(self, text: str) -> Node | CertifyError:
        if text not in self._trees:
            self._size += len(text)
            too_much = f"the distinct entries are longer than the limit of {MAX_TEXT:,} characters"
            require(self._size <= MAX_TEXT, too_much, Refused)
            try:
                self._trees[text] = parse(text)
            except CertifyError as error:
                self._trees[text] = error.with_traceback(None)
        return self._trees[text]

    def is_entry(self, text: str) -> bool:
        return not isinstance(self._read(text), Rejected)

    def is_data(self, cells: list[str]) -> bool:
        """A row with a slip in it is still a row of the table, so that the slip is reported."""
        filled = [cell for cell in cells[:100] if cell]
        return 2 * sum(map(self.is_entry, filled)) > len(filled)

    def tree(self, text: str) -> Node:
        tree = self._read(text)
        if isinstance(tree, CertifyError):
            raise tree
        return tree


@dataclass(frozen=True)
class Table:
    source: str  # the file, and which of its tables this is
    rows: list[Row]
    entries: Entries
    skipped: tuple[str, ...] = ()  # what was taken for labels

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0].cells)

    @property
    def extent(self) -> str:
        lines = f"lines {self.rows[0].line} to {self.rows[-1].line}"
        return f"{self.source} is {self.shape[0]} x {self.shape[1]} ({lines})"

    def place(self, i: int, j: int) -> str:
        line, cells = self.rows[i]
        text = cells[j] if len(cells[j]) <= 40 else cells[j][:37] + "..."
        return f"{self.source}, row {i + 1}, column {j + 1} ({f'line {line}: ' if line else ''}'{text}')"

    def without_header(self) -> "Table":
        return replace(self, rows=self.rows[1:], skipped=(*self.skipped, "header row"))

    def without_labels(self, last: bool = False) -> "Table":
        rows = [Row(line, cells[:-1] if last else cells[1:]) for line, cells in self.rows]
        return replace(self, rows=rows, skipped=(*self.skipped, "column of labels"))

    def readings(self) -> list["Table"]:
        """A first row or column that counts, as 1, 2, 3 or c1, c2, c3 do, may be labels or entries."""
        readings = [self]
        if len(self.rows) > 1 and (_counts(self.rows[0].cells) or _counts(self.rows[0].cells[1:])):
            readings.append(self.without_header())
        labelled = [t for t in readings if t.shape[1] > 1 and _counts([row.cells[0] for row in t.rows])]
        return readings + [table.without_labels() for table in labelled]


def _counts(cells: list[str]) -> bool:
    numbers = [cell.lower().removeprefix("c").removeprefix("_") for cell in cells]
    return len(cells) > 1 and any(numbers == [str(k + first) for k in range(len(cells))] for first in (0, 1))


def read_tables(text: str, name: str, count: int) -> list[Table]:
    """The one or two tables that a file should hold."""
    text = re.sub(r"\r\n?|[\x0b\x0c\x85\u2028\u2029]", "\n", text)
    _measure(text)
    entries, separator = Entries(), "&"
    groups = [rows for rows in latex_matrices(text, entries.is_entry) if rows] if "\\begin" in text else []
    if not groups:
        rows, separator = delimited_rows(text, entries.is_entry)
        groups = _groups(rows, entries, count)
    wanted = "one table" if count == 1 else "two tables, U and V, or else give two files"
    require(
        len(groups) == count,
        f"found {len(groups)} table{'s' * (len(groups) != 1)} of numbers; expected {wanted}",
    )
    sources = [name] if count == 1 else [f"{name}, first table", f"{name}, second table"]
    tables = [_table(source, rows, entries) for source, rows in zip(sources, groups, strict=True)]
    if separator != ";":
        _refuse_thousands(tables)
    return tables


def _measure(text: str) -> None:
    require(text.count("\n") <= MAX_LINES, f"there are more lines than the limit of {MAX_LINES:,}", Refused)
    cells = max(map(text.count, ["\t", ";", "&", "|", ",", "\\\\"]))
    if len(text) > 2 * MAX_CELLS and cells <= MAX_CELLS:
        cells = sum(1 for _ in islice(re.finditer(r"\S+", text), MAX_CELLS + 1))
    require(cells <= MAX_CELLS, f"there are more cells than the limit of {MAX_CELLS:,}", Refused)


def _groups(rows: list[Row], entries: Entries, count: int) -> list[list[Row]]:
    """Two tables are parted by text, by a gap, by a change of width, or else in the middle."""
    wide = any(len(row.cells) > 2 for row in rows)

    def kind(row: Row) -> str:
        is_title = wide and len(row.cells) == 1
        return (
            "gap" if not any(row.cells) else "data" if entries.is_data(row.cells) and not is_title else "text"
        )

    kinds = list(map(kind, rows))
    places = [place for place, kind in enumerate(kinds) if kind == "data"]
    if not places:
        return []
    # Text between the rows of one table stays in it, and is reported there.
    inner = list(zip(kinds, rows, strict=True))[places[0] : places[-1] + 1]
    filled = [row for kind, row in inner if kind != "gap"]
    if count == 1:
        return [filled]
    for parting in ({"text"}, {"text", "gap"}):
        runs = groupby(
            (pair for pair in inner if pair[0] in {"data", *parting}), lambda pair: pair[0] == "data"
        )
        groups = [[row for _, row in run] for is_data, run in runs if is_data]
        if len(groups) == 2:
            return groups
    if "text" in kinds[places[0] : places[-1]]:
        return groups
    groups = [list(run) for _, run in groupby(filled, lambda row: len(row.cells))]
    middle = len(filled) // 2
    halves = len(groups) == 1 and len(filled) % 2 == 0 and middle >= max(3, len(filled[0].cells))
    return [filled[:middle], filled[middle:]] if halves else groups


def _table(source: str, rows: list[Row], entries: Entries) -> Table:
    table = Table(source, rows, entries)
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    first, margin = rows[0].cells, [row.cells[0] for row in rows[1:]]
    # An empty corner, or none, above labels: that is how pandas, R and spreadsheets write a table.
    cornered = all(margin) and (
        first[0] == "" and _counts(first[1:]) or len(first) == width - 1 and _counts(first)
    )
    if len(rows) > 1 and (cornered or not entries.is_data(first)):
        table = table.without_header()
    for i, (line, cells) in enumerate(table.rows, 1):
        require(len(cells) == width, f"row {i} (line {line}) has {len(cells)} entries, but most have {width}")
    if cornered and width > 1:
        table = table.without_labels()
    for end in (0, -1):
        if table.shape[1] > 1 and not any(entries.is_entry(row.cells[end]) for row in table.rows):
            table = table.without_labels(last=end == -1)
    return table


def _refuse_thousands(tables: list[Table]) -> None:
    """1,500 is a decimal only where another entry shows that commas are decimal."""
    texts = {cell for table in tables for row in table.rows for cell in row.cells if "," in cell}
    doubtful = {text for text in texts if re.fullmatch("[1-9][0-9]{0,2},[0-9]{3}", text)}
    if doubtful and not any(re.search("[0-9],[0-9]", text) for text in texts - doubtful):
        places = ((t, i, j) for t in tables for i, row in enumerate(t.rows) for j in range(len(row.cells)))
        table, i, j = next((t, i, j) for t, i, j in places if t.rows[i].cells[j] in doubtful)
        where = table.place(i, j).removeprefix(table.source + ", ")
        raise Rejected(f"{where}: the comma may mark decimals or thousands; write a point, or leave it out")
