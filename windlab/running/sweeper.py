"""From configs to results: the way that every command takes, single fit or sweep."""

import copy
import shlex
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise, starmap
from typing import Any

from hydra.core.hydra_config import HydraConfig
from hydra.core.plugins import Plugins
from hydra.types import HydraContext

from windlab.comparing.results import Results
from windlab.config.composer import Composer, RunConfig, config_errors
from windlab.config.expansion import Expansion
from windlab.config.overrides import as_override, escaped
from windlab.config.saving import without_password
from windlab.config.schema import (
    COMPONENT_GROUPS,
    LOCAL_LAUNCHER,
    SWEEP_KEYS,
    SweepOptions,
    TrackingOptions,
)
from windlab.errors import check_choice, check_number, describe
from windlab.registry import registry
from windlab.reporting import terminal
from windlab.running import habits
from windlab.running.collector import Collector
from windlab.running.journal import Journal, open_journal, stored_keys
from windlab.running.launcher import run_locally
from windlab.running.plan import Launch, PlannedRun, make_plan
from windlab.running.publishing import publish
from windlab.running.worker import Worker
from windlab.signals import Stopped
from windlab.tracking import run_data
from windlab.tracking.tracker import Tracker

# How many jobs a cluster's launcher is given, unless `workers` says otherwise.
_MOST_JOBS = 32
_PLOT_CHOICES = ("auto", "all", "best", "none")


class Sweep:
    def __init__(
        self,
        argv: list[str],
        overrides: list[str],
        composer: Composer,
        found: Expansion,
        multirun: bool,
    ) -> None:
        self._argv, self._overrides, self._composer, self._found = argv, overrides, composer, found
        self._master = composer.master(found.jobs[0])
        self._hydra = habits.hydra_section(self._master, overrides)
        self._study = ", ".join(found.overlays) or None
        self._sweeping = multirun or len(found.configs) > 1 or self._hydra["mode"] == "MULTIRUN"
        self._callbacks = habits.Callbacks(found.configs[0], self._hydra)

    def command(self, *extra: str) -> str:
        """The command again, without its output folder."""
        placing = ("output_dir=", "resume=", "hydra.run.dir=", "hydra.sweep.dir=")
        kept = [argument for argument in self._argv if not argument.startswith(placing)]
        # A password in tracking.uri must not end up in a report.
        return shlex.join(["windlab", *map(without_password, kept), *extra])

    def run(self) -> int:
        """Returns the exit status."""
        configs, options = self._found.configs, _sweep_options(self._found.configs[0])
        folder = habits.output_dir(configs[0], self._hydra, self._sweeping)
        listened = bool(self._callbacks.listeners)
        plan, notes = make_plan(configs, stored_keys(folder if options.resume else None))
        with open_journal(folder, plan, options.resume) as journal:
            self._hydra["runtime"]["output_dir"] = escaped(str(journal.output_dir.absolute()))
            habits.save_configs(journal.output_dir, configs, self._hydra, self._overrides)
            terminal.print_sites([planned.group.site for planned in plan])
            if not listened:
                return self._run(plan, journal, options, notes)
            jobs = dict(zip(map(id, configs), self._found.jobs, strict=True))
            for planned in plan:
                planned.choices = self._composer.choices(jobs.get(id(planned.config), {}))
            event = "on_multirun" if self._sweeping else "on_run"
            config = habits.with_hydra(configs[0], self._hydra)
            self._callbacks.notify(f"{event}_start", config, config_name="config")
            status = self._run(plan, journal, options, notes)
            self._callbacks.notify(f"{event}_end", config, config_name="config")
            return status

    def _run(
        self, plan: list[PlannedRun], journal: Journal, options: SweepOptions, notes: list[str]
    ) -> int:
        names = ", ".join(dict.fromkeys(planned.group.site.name for planned in plan))
        title = f"{self._study or 'sweep'} of {len(plan)} runs @ {names}"[:240]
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
        results = Results(self.command(), self._study, *found)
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
        known = registry()
        used = {
            (kind, planned.config[kind]["name"]) for planned in todo for kind in COMPONENT_GROUPS
        }
        # Every run is scored on every metric.
        used |= {("metric", name) for name in known.metrics}
        guarded = options.time_limit is not None or any(starmap(known.is_foreign, used))
        journal.save_plan(Launch(todo, known.extensions, self._hydra, options.time_limit, guarded))
        worker = Worker(journal.output_dir.absolute())
        if self._master.hydra.launcher._target_ == LOCAL_LAUNCHER:
            run_locally(worker, range(len(todo)), options.workers, collector.poll)
            return None
        master, scratch = copy.deepcopy(self._master), escaped(str(worker.output_dir / "hydra"))
        master.hydra.sweep.dir = scratch
        master.hydra.overrides.hydra += [
            as_override("hydra.sweep.dir", scratch),
            "hydra.output_subdir=null",
        ]
        HydraConfig.instance().set_config(copy.deepcopy(master))
        silent: Any = habits.Callbacks({}, {})
        with config_errors("The launcher"):
            context = HydraContext(self._composer.loader, silent)
            launcher = Plugins.instance().instantiate_launcher(context, worker, master)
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
    if options.time_limit is not None:
        check_number("time_limit", options.time_limit, 0.001)
    return options
