"""The task function that a Hydra launcher calls, in this process or any other."""

import time
import uuid
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from omegaconf import DictConfig
from threadpoolctl import ThreadpoolController

from windlab.errors import describe
from windlab.experiments.journal import Journal
from windlab.experiments.plan import PlannedRun
from windlab.fitting.outcome import Yardsticks, attempt, blank_run


@dataclass(frozen=True)
class Worker:
    """A job is a slice of the plan, `+runs=[start,stop]`, because a fit costs less than a job."""

    output_dir: Path
    launch: str = field(default_factory=lambda: uuid.uuid4().hex)

    def __call__(self, config: DictConfig) -> None:
        start, stop = config.runs
        journal, plan, yardsticks = _state(self)
        # One thread keeps results identical everywhere, and leaves the cores to other workers.
        with _threads().limit(limits=1):
            for planned in plan[start:stop]:
                started, task = time.time(), planned.task()
                run = attempt(task, yardsticks, planned.problem_key(task.optimizer.wide))
                journal.append(planned, run, started)

    def record_failure(self, config: DictConfig, error: BaseException) -> None:
        """For a job of one run, whose process died."""
        journal, plan, _ = _state(self)
        planned = plan[config.runs[0]]
        journal.append(
            planned, blank_run(planned.task()) | {"reason": describe(error)}, time.time()
        )


@lru_cache(maxsize=1)
def _state(worker: Worker) -> tuple[Journal, list[PlannedRun], Yardsticks]:
    journal = Journal(worker.output_dir)
    return journal, journal.load_plan(), {}


@cache
def _threads() -> Any:
    return ThreadpoolController()
