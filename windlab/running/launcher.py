"""The default launcher: in this process at first, and on every core once that pays."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress

import psutil

from windlab.running.worker import Worker

# Starting workers takes a second or two, so they pay only with more work than this left.
_WORTH_WORKERS_SECONDS = 4.0
_SURELY_WORTH_WORKERS_RUNS = 200


def run_locally(
    worker: Worker, total: int, most_workers: int | None, while_waiting: Callable[[], bool]
) -> None:
    """`while_waiting` does a little of the caller's own work, and says if more is left."""
    workers = min(most_workers or usable_cores(), total)
    surely = bool(most_workers) or total >= _SURELY_WORTH_WORKERS_RUNS
    done, spent = 0, 0.0
    while done < total:
        slow = done > 1 and spent > 0.5 and spent / done * (total - done) > _WORTH_WORKERS_SECONDS
        if workers > 1 and total - done > 1 and (surely or slow):
            break
        started = time.perf_counter()
        worker.run(done, done + 1)
        done, spent = done + 1, spent + time.perf_counter() - started
        while_waiting()
    left = list(range(done, total))
    while left := _in_pool(worker, left, workers, while_waiting):
        # A worker died. Whichever run killed it was among the first that did not finish.
        suspects, left = left[: 2 * workers + 1], left[2 * workers + 1 :]
        while suspects := _in_pool(worker, suspects, 1, while_waiting):
            worker.record_death(suspects.pop(0))


def _in_pool(
    worker: Worker, runs: list[int], workers: int, while_waiting: Callable[[], bool]
) -> list[int]:
    """Returns the runs that were lost because a worker died."""
    if not runs:
        return []
    with _pool(workers) as pool:
        futures = []
        with suppress(BrokenProcessPool):
            for index in runs:
                futures.append(pool.submit(worker.run, index, index + 1))
        for future in futures:
            while not future.done():
                if not while_waiting():
                    wait([future], 0.2, FIRST_COMPLETED)
    lost = []
    for index, future in zip(runs, futures, strict=False):
        if isinstance(future.exception(), BrokenProcessPool):
            lost.append(index)
        else:
            future.result()
    return lost + runs[len(futures) :]


def usable_cores() -> int:
    process = psutil.Process()
    return len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else os.cpu_count() or 1


@contextmanager
def _pool(workers: int) -> Iterator[ProcessPoolExecutor]:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker)
    try:
        yield pool
    except BaseException:
        for process in set(multiprocessing.active_children()) - others:
            process.kill()
        raise
    finally:
        pool.shutdown()


def _start_worker() -> None:
    """Ctrl-C is the parent's to handle, and a worker must not outlive a parent that was killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=exit_with_parent, daemon=True).start()
