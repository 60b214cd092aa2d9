"""The default Hydra launcher: in this process at first, and on every core once that pays."""

import json
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager

import psutil
from hydra.core.utils import JobReturn, JobStatus
from hydra.plugins.launcher import Launcher
from hydra.types import HydraContext, TaskFunction
from omegaconf import DictConfig, OmegaConf

from windlab.errors import WindlabError

# Starting workers takes a second or two, so they pay only with more work than this left.
_WORTH_WORKERS_SECONDS = 4.0
_SURELY_WORTH_WORKERS_JOBS = 200


class LocalLauncher(Launcher):
    """Runs jobs whose overrides are `+key=JSON`, without composing a config for each."""

    def __init__(
        self,
        workers: int | None,
        while_waiting: Callable[[], bool],
        on_crash: Callable[[DictConfig, BaseException], None],
    ) -> None:
        """`while_waiting` does a little of the caller's own work, and says if more is left."""
        self._workers, self._while_waiting, self._on_crash = workers, while_waiting, on_crash

    def setup(
        self, *, hydra_context: HydraContext, task_function: TaskFunction, config: DictConfig
    ) -> None:
        self._task = task_function

    def launch(
        self, job_overrides: Sequence[Sequence[str]], initial_job_idx: int
    ) -> list[JobReturn]:
        jobs = list(job_overrides)
        workers = min(self._workers or usable_cores(), len(jobs))
        done, spent = 0, 0.0
        while done < len(jobs) and not self._worth_workers(workers, done, len(jobs), spent):
            started = time.perf_counter()
            _run(self._task, jobs[done])
            done, spent = done + 1, spent + time.perf_counter() - started
            self._while_waiting()
        left = jobs[done:]
        while left := self._in_pool(left, workers):
            # A worker died. Whichever job killed it was among the first that did not finish.
            suspects, left = left[: 2 * workers + 1], left[2 * workers + 1 :]
            while suspects := self._in_pool(suspects, 1):
                crash = WindlabError(
                    "The process that ran it died: it crashed or ran out of memory."
                )
                self._on_crash(_config(suspects.pop(0)), crash)
        return [JobReturn(overrides, status=JobStatus.COMPLETED) for overrides in jobs]

    def _worth_workers(self, workers: int, done: int, total: int, spent: float) -> bool:
        if workers < 2 or total - done < 2:
            return False
        if self._workers or total >= _SURELY_WORTH_WORKERS_JOBS:
            return True
        return done > 1 and spent > 0.5 and spent / done * (total - done) > _WORTH_WORKERS_SECONDS

    def _in_pool(self, jobs: list[Sequence[str]], workers: int) -> list[Sequence[str]]:
        """Returns the jobs that were lost because a worker died."""
        if not jobs:
            return []
        with _pool(workers) as pool:
            futures = []
            try:
                for job in jobs:
                    futures.append(pool.submit(_run, self._task, job))
            except BrokenProcessPool:
                pass
            for future in futures:
                while not future.done():
                    if not self._while_waiting():
                        wait([future], 0.2, FIRST_COMPLETED)
        lost = []
        for job, future in zip(jobs, futures, strict=False):
            if isinstance(future.exception(), BrokenProcessPool):
                lost.append(job)
            else:
                future.result()
        return lost + jobs[len(futures) :]


def usable_cores() -> int:
    process = psutil.Process()
    return len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else os.cpu_count() or 1


def _config(overrides: Sequence[str]) -> DictConfig:
    pairs = (override.lstrip("+").split("=", 1) for override in overrides)
    return OmegaConf.create({key: json.loads(value) for key, value in pairs})


def _run(task: TaskFunction, overrides: Sequence[str]) -> None:
    task(_config(overrides))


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
