"""Logging a sweep to MLflow, in the background. Only the process that leads the sweep does it."""

import pickle
import shlex
import subprocess
import sys
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Concatenate, ParamSpec, TypeVar

from windlab.comparing.results import Results
from windlab.config.schema import TrackingOptions
from windlab.errors import WindlabError, describe
from windlab.fitting.run import Run
from windlab.tracking import model, run_data, views
from windlab.tracking.run_data import Swept
from windlab.tracking.scribe import Files, Scribe
from windlab.tracking.store import Store

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
# Up to this many runs, `tracking.plots=auto` plots each; beyond, the best of each group.
_SMALL_SWEEP = 50
_AHEAD = 8
_SCRIBE = [sys.executable, "-P", "-c", "from windlab.tracking.scribe import serve; serve()"]


class Tracker:
    """A sweep is a parent run with a child for each fit; a single fit is one run.

    Its methods only queue their work. The store's first fault is reported and ends tracking.
    """

    def __init__(self, options: TrackingOptions, warn: Callable[[str], None]) -> None:
        self.store, self.broken = Store.at(options.uri), False
        self._options, self._warn = options, warn
        self._queue = ThreadPoolExecutor(1)
        self._process: subprocess.Popen[bytes] | None = None
        self._experiment_id = ""
        self._run_ids: dict[str, str] = {}
        self._awaited: deque[str] = deque()
        self._hurried = False

    @property
    def _active(self) -> bool:
        return self._options.enabled and not self.broken

    @property
    def run_ids(self) -> dict[str, str]:
        """Of the fits that are logged so far, by their keys."""
        return self._run_ids.copy()

    def begin(self, sweep_id: str, title: str, swept: Swept) -> None:
        def work() -> None:
            self.store.probe()
            self._process = subprocess.Popen(_SCRIBE, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            self._experiment_id = self._call(Scribe.open, self.store, self._options.experiment)
            view = views.table_view(sweep_id, swept)
            self._call(Scribe.save_view, views.view_tag(sweep_id), view)
            parent = title if swept.several else None
            self._run_ids = self._call(Scribe.begin, sweep_id, parent, run_data.origin())

        self._sweep_id, self._swept = sweep_id, swept
        self._later(work)

    def log_run(self, run: Run, started: float, ended: float) -> None:
        def work() -> None:
            if run.task.key not in self._run_ids:
                fit = run_data.logged_fit(run, self._swept, started, ended)
                # Replies can wait, so that further fits are prepared while this one is logged.
                self._settle(leaving=_AHEAD)
                self._write(Scribe.log_fit, (fit,))
                self._awaited.append(fit.key)

        self._later(work)

    def log_models(self, results: Results) -> None:
        for group in results.groups if self._active else ():
            if run := group.headline and group.headline.run:
                self._send(Scribe.log_model, run.task.key, model.params(run), model.files(run))

    def log_standings(self, results: Results) -> None:
        """Ranks and plots."""
        from windlab.reporting.plots.fits import RunPlot

        plots = self._options.plots
        every = plots == "all" or (plots == "auto" and len(results.runs) <= _SMALL_SWEEP)
        for group in results.groups if self._active else ():
            plot = RunPlot(group) if group.ranked and plots != "none" else None
            for run in group.ranked if every else group.ranked[:1]:
                picture = {"fit.png": plot.png(run)} if plot else {}
                self._send(Scribe.add, run.task.key, run_data.standing(group, run), picture, {})

    def log_summary(self, results: Results, files: Files) -> None:
        if self._active:
            figures = run_data.site_metrics(results.groups[0].resource)
            self._send(Scribe.add, "", figures, files, run_data.lead_tags(results))
            if curves := [self._run_ids[run.task.key] for run in run_data.curves(results)]:
                tag = views.view_tag(views.curves_key(self._sweep_id))
                self._send(Scribe.save_view, tag, views.curves_view(curves))

    def end(self, status: str, command: str) -> None:
        """A store that has not opened yet is not waited for after a stop."""
        if self._experiment_id or status != "KILLED":
            self._later(lambda: self._call(Scribe.end, status, command[:5000]), always=True)
            self.wait(5 if status == "KILLED" else None)

    def wait(self, seconds: float | None = None) -> None:
        """For the queued work. What is left of it after `seconds` is left to a resume."""
        self._later(self._settle, always=True)
        try:
            self._queue.submit(lambda: None).result(seconds)
        except TimeoutError:
            self._hurried = True

    def close(self) -> None:
        self._hurried = self.broken = True
        self._queue.shutdown(wait=False, cancel_futures=True)
        if self._process and self._process.stdin:
            with suppress(OSError, subprocess.TimeoutExpired):
                self._process.stdin.close()
                self._process.wait(2)
            self._process.kill()
            self._process.wait()

    def how_to_open(self) -> str | None:
        if not (self._active and self._experiment_id):
            return None
        if self.store.is_server:
            return views.sweep_link(self.store.shown, self._experiment_id, self._sweep_id)
        place = [f"tracking.uri={self.store.shown}"] if self._options.uri else []
        return shlex.join(["windlab", "ui", *place])

    def _send(
        self,
        method: Callable[Concatenate[Scribe, Arguments], None],
        *arguments: Arguments.args,
        **keywords: Arguments.kwargs,
    ) -> None:
        self._later(lambda: self._call(method, *arguments, **keywords))

    def _later(self, work: Callable[[], None], always: bool = False) -> None:
        def guarded() -> None:
            try:
                if self._active and (always or not self._hurried):
                    work()
            except Exception as error:
                self._give_up(error)

        if self._active:
            self._queue.submit(guarded)

    def _call(
        self,
        method: Callable[Concatenate[Scribe, Arguments], Result],
        *arguments: Arguments.args,
        **keywords: Arguments.kwargs,
    ) -> Result:
        self._settle()
        self._write(method, arguments)
        result: Result = self._read()
        return result

    def _write(self, method: object, arguments: object) -> None:
        process: Any = self._process
        with suppress(BrokenPipeError):  # which the missing reply then shows
            pickle.dump((method, arguments), process.stdin)
            process.stdin.flush()

    def _settle(self, leaving: int = 0) -> None:
        while len(self._awaited) > leaving:
            self._run_ids[self._awaited.popleft()] = self._read()

    def _read(self) -> Any:
        process: Any = self._process
        try:
            result, fault = pickle.load(process.stdout)
        except EOFError:
            raise WindlabError("the process that logs has died") from None
        if fault:
            raise WindlabError(fault)
        return result

    def _give_up(self, error: Exception) -> None:
        if not self.broken:
            self._warn(
                f"Cannot log to MLflow at {self.store.shown}: {describe(error)[:300].rstrip('.')}. "
                "Tracking stops here; the results still reach the output folder."
            )
        self.broken = True
