"""How tables name a run, and write its parameters."""

from collections.abc import Iterator
from typing import Any

from windlab.fitting.outcome import Run
from windlab.reporting.results import Group, Results
from windlab.reporting.tables.table import number


class RunTables:
    def __init__(self, results: Results) -> None:
        self.results, self.groups = results, results.groups
        finished = [run for run in results.runs if run["status"] != "skipped"]
        self._varies = {
            key
            for key in ("optimizer", "metric", "seed", "group")
            if len({r[key] for r in finished}) > 1
        }

    def _identity(self, run: Run, *, readings: bool = True, seed: bool = True) -> dict[str, Any]:
        """The columns that say which run this is; those that all runs share are left out."""
        varied = " ".join(
            f"{key.removeprefix('optimizer.')}={v}" for key, v in run["varied"].items()
        )
        cells = {
            "Readings": self.groups[run["group"]].label
            if readings and "group" in self._varies
            else None,
            "Distribution": run["distribution"],
            "Optimizer": run["optimizer"] if "optimizer" in self._varies else None,
            "Objective": run["metric"] if "metric" in self._varies else None,
            "Settings": varied,
        }
        return cells | {"Seed": run["seed"] if seed and "seed" in self._varies else None}

    def _ranked(self) -> Iterator[tuple[Group, Run]]:
        return ((group, run) for group in self.groups for run in group.ranked)


def parameters_text(run: Run) -> str:
    return ", ".join(
        f"{name} {value:.4g} {bracket(run, name)}".strip() for name, value in run["params"].items()
    )


def bracket(run: Run, name: str) -> str:
    if name not in run.get("intervals", {}):
        return ""
    return "[{}, {}]".format(
        *("∞" if end is None else number(end) for end in run["intervals"][name])
    )
