"""`python -m certify.checker FILE...`: check certificates with the trusted code alone."""

import argparse
import os
import signal
import sys
from typing import NoReturn

from .claim import Options
from .errors import Incomplete, Refused
from .verdict import check_file, inert, worst


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(inert(message))  # the message may quote a file's name


def main() -> int:
    parser = Parser("python -m certify.checker", description="Check certificates.")
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print one JSON object a file")
    arguments = parser.parse_intermixed_args()
    if os.name == "posix":
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # a closed pipe ends the run quietly, and not with 0
    statuses = []
    try:
        for file in arguments.files:
            verdict = check_file(file, Options(note=lambda message: print(inert(message), file=sys.stderr)))
            text = verdict.to_json() if arguments.json else str(verdict)
            print(text.encode("ascii", "backslashreplace").decode(), flush=True)
            statuses.append(verdict.status)
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        statuses.append(Incomplete.status)
    except OSError as error:  # a full disk must not pass for a rejection
        print(inert(str(error)), file=sys.stderr)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Python flushes again when it exits
        statuses.append(Refused.status)
    return worst(statuses)


if __name__ == "__main__":
    sys.exit(main())
