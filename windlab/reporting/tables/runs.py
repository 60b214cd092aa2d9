"""How tables name a run, and write its parameters."""

from collections.abc import Iterator
from typing import Any

from windlab.comparing.results import Results
from windlab.fitting.run import Run
from windlab.reporting.tables.table import number


class RunTables:
    def __init__(self, results: Results) -> None:
        self.results, self.groups = results, results.groups
        ran = [run for run in results.runs if run.status != "skipped"]
        self._optimizers_vary = len({run.optimizer for run in ran}) > 1
        self._metrics_vary = len({run.metric for run in ran}) > 1
        self._seeds_vary = len({run.seed for run in ran}) > 1
        self._readings_vary = len({(run.task.site, run.task.label) for run in ran}) > 1

    def _identity(self, run: Run, *, readings: bool = True, seed: bool = True) -> dict[str, Any]:
        """The columns that say which run this is; those that all runs share are left out."""
        varied = (f"{key.removeprefix('optimizer.')}={v}" for key, v in run.task.varied.items())
        return {
            "Readings": run.task.label if readings and self._readings_vary else None,
            "Distribution": run.distribution,
            "Optimizer": run.optimizer if self._optimizers_vary else None,
            "Objective": run.metric if self._metrics_vary else None,
            "Settings": " ".join(varied),
            "Seed": run.seed if seed and self._seeds_vary else None,
        }

    def _ranked(self) -> Iterator[Run]:
        return (run for group in self.groups for run in group.ranked)


def parameters_text(run: Run, intervals: bool = True) -> str:
    texts = (f"{k} {v:.4g} {bracket(run, k) if intervals else ''}" for k, v in run.params.items())
    return ", ".join(text.strip() for text in texts)


def bracket(run: Run, name: str) -> str:
    ends = ["∞" if end is None else number(end) for end in run.intervals.get(name, ())]
    return f"[{', '.join(ends)}]" if ends and name not in run.task.problem.constraints.fixed else ""
