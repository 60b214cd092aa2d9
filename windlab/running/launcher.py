"""The default launcher: in this process at first, and on every core once that pays."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from multiprocessing.connection import wait
from typing import TYPE_CHECKING, Any

import psutil

from windlab.errors import WindlabError

if TYPE_CHECKING:
    from windlab.running.worker import Worker

# Starting workers takes a second or two, so they pay only with more work than this left.
_WORTH_WORKERS_SECONDS = 4.0
_SURELY_WORTH_WORKERS_RUNS = 200
_SPAWN = multiprocessing.get_context("spawn")
_IDLE = -1


def out_of_time(limit: float) -> str:
    return f"It took longer than time_limit, {limit:g} s."


def run_locally(
    worker: "Worker", runs: range, most_workers: int | None, while_waiting: Callable[[], None]
) -> None:
    """`while_waiting` is called after each run made here, and often while others make them."""
    workers = min(most_workers or usable_cores(), len(runs))
    surely = bool(most_workers) or len(runs) >= _SURELY_WORTH_WORKERS_RUNS
    done, spent = 0, 0.0
    while done < len(runs) and not worker.launch.guarded:
        left = len(runs) - done
        slow = done > 1 and spent > 0.5 and spent / done * left > _WORTH_WORKERS_SECONDS
        if workers > 1 and left > 1 and (surely or slow):
            break
        started = time.perf_counter()
        worker.run(runs[done])
        done, spent = done + 1, spent + time.perf_counter() - started
        while_waiting()
    if done < len(runs):
        _in_processes(worker, runs[done:], workers, while_waiting)


class _Child:
    """A process that takes runs in turn, and shows which one it has and since when."""

    def __init__(self, worker: "Worker", following: Any, stop: int, first: int = _IDLE) -> None:
        self.state = _SPAWN.RawArray("d", [_IDLE, 0])
        self.process = _SPAWN.Process(
            target=_work, args=(worker, following, stop, first, self.state)
        )
        self.process.start()


def _in_processes(
    worker: "Worker", runs: range, count: int, while_waiting: Callable[[], None]
) -> None:
    following, limit = _SPAWN.Value("q", runs.start), worker.launch.time_limit
    children: list[_Child] = []
    try:
        children += (_Child(worker, following, runs.stop) for _ in range(min(count, len(runs))))
        while children:
            wait([child.process.sentinel for child in children], 0.05)
            while_waiting()
            for child in list(children):
                watched, started = child.state[:]
                late = watched != _IDLE and limit and time.time() - started > limit
                if late:
                    child.process.kill()
                    child.process.join()
                if child.process.is_alive():
                    continue
                children.remove(child)
                lost, again = int(child.state[0]), _IDLE
                if late and lost != watched:  # it had just moved on to an innocent run
                    again = lost
                elif lost != _IDLE:
                    died = "The process that ran it died: it crashed or ran out of memory."
                    worker.record_failure(lost, out_of_time(limit) if late and limit else died)
                elif child.process.exitcode and not started:
                    raise WindlabError("A worker could not start. Check that the plugins load.")
                if again != _IDLE or following.value < runs.stop:
                    children.append(_Child(worker, following, runs.stop, again))
    finally:
        for child in children:
            child.process.kill()
            child.process.join()


def _work(worker: "Worker", following: Any, stop: int, index: int, state: Any) -> None:
    # Ctrl-C is the parent's to handle, and a worker must not outlive a parent that was killed.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    worker.prepare()
    while True:
        if index == _IDLE:
            with following.get_lock():
                index, following.value = following.value, following.value + 1
        if index >= stop:
            return
        state[1] = time.time()
        state[0] = index
        worker.run(index)
        state[0] = index = _IDLE


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def usable_cores() -> int:
    process = psutil.Process()
    return len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else os.cpu_count() or 1
