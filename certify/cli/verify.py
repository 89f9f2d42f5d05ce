"""`certify verify`."""

import argparse
import os
import re
import sys
from collections import Counter
from functools import partial

from ..checker.claim import Options
from ..checker.errors import Refused
from ..checker.limits import MAX_BYTES
from ..checker.verdict import Verdict, check_bytes, check_file, worst
from .parallel import add_jobs_option, in_order
from .terminal import emit, progress, summarize

EXAMPLES = """\
  certify verify ngon-9.json
  certify verify certificates/ --json
  certify generate 9 -o - | certify verify -
"""


def configure(parser: argparse.ArgumentParser) -> None:
    paths = "a certificate, - for standard input, or a folder (without its sub-folders)"
    parser.add_argument("paths", nargs="+", metavar="PATH", help=paths)
    parser.add_argument("--json", action="store_true", help="print one JSON object a file")
    add_jobs_option(parser)


def run(arguments: argparse.Namespace) -> int:
    items = [item for path in arguments.paths for item in expand(path)]
    alone = len(items) == 1 or arguments.jobs == 1
    job = partial(check, options=Options(progress=progress) if alone else None)
    statuses, words = set(), Counter[str]()
    for verdict in progress(in_order(job, items, arguments.jobs), "verify", len(items)):
        emit(verdict.to_json() if arguments.json else str(verdict))
        statuses.add(verdict.status)
        words[verdict.verdict.lower()] += 1
    summarize(words, "files")
    return worst(statuses)


def expand(path: str) -> list[str | bytes | Verdict]:
    """The files to check, the bytes of standard input, or the verdict on a folder that offers nothing."""
    if path == "-":
        return [sys.stdin.buffer.read(MAX_BYTES + 1)]
    if not os.path.isdir(path):
        return [path]
    try:
        names = [name for name in os.listdir(path) if name.lower().endswith((".json", ".json.gz"))]
    except OSError as error:
        return [
            Verdict(path, Refused.word, Refused.status, reason=f"cannot read the folder: {error.strerror}")
        ]
    names.sort(key=lambda name: re.sub("[0-9]+", lambda digits: digits[0].zfill(255), name))
    files = [file for name in names if not os.path.isdir(file := os.path.join(path, name))]
    empty = Verdict(path, Refused.word, Refused.status, reason="the folder holds no .json or .json.gz file")
    return [*files] or [empty]


def check(item: str | bytes | Verdict, options: Options | None) -> Verdict:
    if isinstance(item, Verdict):
        return item
    return check_bytes(item, "-", options) if isinstance(item, bytes) else check_file(item, options)
