"""From configs to results: the way that every command takes, single fit or sweep."""

import shlex
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from itertools import starmap

from windlab.comparing.results import Results
from windlab.config.composer import Composer, RunConfig
from windlab.config.expansion import Expansion, check_size
from windlab.config.overrides import escaped
from windlab.config.schema import (
    COMPONENT_GROUPS,
    LOCAL_LAUNCHER,
    SWEEP_KEYS,
    SweepOptions,
    TrackingOptions,
)
from windlab.errors import check_choice, check_number, without_password
from windlab.registry import registry
from windlab.reporting import terminal
from windlab.running import habits
from windlab.running.clusters import run_as_jobs
from windlab.running.collector import Collector
from windlab.running.journal import Journal, open_journal, stored_keys
from windlab.running.launcher import run_locally
from windlab.running.plan import Launch, PlannedRun, Planner, swept_keys
from windlab.running.publishing import publish
from windlab.running.tuner import Tuner
from windlab.running.worker import Worker
from windlab.signals import Stopped
from windlab.tracking import run_data
from windlab.tracking.tracker import Tracker

_PLOT_CHOICES = ("auto", "all", "best", "none")
# From this many, the runs do not wait for their configs to be saved.
_MANY_RUNS = 200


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
        several = len(found.configs) > 1 or bool(found.intervals)
        self._sweeping = multirun or several or self._hydra["mode"] == "MULTIRUN"
        self._callbacks = habits.Callbacks(found.configs[0], self._hydra)
        self._options = _sweep_options(found.configs[0])
        self._planner = Planner([interval.key for interval in found.intervals])

    def command(self, *extra: str) -> str:
        """The command again, without its output folder."""
        placing = ("output_dir=", "resume=", "hydra.run.dir=", "hydra.sweep.dir=")
        kept = [argument for argument in self._argv if not argument.startswith(placing)]
        # A password in tracking.uri must not end up in a report.
        return shlex.join(["windlab", *map(without_password, kept), *extra])

    def run(self) -> int:
        """Returns the exit status."""
        found, options = self._found, self._options
        folder = habits.output_dir(found.configs[0], self._hydra, self._sweeping)
        stored = stored_keys(folder if options.resume and not found.intervals else None)
        plan = self._with_choices(self._planner.resumed(found.configs, stored), found)
        tuner = self._tuner(plan)
        with open_journal(folder, plan, options.resume, tuner.identity if tuner else "") as journal:
            self._hydra["runtime"]["output_dir"] = escaped(str(journal.output_dir.absolute()))
            save = habits.config_saver(journal.output_dir, found, self._hydra, self._overrides)
            if len(plan) < _MANY_RUNS:
                save()
            terminal.print_sites([planned.group.site for planned in plan])
            with (
                self._callbacks.around("on_multirun" if self._sweeping else "on_run"),
                closing(Tracker(options.tracking, terminal.warn)) as tracker,
            ):
                return self._run(plan, tuner, journal, tracker, save)

    def _with_choices(self, plan: list[PlannedRun], found: Expansion) -> list[PlannedRun]:
        if self._callbacks.listeners:
            jobs = dict(zip(map(id, found.configs), found.jobs, strict=True))
            for planned in plan:
                planned.choices = self._composer.choices(jobs.get(id(planned.config), {}))
        return plan

    def _tuner(self, defaults: list[PlannedRun]) -> Tuner | None:
        def plan(settings: Mapping[str, float], seeds: Sequence[int] = ()) -> list[PlannedRun]:
            changed = self._found.changed(self._composer, settings, seeds)
            return self._with_choices(self._planner.plan(changed.configs), changed)

        if self._options.trials is None:
            return None
        for interval in self._found.intervals:  # an end that is not valid is refused now
            plan({interval.key: interval.low})
            plan({interval.key: interval.high})
        tuner = Tuner(self._found.intervals, self._options.trials, defaults, plan)
        check_size(tuner.most_runs, self._options.max_runs)
        return tuner

    def _run(
        self,
        plan: list[PlannedRun],
        tuner: Tuner | None,
        journal: Journal,
        tracker: Tracker,
        save_configs: Callable[[], None],
    ) -> int:
        names = ", ".join(dict.fromkeys(planned.group.site.name for planned in plan))
        work = f"{self._options.trials} trials" if tuner else f"{len(plan)} runs"
        title = f"{self._study or ('tuning' if tuner else 'sweep')} of {work} @ {names}"[:240]
        keys = dict.fromkeys(swept_keys(plan) + ["seed"] * bool(tuner))
        swept = run_data.Swept.of(plan[0].task(), keys, several=bool(tuner) or len(plan) > 1)
        tracker.begin(journal.sweep_id, title, swept)
        stop, fault = None, None
        with terminal.progress(tuner.most_runs if tuner else len(plan)) as advance:
            collector = Collector(journal, tracker, advance)

            def while_waiting() -> None:
                collector.poll()
                save_configs()

            try:
                for runs in tuner.rounds(collector.runs) if tuner else [plan]:
                    todo = collector.expect(runs)
                    fault = self._launch(todo, journal, while_waiting) if todo else None
                    collector.poll()
                    if collector.missing:
                        break
            except Stopped as signal:
                stop = signal
                collector.poll()
        save_configs()
        missing, tuning = collector.missing, tuner.result if tuner else None
        found = collector.groups(), self._planner.notes, missing, run_data.versions(), tuning
        results = Results(self.command(), self._study, *found)
        if results.groups:
            publish(results, journal.output_dir, tracker, quickly=bool(stop))
        tracker.end("KILLED" if stop else "FAILED" if missing else "FINISHED", results.command)
        resume = self.command(f"output_dir={journal.output_dir}", "resume=true")
        if tracker.broken:
            terminal.warn(f"These results are not in MLflow. To log them later: {resume}")
        if stop or missing:
            cause = (
                "Stopped" if stop else f"The launcher lost runs ({fault or 'it gave no reason'})"
            )
            kept = f"{len(collector.runs)} of {len(collector.runs) + missing} runs are kept"
            terminal.warn(f"{cause}: {kept}. To continue: {resume}")
        failed = any(run.status == "failed" for run in results.runs)
        return stop.exit_status if stop else int(failed or missing > 0)

    def _launch(
        self, todo: list[PlannedRun], journal: Journal, while_waiting: Callable[[], None]
    ) -> str | None:
        """Runs the runs. Returns the launcher's complaint, if it had one."""
        known, options = registry(), self._options
        used = {
            (kind, planned.config[kind]["name"]) for planned in todo for kind in COMPONENT_GROUPS
        }
        # Every run is scored on every metric.
        used |= {("metric", name) for name in known.metrics}
        guarded = options.time_limit is not None or any(starmap(known.is_foreign, used))
        journal.save_plan(Launch(todo, known.extensions, self._hydra, options.time_limit, guarded))
        worker = Worker(journal.output_dir.absolute())
        if self._master.hydra.launcher._target_ != LOCAL_LAUNCHER:
            hydra = self._master, self._composer.loader
            return run_as_jobs(worker, len(todo), options.workers, *hydra, while_waiting)
        run_locally(worker, range(len(todo)), options.workers, while_waiting)
        return None


def _sweep_options(config: RunConfig) -> SweepOptions:
    options = SweepOptions(**{key: config[key] for key in SWEEP_KEYS})
    options.tracking = TrackingOptions(**config["tracking"])
    check_choice("tracking.plots", options.tracking.plots, _PLOT_CHOICES)
    if options.workers is not None:
        check_number("workers", options.workers, 1, 10_000, whole=True)
    if options.time_limit is not None:
        check_number("time_limit", options.time_limit, 0.001)
    return options
