"""Prove the identities for every n, then check the paper's Appendix A for r up to 200."""

import argparse
import sys

from proofs.identities import all_identities
from proofs.minimisation import minimisers
from proofs.reduction import reduces_to_zero

LARGEST_R = 200


def main(arguments: list[str] | None = None) -> int:
    argparse.ArgumentParser(prog="python -m proofs.symbolic", description=__doc__).parse_args(arguments)
    failed = False
    for name, (left, right) in all_identities().items():
        holds = reduces_to_zero(left - right)
        print(f"{'proved' if holds else 'FAILED':14}{name}")
        failed |= not holds
    wrong = [r for r in range(2, LARGEST_R + 1) if (r // 2, 1) not in minimisers(r)]
    if wrong:
        print(f"{'FAILED':14}Appendix A, at r = {wrong[0]}")
    else:
        print(f"{'finite check':14}Appendix A, for 2 <= r <= {LARGEST_R} only")
    return 1 if failed or wrong else 0


if __name__ == "__main__":
    sys.exit(main())
