"""From configs to results: the way that every command takes, single fit or sweep."""

import shlex
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from hydra.core.plugins import Plugins
from hydra.types import HydraContext
from omegaconf import DictConfig

from windlab.comparing.results import Results
from windlab.config.composer import RunConfig, config_errors
from windlab.config.overrides import as_override
from windlab.config.schema import LOCAL_LAUNCHER, SWEEP_KEYS, SweepOptions, TrackingOptions
from windlab.errors import check_choice, check_number, describe
from windlab.reporting import terminal
from windlab.running.collector import Collector
from windlab.running.journal import Journal, open_journal, stored_keys
from windlab.running.launcher import run_locally
from windlab.running.plan import PlannedRun, make_plan
from windlab.running.publishing import publish
from windlab.running.worker import Worker
from windlab.signals import Stopped
from windlab.tracking import run_data
from windlab.tracking.store import without_password
from windlab.tracking.tracker import Tracker

# How many jobs a cluster's launcher is given, unless `workers` says otherwise.
_MOST_JOBS = 32
_PLOT_CHOICES = ("auto", "all", "best", "none")


@dataclass(frozen=True)
class Sweep:
    argv: list[str]
    study: str | None
    context: HydraContext
    #: Holds the launcher's settings.
    master: DictConfig

    def command(self, *extra: str) -> str:
        """The command again, without its output folder."""
        kept = [a for a in self.argv if not a.startswith(("output_dir=", "resume="))]
        # A password in tracking.uri must not end up in a report.
        return shlex.join(["windlab", *map(without_password, kept), *extra])

    def run(self, configs: list[RunConfig]) -> int:
        """Returns the exit status."""
        options = _sweep_options(configs[0])
        stored = stored_keys(options.output_dir if options.resume else None)
        plan, notes = make_plan(configs, stored)
        with open_journal(options.output_dir, plan, options.resume) as journal:
            terminal.print_sites([planned.group.site for planned in plan])
            return self._run(plan, journal, options, notes)

    def _run(
        self, plan: list[PlannedRun], journal: Journal, options: SweepOptions, notes: list[str]
    ) -> int:
        names = ", ".join(dict.fromkeys(planned.group.site.name for planned in plan))
        title = f"{self.study or 'sweep'} of {len(plan)} runs @ {names}"[:240]
        resume = self.command(f"output_dir={journal.output_dir}", "resume=true")
        tasks = [planned.task() for planned in plan]
        tracker = Tracker(options.tracking, journal.sweep_id, title, tasks, terminal.warn)
        stop, fault = None, None
        with terminal.progress(len(plan)) as advance:
            collector = Collector(tasks, journal, tracker, advance)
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
        found = collector.groups(plan), notes, missing, run_data.versions(), tracker.run_ids
        results = Results(self.command(), self.study, *found)
        if results.groups:
            publish(results, journal.output_dir, tracker, quickly=bool(stop))
            terminal.print_results(results)
            terminal.print_places(journal.output_dir, tracker.how_to_open())
        failed = any(run.status == "failed" for run in results.runs)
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
        if self.master.hydra.launcher._target_ == LOCAL_LAUNCHER:
            run_locally(worker, len(todo), options.workers, collector.poll)
            return None
        scratch = str(Path(worker.output_dir, "hydra")).replace("${", r"\${")
        self.master.hydra.sweep.dir = scratch
        self.master.hydra.overrides.hydra.append(as_override("hydra.sweep.dir", scratch))
        with config_errors("The launcher"):
            launcher = Plugins.instance().instantiate_launcher(self.context, worker, self.master)
        count = min(len(todo), options.workers or _MOST_JOBS)
        ends = [job * len(todo) // count for job in range(count + 1)]
        with _in_background(collector.poll):
            try:
                for job in launcher.launch([[f"+runs=[{a},{b}]"] for a, b in pairwise(ends)], 0):
                    _ = job.return_value
            except Exception as error:
                return describe(error)[:500]
        return None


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
