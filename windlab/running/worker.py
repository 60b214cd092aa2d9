"""The task function that a Hydra launcher calls, in this process or any other."""

import time
import uuid
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from omegaconf import DictConfig
from threadpoolctl import ThreadpoolController

from windlab.fitting.assessment import Yardsticks, attempt
from windlab.fitting.run import Run
from windlab.running.journal import Journal
from windlab.running.plan import PlannedRun


@dataclass(frozen=True)
class Worker:
    """A job is a slice of the plan, `+runs=[start,stop]`, because a fit costs less than a job."""

    output_dir: Path
    launch: str = field(default_factory=lambda: uuid.uuid4().hex)

    def __call__(self, config: DictConfig) -> None:
        self.run(*config.runs)

    def run(self, start: int, stop: int) -> None:
        journal, plan, yardsticks = _state(self)
        # One thread keeps results identical everywhere, and leaves the cores to other workers.
        with _threads().limit(limits=1):
            for planned in plan[start:stop]:
                started, task = time.time(), planned.task()
                run = attempt(task, yardsticks, planned.problem_key(task.optimizer.wide))
                journal.append(planned, run, started)

    def record_death(self, index: int) -> None:
        journal, plan, _ = _state(self)
        reason = "The process that ran it died: it crashed or ran out of memory."
        journal.append(plan[index], Run(plan[index].task(), "failed", reason), time.time())


@lru_cache(maxsize=1)
def _state(worker: Worker) -> tuple[Journal, list[PlannedRun], Yardsticks]:
    journal = Journal(worker.output_dir)
    return journal, journal.load_plan(), {}


@cache
def _threads() -> Any:
    return ThreadpoolController()
