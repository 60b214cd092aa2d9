"""The Hydra sweeper that every invocation goes through, single fit or sweep."""

import shlex
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from hydra.core.plugins import Plugins
from hydra.plugins.sweeper import Sweeper
from hydra.types import HydraContext, TaskFunction
from omegaconf import DictConfig

from windlab.errors import check_choice, check_number, describe
from windlab.experiments import run_data
from windlab.experiments.collector import Collector
from windlab.experiments.composer import Composer, RunConfig, config_errors
from windlab.experiments.expansion import expand
from windlab.experiments.journal import Journal, open_journal
from windlab.experiments.launcher import LocalLauncher
from windlab.experiments.overrides import as_override
from windlab.experiments.plan import PlannedRun, Planner
from windlab.experiments.publishing import publish
from windlab.experiments.schema import LOCAL_LAUNCHER, SWEEP_KEYS, SweepOptions, TrackingOptions
from windlab.experiments.signals import Stopped
from windlab.experiments.store import without_password
from windlab.experiments.tracker import Tracker
from windlab.experiments.worker import Worker
from windlab.reporting import terminal
from windlab.reporting.results import Results

# How many jobs a cluster's launcher is given, unless `workers` says otherwise.
_MOST_JOBS = 32
_PLOT_CHOICES = ("auto", "all", "best", "none")


@dataclass(frozen=True)
class Invocation:
    """The command line, apart from its overrides."""

    argv: list[str]
    sweeping: bool
    study: str | None

    def command(self, *extra: str) -> str:
        """The command again, without its output folder."""
        kept = [a for a in self.argv if not a.startswith(("output_dir=", "resume="))]
        # A password in tracking.uri must not end up in a report.
        return shlex.join(["windlab", *map(without_password, kept), *extra])


class WindlabSweeper(Sweeper):
    def __init__(self, composer: Composer, invocation: Invocation) -> None:
        self._composer, self._invocation = composer, invocation

    def setup(
        self, *, hydra_context: HydraContext, task_function: TaskFunction | None, config: DictConfig
    ) -> None:
        self._context, self._master = hydra_context, config

    def sweep(self, arguments: list[str]) -> int:
        """Returns the exit status."""
        configs = expand(self._composer, arguments, self._invocation.sweeping)
        options = _sweep_options(configs[0])
        planner = Planner()
        plan = planner.plan(configs)
        with open_journal(options.output_dir, plan, options.resume) as journal:
            terminal.print_sites([planned.group.site for planned in plan])
            return self._run(plan, journal, options, planner.notes)

    def _run(
        self, plan: list[PlannedRun], journal: Journal, options: SweepOptions, notes: list[str]
    ) -> int:
        invocation = self._invocation
        names = ", ".join(dict.fromkeys(planned.group.site.name for planned in plan))
        title = f"{invocation.study or 'sweep'} of {len(plan)} runs @ {names}"[:240]
        resume = invocation.command(f"output_dir={journal.output_dir}", "resume=true")
        tracker = Tracker(options.tracking, journal.sweep_id, title, plan, terminal.warn)
        stop, fault = None, None
        with terminal.progress(len(plan)) as advance:
            collector = Collector(plan, journal, tracker, advance)
            collector.read_journal()
            try:
                todo = [planned for planned in plan if planned.key not in collector.runs]
                fault = self._launch(todo, journal, options, collector) if todo else None
                while collector.poll():
                    pass
            except Stopped as signal:
                stop, deadline = signal, time.monotonic() + 2
                collector.read_journal()
                while tracker.opened and collector.poll() and time.monotonic() < deadline:
                    pass
        missing = len(plan) - len(collector.runs)
        results = Results(
            invocation.command(),
            invocation.study,
            collector.groups(),
            notes,
            missing,
            run_data.versions(),
        )
        if results.groups:
            publish(
                results, journal.output_dir, tracker, options.tracking.plots, quickly=bool(stop)
            )
            terminal.print_results(results)
            terminal.print_places(journal.output_dir, tracker.how_to_open())
        failed = any(run["status"] == "failed" for run in results.runs)
        if tracker.opened:
            tracker.close(
                "KILLED" if stop else "FAILED" if missing else "FINISHED", results.command
            )
        if tracker.broken:
            terminal.warn(f"These results are not in MLflow. To log them later: {resume}")
        if stop or missing:
            cause = (
                "Stopped" if stop else f"The launcher lost runs ({fault or 'it gave no reason'})"
            )
            kept = f"{len(collector.runs)} of {len(plan)} runs are kept"
            terminal.warn(f"{cause}: {kept}. To continue: {resume}")
        return stop.exit_status if stop else int(failed or missing > 0)

    def _launch(
        self, todo: list[PlannedRun], journal: Journal, options: SweepOptions, collector: Collector
    ) -> str | None:
        """Runs the runs. Returns the launcher's complaint, if it had one."""
        journal.save_plan(todo)
        worker = Worker(journal.output_dir.absolute())
        if self._master.hydra.launcher._target_ == LOCAL_LAUNCHER:
            local = LocalLauncher(options.workers, collector.poll, worker.record_failure)
            local.setup(hydra_context=self._context, task_function=worker, config=self._master)
            local.launch(_jobs(len(todo), len(todo)), 0)
            return None
        scratch = str(Path(worker.output_dir, "hydra")).replace("${", r"\${")
        self._master.hydra.sweep.dir = scratch
        self._master.hydra.overrides.hydra.append(as_override("hydra.sweep.dir", scratch))
        with config_errors("The launcher"):
            launcher = Plugins.instance().instantiate_launcher(self._context, worker, self._master)
        with _in_background(collector.poll):
            try:
                for job in launcher.launch(_jobs(len(todo), options.workers or _MOST_JOBS), 0):
                    _ = job.return_value
            except Exception as error:
                return describe(error)[:500]
        return None


def _jobs(runs: int, most: int) -> list[list[str]]:
    count = min(runs, most)
    return [[f"+runs=[{job * runs // count},{(job + 1) * runs // count}]"] for job in range(count)]


@contextmanager
def _in_background(poll: Callable[[], bool]) -> Iterator[None]:
    """Other launchers block until their last job ends, and runs should be logged before that."""
    ended = threading.Event()

    def follow() -> None:
        while not ended.wait(0 if poll() else 0.5):
            pass

    thread = threading.Thread(target=follow)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()


def _sweep_options(config: RunConfig) -> SweepOptions:
    options = SweepOptions(**{key: config[key] for key in SWEEP_KEYS})
    options.tracking = TrackingOptions(**config["tracking"])
    check_choice("tracking.plots", options.tracking.plots, _PLOT_CHOICES)
    if options.workers is not None:
        check_number("workers", options.workers, 1, 10_000, whole=True)
    return options
