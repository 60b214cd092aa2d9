"""Makes runs and journals them, in this process or any other."""

import multiprocessing
import time
import uuid
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from hydra.core.utils import JobReturn, JobStatus
from omegaconf import DictConfig
from threadpoolctl import ThreadpoolController

from windlab import documents
from windlab.errors import WindlabError
from windlab.fitting.assessment import Yardsticks, attempt
from windlab.fitting.run import Run
from windlab.registry import extended
from windlab.running import habits
from windlab.running.journal import Journal, stored_keys
from windlab.running.launcher import out_of_time, run_locally
from windlab.running.plan import Launch, PlannedRun
from windlab.signals import handlers_heard


@dataclass(frozen=True)
class Worker:
    output_dir: Path
    token: str = field(default_factory=lambda: uuid.uuid4().hex)

    def __call__(self, config: DictConfig) -> None:
        """Another launcher's job is a slice of the plan, because a fit costs less than a job."""
        # joblib's workers set a start method that only joblib knows, and children would inherit it.
        multiprocessing.set_start_method("spawn", force=True)
        # A job that was requeued goes on where it was.
        done, runs = stored_keys(str(self.output_dir)), self.launch.runs
        left = [index for index in range(*config.runs) if runs[index].key not in done]
        with handlers_heard():
            run_locally(self, left, 1, lambda: None)

    @property
    def launch(self) -> Launch:
        return _state(self).launch

    def prepare(self) -> None:
        """Loads the plan and the plugins, which is no part of any run's time."""
        with extended(self.launch.extensions, self.token):
            _threads()

    def run(self, index: int) -> None:
        state, planned = _state(self), self.launch.runs[index]
        config = self._config_for_callbacks(planned, index) if state.callbacks.listeners else None
        if config is not None:
            state.callbacks.notify("on_job_start", config, task_function=self)
        # One thread keeps results identical everywhere, and leaves the cores to other workers.
        with extended(self.launch.extensions, self.token), _threads().limit(limits=1):
            started, task = time.time(), planned.task()
            run = attempt(task, state.yardsticks, planned.problem_key(task.optimizer.wide))
        if (limit := self.launch.time_limit) and time.time() - started > limit:
            run = Run(task, "failed", out_of_time(limit))
        state.journal.append(planned, run, started)
        if config is not None:
            failed = run.status == "failed"
            ended = JobReturn(
                cfg=config, status=JobStatus.FAILED if failed else JobStatus.COMPLETED
            )
            ended.return_value = WindlabError(run.reason) if failed else documents.run_alone(run)
            state.callbacks.notify("on_job_end", config, job_return=ended)

    def _config_for_callbacks(self, planned: PlannedRun, index: int) -> DictConfig:
        config = habits.with_hydra(planned.config, self.launch.hydra)
        config.hydra.runtime.choices = planned.choices
        config.hydra.job.num, config.hydra.job.id = index, str(index)
        return config

    def record_failure(self, index: int, reason: str) -> None:
        planned = self.launch.runs[index]
        with extended(self.launch.extensions, self.token):
            run = Run(planned.task(), "failed", reason)
        _state(self).journal.append(planned, run, time.time())


@dataclass(frozen=True)
class _State:
    journal: Journal
    launch: Launch
    callbacks: habits.Callbacks
    yardsticks: Yardsticks


@lru_cache(maxsize=1)
def _state(worker: Worker) -> _State:
    journal = Journal(worker.output_dir)
    launch = journal.load_plan()
    return _State(journal, launch, habits.Callbacks(launch.runs[0].config, launch.hydra), {})


@cache
def _threads() -> Any:
    return ThreadpoolController()
