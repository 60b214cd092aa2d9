"""Follows the journal while a sweep runs: counts runs, logs them, and assembles the results."""

import time
from collections import deque
from collections.abc import Callable

from windlab import documents
from windlab.arrays import grouped
from windlab.comparing.results import Group
from windlab.fitting.run import Run
from windlab.fitting.task import Task
from windlab.running.journal import Journal
from windlab.running.plan import PlannedRun
from windlab.tracking.tracker import Tracker

_LOGGING_SLICE_SECONDS = 0.25


class Collector:
    def __init__(
        self, tasks: list[Task], journal: Journal, tracker: Tracker, advance: Callable[[], None]
    ) -> None:
        self._tasks = {task.key: task for task in tasks}
        self._journal, self._tracker, self._advance = journal, tracker, advance
        self._unlogged: deque[tuple[Run, float, float]] = deque()
        self.runs: dict[str, Run] = {}

    def read_journal(self) -> None:
        for key, _, started, ended, document in self._journal.new_entries():
            if key in self._tasks and key not in self.runs:
                self.runs[key] = documents.run_from_journal(document, self._tasks[key])
                self._unlogged.append((self.runs[key], started, ended))

    def poll(self) -> bool:
        """Logs finished runs for a moment. Returns whether more are waiting."""
        self.read_journal()
        deadline = time.monotonic() + _LOGGING_SLICE_SECONDS
        while self._unlogged and time.monotonic() < deadline:
            self._tracker.log_run(*self._unlogged.popleft())
            self._advance()
        return bool(self._unlogged)

    def groups(self, plan: list[PlannedRun]) -> list[Group]:
        finished = [planned for planned in plan if planned.key in self.runs]
        return [
            Group([self.runs[planned.key] for planned in members], group.config["sectors"])
            for group, members in grouped(finished, lambda planned: planned.group).items()
        ]
