"""`certify import`."""

import argparse
import os
import sys

from ..checker.errors import Refused, require
from ..checker.verdict import inert
from ..importing import import_files
from .delivery import add_output_options, deliver, destination
from .terminal import emit

EXAMPLES = """\
  certify import U.csv V.csv -o theirs.json
  certify import pasted.tex -o theirs.json
  certify import nr01.json -o -
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("first", metavar="FILE", help="U and V as tables or in the NR01 format, or U alone")
    parser.add_argument("second", metavar="FILE", nargs="?", help="V, if it has a file of its own")
    add_output_options(parser)


def run(arguments: argparse.Namespace) -> int:
    paths = [path for path in (arguments.first, arguments.second) if path is not None]
    certificate, verdict, findings = import_files(paths)
    output = destination(arguments.output, certificate.n)
    is_input = output != "-" and os.path.isfile(output) and any(os.path.samefile(output, p) for p in paths)
    require(not is_input, f"{output} is the input; choose another name", Refused)
    emit("\n".join(map(inert, findings)), sys.stderr if output == "-" else sys.stdout)
    return deliver(certificate, output, arguments.force, verdict=verdict).report()
