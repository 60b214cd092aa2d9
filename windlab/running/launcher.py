"""The default launcher: in this process at first, and on every core once that pays."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Sequence
from multiprocessing.connection import wait
from typing import TYPE_CHECKING, Any

import psutil

from windlab.errors import WindlabError
from windlab.memory import collect_rarely
from windlab.signals import ENDING_SIGNALS

if TYPE_CHECKING:
    from windlab.running.worker import Worker

# Starting a worker takes a second, so it pays only with more work than this left.
_WORTH_WORKERS_SECONDS = 1.0
_MANY_RUNS = 200
_SPAWN = multiprocessing.get_context("spawn")
_IDLE = -1


def out_of_time(limit: float) -> str:
    return f"It took longer than time_limit, {limit:g} s."


def run_locally(
    worker: "Worker",
    runs: Sequence[int],
    most_workers: int | None,
    while_waiting: Callable[[], None],
) -> None:
    """`while_waiting` is called after each run made here, and often while others make them."""
    workers = min(most_workers or usable_cores(), len(runs))
    many = len(runs) >= _MANY_RUNS
    done, spent = 0, 0.0
    while done < len(runs) and not worker.launch.guarded:
        left = len(runs) - done
        slow = done > 1 and spent > 0.3 and spent / done * left > _WORTH_WORKERS_SECONDS
        if workers > 1 and left > 1 and (most_workers or many or slow):
            break
        started = time.perf_counter()
        worker.run(runs[done])
        done, spent = done + 1, spent + time.perf_counter() - started
        while_waiting()
    if done < len(runs):
        _in_processes(worker, runs[done:], workers, while_waiting)


class _Queue:
    """Deals the runs out to any number of processes."""

    def __init__(self, runs: Sequence[int]) -> None:
        self._runs, self._dealt = runs, _SPAWN.Value("q", 0)

    @property
    def empty(self) -> bool:
        return bool(self._dealt.get_obj().value >= len(self._runs))

    def take(self) -> int:
        # A child that is ended when nothing is left must not be holding the lock.
        if self.empty:
            return _IDLE
        with self._dealt.get_lock():
            if self.empty:
                return _IDLE
            self._dealt.value += 1
            return self._runs[int(self._dealt.value) - 1]


class _Child:
    """A process that takes runs in turn, and shows which one it has and since when."""

    def __init__(self, worker: "Worker", queue: _Queue, first: int = _IDLE) -> None:
        self.state = _SPAWN.RawArray("d", [_IDLE, 0])
        self.process = _SPAWN.Process(target=_work, args=(worker, queue, first, self.state))
        self.process.start()

    @property
    def ready(self) -> bool:
        return bool(self.state[1])

    def end(self) -> None:
        self.process.kill()
        self.process.join()


def _in_processes(
    worker: "Worker",
    runs: Sequence[int],
    count: int,
    while_waiting: Callable[[], None],
) -> None:
    """This process is one of them, unless its runs need guarding."""
    queue, limit = _Queue(runs), worker.launch.time_limit
    children: list[_Child] = []
    try:
        helping = not worker.launch.guarded
        children += (_Child(worker, queue) for _ in range(min(count, len(runs)) - helping))
        while helping and (index := queue.take()) != _IDLE:
            worker.run(index)
            while_waiting()
        for child in [child for child in children if helping and not child.ready]:
            child.end()
            children.remove(child)
        while children:
            wait([child.process.sentinel for child in children], 0.05)
            while_waiting()
            for child in list(children):
                watched, started = child.state[:]
                late = watched != _IDLE and limit and time.time() - started > limit
                if late:
                    child.end()
                if child.process.is_alive():
                    continue
                children.remove(child)
                lost, again = int(child.state[0]), _IDLE
                if late and lost != watched:  # it had just moved on to an innocent run
                    again = lost
                elif lost != _IDLE:
                    died = "The process that ran it died: it crashed or ran out of memory."
                    worker.record_failure(lost, out_of_time(limit) if late and limit else died)
                elif child.process.exitcode and not child.ready:
                    raise WindlabError("A worker could not start. Check that the plugins load.")
                if again != _IDLE or not queue.empty:
                    children.append(_Child(worker, queue, again))
    finally:
        for child in children:
            child.end()


def _work(worker: "Worker", queue: _Queue, index: int, state: Any) -> None:
    # A stop or a preemption is the parent's to handle: dying of it would look like a crash.
    for number in ENDING_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if hasattr(os, "nice") and len(worker.launch.runs) >= _MANY_RUNS:
        # Logging is serial, so it must not wait for a core.
        os.nice(5)
    collect_rarely()
    worker.prepare()
    state[1] = time.time()
    while True:
        if index == _IDLE and (index := queue.take()) == _IDLE:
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
