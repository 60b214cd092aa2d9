"""Follows the journal while a sweep runs: counts runs, logs them, and assembles the results."""

import time
from collections import deque
from collections.abc import Callable
from typing import Any

from windlab.experiments.journal import Journal
from windlab.experiments.plan import PlannedGroup, PlannedRun
from windlab.experiments.tracker import Tracker
from windlab.fitting.outcome import Run
from windlab.fitting.ranking import grouped, rank, recommend
from windlab.records import figures
from windlab.reporting.results import Group

_LOGGING_SLICE_SECONDS = 0.25


class Collector:
    def __init__(
        self,
        plan: list[PlannedRun],
        journal: Journal,
        tracker: Tracker,
        advance: Callable[[], None],
    ) -> None:
        self._plan = {planned.key: planned for planned in plan}
        self._journal, self._tracker, self._advance = journal, tracker, advance
        self._unlogged: deque[tuple[str, float, float]] = deque()
        self.runs: dict[str, Run] = {}
        self._strings: dict[str, str] = {}

    def read_journal(self) -> None:
        for entry in self._journal.new_entries():
            if entry["key"] in self._plan and entry["key"] not in self.runs:
                self.runs[entry["key"]] = self._compact(entry["run"])
                self._unlogged.append((entry["key"], entry["started"], entry["ended"]))

    def _compact(self, value: Any) -> Any:
        """Thousands of runs repeat the same keys and warnings, which are kept only once."""
        if isinstance(value, str):
            return self._strings.setdefault(value, value)
        if isinstance(value, dict):
            return {self._compact(key): self._compact(item) for key, item in value.items()}
        return value

    def poll(self) -> bool:
        """Logs finished runs for a moment. Returns whether more are waiting."""
        self.read_journal()
        deadline = time.monotonic() + _LOGGING_SLICE_SECONDS
        while self._unlogged and time.monotonic() < deadline:
            key, started, ended = self._unlogged.popleft()
            self._tracker.log_run(self._plan[key], self.runs[key], started, ended)
            self._advance()
        return bool(self._unlogged)

    def groups(self) -> list[Group]:
        finished = [planned for key, planned in self._plan.items() if key in self.runs]
        by_group = grouped(finished, lambda planned: planned.group)
        return [self._group(index, *item) for index, item in enumerate(by_group.items())]

    def _group(self, index: int, group: PlannedGroup, members: list[PlannedRun]) -> Group:
        site = figures.summary(group.site)
        brief = {key: site[key] for key in _BRIEF}
        runs = []
        for planned in members:
            settings = {k: v for k, v in planned.config["optimizer"].items() if k != "name"}
            runs.append(self.runs[planned.key])
            runs[-1] |= {
                "site": brief,
                "group": index,
                "optimizer_options": settings,
                "varied": planned.varied,
                "mlflow_run_id": self._tracker.run_id(planned.key),
                "_key": planned.key,
                "_task": planned.task,
            }
        task = members[0].task()
        ranked = rank(runs, task.options.rank_by, task.metrics)
        return Group(
            label=group.label,
            site=group.site,
            turbine=group.turbine,
            sectors=group.config["sectors"],
            options=task.options,
            metrics=task.metrics,
            runs=runs,
            ranked=ranked,
            recommendation=recommend(ranked, task.options, task.metrics),
        )


_BRIEF = (
    "name", "split", "part", "height", "n_valid", "n_calm", "mean_speed", "power_density",
    "air_density", "digest",
)  # fmt: skip
