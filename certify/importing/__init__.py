"""Other people's factorizations: files -> tables -> exact numbers -> our S_n -> the checker."""

import json
import re
from collections.abc import Sequence

from ..checker.errors import CertifyError, Refused, require
from ..checker.limits import MAX_BYTES
from ..checker.reader import parse, read_bytes
from . import nr01
from .recognition import Imported, recognise
from .tables import Table, read_tables

_JSON = re.compile(r'\A\s*+\{\s*+["}]|"format"\s*+:')
_BINARY = {
    b"PK\x03\x04": "a spreadsheet or another zip archive",
    b"\xd0\xcf\x11\xe0": "a spreadsheet",
    b"%PDF": "a PDF",
    b"MATLAB 5": "a MAT-file of floats",
    b"\x93NUMPY": "an array of floats",
}


def import_files(paths: Sequence[str]) -> Imported:
    """One file that holds U and V, or one file for each."""
    tables, declared = [], False
    for path in paths:
        try:
            found, declared = _read(path, 2 // len(paths))
        except CertifyError as error:
            raise type(error)(f"{path}: {error}") from None
        tables += found
    return recognise(tables[0], tables[1], as_given=declared)


def _read(path: str, count: int) -> tuple[list[Table], bool]:
    """The tables, and whether the format says which is which."""
    data = read_bytes(path)
    require(len(data) <= MAX_BYTES, f"the file is larger than the limit of {MAX_BYTES:,} bytes", Refused)
    for start, kind in _BINARY.items():
        require(not data.startswith(start), f"this is {kind}; save the exact entries as CSV text", Refused)
    # Bytes of an unknown code page do no harm in a title. In an entry they are reported, not guessed at.
    text = data.decode(json.detect_encoding(data), "replace")
    if not data.startswith(b"\x1f\x8b") and not _JSON.search(text):
        return read_tables(text, path, count), False
    require(count == 2, "a JSON file holds both factors, so give it alone", Refused)
    return nr01.read_tables(parse(data), path), True
