"""Running one job for each of many items on all cores."""

import argparse
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Sequence
from typing import TypeVar

from ..checker.errors import Refused

Item = TypeVar("Item")
Result = TypeVar("Result")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def positive(text: str) -> int:
    """An argparse type."""
    if not (text.isascii() and text.isdigit() and int(text) > 0):
        raise argparse.ArgumentTypeError(f"must be a positive integer, not {text!r}")
    return int(text)


def seconds(text: str) -> float:
    """An argparse type."""
    if not 0 < float(text) <= 1e9:
        raise argparse.ArgumentTypeError(f"must be a positive number of seconds up to 1e9, not {text!r}")
    return float(text)


def add_jobs_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-j", "--jobs", type=positive, default=cores(), help="cores to use (default: all)")


def _prepare_worker() -> None:
    """Ctrl-C is the parent's business, and no worker outlives the parent."""
    import multiprocessing

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()


def in_order(
    job: Callable[[Item], Result], items: Sequence[Item], jobs: int
) -> Generator[Result, None, None]:
    """Like `map`, in up to `jobs` processes. Closing the iterator stops them at once."""
    jobs = min(jobs, len(items))
    if jobs <= 1:
        yield from map(job, items)
        return
    import multiprocessing
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    waiting: deque[Future[Result]] = deque()
    with ProcessPoolExecutor(jobs, initializer=_prepare_worker) as pool:
        try:
            for item in items:
                waiting.append(pool.submit(job, item))
                if len(waiting) > 16 * jobs:
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()
        except BaseException as error:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            if isinstance(error, BrokenExecutor):
                raise Refused("a worker process died, perhaps for lack of memory; try --jobs 1") from None
            raise
