"""Follows the journal while a sweep runs: counts runs, has them logged, and groups them."""

from collections.abc import Callable

from windlab import documents
from windlab.arrays import grouped
from windlab.comparing.results import Group
from windlab.fitting.run import Run
from windlab.running.journal import Entry, Journal
from windlab.running.plan import PlannedRun
from windlab.tracking.tracker import Tracker


class Collector:
    def __init__(self, journal: Journal, tracker: Tracker, advance: Callable[[], None]) -> None:
        self._journal, self._tracker, self._advance = journal, tracker, advance
        self._planned: dict[str, PlannedRun] = {}
        #: Stored runs that a later round of a search may ask for.
        self._unclaimed: dict[str, Entry] = {}
        self.runs: dict[str, Run] = {}

    def expect(self, plan: list[PlannedRun]) -> list[PlannedRun]:
        """Returns those of the runs that have yet to be made."""
        new = {planned.key: planned for planned in plan if planned.key not in self._planned}
        self._planned |= new
        for key in [key for key in new if key in self._unclaimed]:
            self._take(self._unclaimed.pop(key))
        self.poll()
        return [planned for key, planned in new.items() if key not in self.runs]

    def poll(self) -> None:
        for entry in self._journal.new_entries():
            if entry.key not in self._planned:
                self._unclaimed[entry.key] = entry
            elif entry.key not in self.runs:
                self._take(entry)

    def _take(self, entry: Entry) -> None:
        run = documents.run_from_journal(entry.run, self._planned[entry.key].task())
        self.runs[entry.key] = run
        self._tracker.log_run(run, entry.started, entry.ended)
        self._advance()

    @property
    def missing(self) -> int:
        return len(self._planned) - len(self.runs)

    def groups(self) -> list[Group]:
        finished = [planned for key, planned in self._planned.items() if key in self.runs]
        return [
            Group([self.runs[planned.key] for planned in members], group.config["sectors"])
            for group, members in grouped(finished, lambda planned: planned.group).items()
        ]
