"""`python -m certify.checker FILE...`: check certificates with the trusted code alone."""

import argparse
import os
import signal
import sys

from .claim import Options
from .errors import Incomplete
from .verdict import check_file, inert, worst


def main() -> int:
    parser = argparse.ArgumentParser("python -m certify.checker", description="Check certificates.")
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print one JSON object a file")
    arguments, unknown = parser.parse_known_intermixed_args()
    if unknown:
        parser.error(f"unknown option {inert(unknown[0])}")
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
    return worst(statuses)


if __name__ == "__main__":
    sys.exit(main())
