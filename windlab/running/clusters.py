"""Hydra's other launchers, such as joblib and submitit. Each job is a slice of the plan."""

import copy
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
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

# How many jobs a launcher is given, unless `workers` says otherwise.
_MOST_JOBS = 32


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
    with _in_background(while_waiting):
        try:
            for job in launcher.launch([[f"+runs=[{a},{b}]"] for a, b in pairwise(ends)], 0):
                _ = job.return_value
        except Exception as error:
            return describe(error)[:500]
    return None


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
