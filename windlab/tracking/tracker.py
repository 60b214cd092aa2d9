"""Logging a sweep to MLflow. Only the process that leads the sweep does it."""

import functools
import shlex
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, Concatenate, ParamSpec

from windlab.comparing.results import Results
from windlab.config.saving import saved_config
from windlab.config.schema import TrackingOptions
from windlab.errors import describe
from windlab.fitting.run import Run
from windlab.fitting.task import Task
from windlab.signals import uninterrupted
from windlab.tracking import run_data, views
from windlab.tracking.store import Store

Arguments = ParamSpec("Arguments")
_STATUSES = {"ok": "FINISHED", "skipped": "FINISHED", "failed": "FAILED"}
# Up to this many runs, `tracking.plots=auto` plots each; beyond, the best of each group.
_SMALL_SWEEP = 50


def _unless_broken(
    method: Callable[Concatenate["Tracker", Arguments], None],
) -> Callable[Concatenate["Tracker", Arguments], None]:
    """The first fault of the store is reported and ends tracking. The sweep goes on."""

    @functools.wraps(method)
    def guarded(self: "Tracker", /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
        if not self.active:
            return
        try:
            if self._client is None:
                self._open()
            method(self, *args, **kwargs)
        except Exception as error:
            self._give_up(error)

    return guarded


class Tracker:
    """A sweep is a parent run with a child for each fit; a single fit is one run."""

    def __init__(
        self,
        options: TrackingOptions,
        sweep_id: str,
        title: str,
        tasks: list[Task],
        warn: Callable[[str], None],
    ) -> None:
        self.store, self.active = Store.at(options.uri), options.enabled
        self.broken = False
        self._options, self._title, self._tasks = options, title, tasks
        self._warn = warn
        self._seeded = len({task.options.seed for task in tasks}) > 1
        self._sweep_id, self._tags = sweep_id, {"windlab.sweep": sweep_id}
        # The lead run stands for the sweep, and holds its report.
        self._lead_tags = self._tags | {"windlab.lead": "true"}
        self._client: Any = None
        self._experiment_id = ""
        #: By run key: the id in MLflow, and whether the run is whole there. The parent's key is "".
        self._known: dict[str, tuple[str, bool]] = {}
        try:
            if self.active:
                self.store.probe()
        except (OSError, ValueError) as error:
            self._give_up(error)

    def _give_up(self, error: Exception) -> None:
        self.active, self.broken = False, True
        self._warn(
            f"Cannot log to MLflow at {self.store.shown}: {describe(error)[:300].rstrip('.')}. "
            "Tracking stops here; the results still reach the output folder."
        )

    @property
    def run_ids(self) -> dict[str, str]:
        return {key: run_id for key, (run_id, whole) in self._known.items() if whole}

    def _open(self) -> None:
        client = self.store.client()
        self._experiment_id = self.store.experiment_id(client, self._options.experiment)
        client.set_experiment_tag(self._experiment_id, views.view_tag(self._sweep_id), self._view())
        self._client = client
        for run in self._earlier_runs():
            whole = run.info.status in ("FINISHED", "FAILED")
            self._known[run.data.tags.get("windlab.key", "")] = run.info.run_id, whole
        if len(self._tasks) > 1 and "" not in self._known:
            with uninterrupted():
                tags = self._lead_tags | {"windlab.kind": "sweep"}
                parent = client.create_run(self._experiment_id, tags=tags, run_name=self._title)
                self._known[""] = parent.info.run_id, False

    def _view(self) -> str:
        first = self._tasks[0]
        rank_by, descending = first.options.rank_by, first.ranking_metric.higher_is_better
        varied = dict.fromkeys(
            run_data.safe_key(key) for task in self._tasks for key in task.varied
        )
        columns = ["distribution", "optimizer", *varied, *["seed"] * self._seeded]
        return views.view_state(self._sweep_id, rank_by, not descending, columns)

    def how_to_open(self) -> str | None:
        if not (self.active and self.opened):
            return None
        if self.store.is_server:
            return views.sweep_link(self.store.shown, self._experiment_id, self._sweep_id)
        place = [f"tracking.uri={self.store.shown}"] if self._options.uri else []
        return shlex.join(["windlab", "ui", *place])

    def _earlier_runs(self) -> Iterator[Any]:
        query, token = f"tags.`windlab.sweep` = '{self._sweep_id}'", None
        while True:
            page = self._client.search_runs(
                [self._experiment_id], query, max_results=500, page_token=token
            )
            yield from page
            if not (token := page.token):
                return

    @_unless_broken
    def log_run(self, run: Run, started: float, ended: float) -> None:
        """Logs a run once. One that a kill left half logged is completed in place."""
        from mlflow.entities import Metric, Param

        run_id, whole = self._known.get(run.task.key, ("", False))
        if whole:
            return
        stamp = int(1000 * ended)
        metrics = [Metric(key, value, stamp, 0) for key, value in run_data.metrics(run).items()]
        metrics += [Metric("convergence", v, stamp, count) for count, v in run.convergence]
        params = [Param(key, value) for key, value in run_data.parameters(run.task).items()]
        tags = self._tags | {"windlab.kind": "fit"} | run_data.tags(run)
        tags |= {"mlflow.parentRunId": self._known[""][0]} if "" in self._known else self._lead_tags
        config = {key: value for key, value in run.task.config.items() if key != "tracking"}
        with uninterrupted():
            if not run_id:
                name = run_data.run_name(run, self._seeded)
                created = self._client.create_run(
                    self._experiment_id, int(1000 * started), tags, name
                )
                run_id = created.info.run_id
            self._client.log_batch(run_id, metrics, params)
            self._log_files(run_id, {"config.yaml": saved_config([config]).encode()})
            self._client.set_terminated(run_id, _STATUSES[run.status], stamp)
            self._known[run.task.key] = run_id, True

    @_unless_broken
    def log_results(self, results: Results, files: Mapping[str, bytes]) -> None:
        """What is known only once the sweep has ended: its files, and ranks and plots."""
        from windlab.reporting.plots.fits import RunPlot

        self._add("", run_data.site_metrics(results.groups[0].resource), files)
        plots = self._options.plots
        every = plots == "all" or (plots == "auto" and len(results.runs) <= _SMALL_SWEEP)
        for group in results.groups:
            plot = RunPlot(group) if group.ranked and plots != "none" else None
            for run in group.ranked if every else group.ranked[:1]:
                picture = {"fit.png": plot.png(run)} if plot else {}
                self._add(run.task.key, run_data.standing(group, run), picture)

    def _add(self, key: str, metrics: Mapping[str, float], files: Mapping[str, bytes]) -> None:
        from mlflow.entities import Metric

        run_id, _ = self._known.get(key) or self._known[self._tasks[0].key]
        stamp = int(1000 * time.time())
        self._client.log_batch(run_id, [Metric(name, v, stamp, 0) for name, v in metrics.items()])
        self._log_files(run_id, files)

    @_unless_broken
    def close(self, status: str, command: str) -> None:
        if "" in self._known:
            self._client.set_tag(self._known[""][0], "command", command[:5000])
            self._client.set_terminated(self._known[""][0], status)

    @property
    def opened(self) -> bool:
        return self._client is not None

    def _log_files(self, run_id: str, files: Mapping[str, bytes]) -> None:
        if self._artifact_root is not None:
            _write(self._artifact_root / run_id / "artifacts", files)
        elif files:
            with tempfile.TemporaryDirectory() as folder:
                _write(Path(folder), files)
                self._client.log_artifacts(run_id, folder)

    @functools.cached_property
    def _artifact_root(self) -> Path | None:
        """The embedded store's folder, which is far quicker to write to directly."""
        location = self._client.get_experiment(self._experiment_id).artifact_location
        root = self.store.artifacts
        return root if root and location == root.as_uri() else None


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
