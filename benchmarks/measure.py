"""The cost of a whole command, in CPU time and peak memory."""

import os
import subprocess
import sys
from typing import NamedTuple

# One thread, and bytecode cached as it is in an installed package.
SETTINGS = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": ""}

# A child's peak memory starts at its parent's, so a small launcher stands between us and the command.
LAUNCHER = """
import os, sys
_, status, usage = os.wait4(os.spawnv(os.P_NOWAIT, sys.executable, [sys.executable, *sys.argv[1:]]), 0)
print(os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def python(*words: object, check: bool = True) -> Cost:
    command = [sys.executable, "-S", "-c", LAUNCHER, *map(str, words)]
    lines = subprocess.run(
        command, env=os.environ | SETTINGS, stdout=subprocess.PIPE, text=True
    ).stdout.splitlines()
    status, seconds, peak = lines.pop().split()
    if check and status != "0":
        raise SystemExit(f"python {' '.join(map(str, words))} ended with status {status}")
    return Cost(float(seconds), int(peak) * (1 if sys.platform == "darwin" else 1024) / 1e6, "\n".join(lines))


def certify(*words: object, check: bool = True) -> Cost:
    return python("-m", "certify", *words, check=check)
