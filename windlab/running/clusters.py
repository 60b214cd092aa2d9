"""Hydra's other launchers, such as joblib and submitit. Each job is a slice of the plan."""

import copy
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from itertools import pairwise
from typing import Any

from hydra.core.config_loader import ConfigLoader
from hydra.core.hydra_config import HydraConfig
from hydra.core.plugins import Plugins
from hydra.types import HydraContext
from omegaconf import DictConfig

from windlab.config.composer import config_errors
from windlab.config.overrides import as_override, escaped
from windlab.errors import describe
from windlab.running.habits import Callbacks
from windlab.running.worker import Worker
from windlab.signals import uninterrupted

# How many jobs a launcher is given, unless `workers` says otherwise.
_MOST_JOBS = 32
_SECONDS_TO_CANCEL = 5


def run_as_jobs(
    worker: Worker,
    runs: int,
    jobs: int | None,
    master: DictConfig,
    loader: ConfigLoader,
    while_waiting: Callable[[], None],
) -> str | None:
    """Returns the launcher's complaint, if it had one."""
    master, scratch = copy.deepcopy(master), escaped(str(worker.output_dir / "hydra"))
    master.hydra.sweep.dir = scratch
    master.hydra.overrides.hydra += [
        as_override("hydra.sweep.dir", scratch),
        "hydra.output_subdir=null",
    ]
    HydraConfig.instance().set_config(copy.deepcopy(master))
    silent: Any = Callbacks({}, {})
    with config_errors("The launcher"):
        context = HydraContext(loader, silent)
        launcher = Plugins.instance().instantiate_launcher(context, worker, master)
    count = min(runs, jobs or _MOST_JOBS)
    ends = [job * runs // count for job in range(count + 1)]
    with _in_background(while_waiting), _submitted_jobs() as submitted:
        try:
            for job in launcher.launch([[f"+runs=[{a},{b}]"] for a, b in pairwise(ends)], 0):
                _ = job.return_value
        except Exception as error:
            # The launcher gives up at the first job that is lost, while the others still run.
            for own in submitted:
                own.wait()
            return (
                f"the jobs' logs are in {worker.output_dir / 'hydra'}"
                if submitted
                else describe(error)[:500]
            )
    return None


@contextmanager
def _submitted_jobs() -> Iterator[list[Any]]:
    """submitit's jobs, which its Hydra launcher keeps to itself. A stop cancels them."""
    jobs: list[Any] = []
    if not find_spec("submitit"):
        yield jobs
        return
    from submitit import Executor

    original: Any = Executor.map_array

    def recorded(*arguments: Any) -> list[Any]:
        with uninterrupted():
            jobs.extend(original(*arguments))
        return jobs

    Executor.map_array = recorded
    try:
        yield jobs
    except BaseException:
        with uninterrupted():
            _cancel(jobs)
        raise
    finally:
        Executor.map_array = original


def _cancel(jobs: list[Any]) -> None:
    for job in jobs:
        job.cancel(check=False)
    deadline = time.monotonic() + _SECONDS_TO_CANCEL
    while time.monotonic() < deadline and not all(job.done() for job in jobs):
        time.sleep(0.05)


@contextmanager
def _in_background(poll: Callable[[], None]) -> Iterator[None]:
    """A launcher blocks until its last job ends, and runs should be logged before that."""
    ended = threading.Event()

    def follow() -> None:
        while not ended.wait(0.5):
            poll()

    thread = threading.Thread(target=follow)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
