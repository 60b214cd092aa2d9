"""The papers' tables of every fit: parameters, descriptors, accuracy and timings."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from windlab.fitting.outcome import Run
from windlab.fitting.ranking import grouped
from windlab.fitting.task import HELD_OUT
from windlab.reporting.results import Group
from windlab.reporting.tables.runs import RunTables, bracket, parameters_text
from windlab.reporting.tables.table import Table

_DESCRIPTORS = {
    "mean": "Mean (m/s)", "std": "Std (m/s)", "variance": "Variance", "min": "Min", "max": "Max",
    "skewness": "Skewness", "kurtosis": "Excess kurtosis", "power_density": "Power (W/m²)",
}  # fmt: skip
_RESOURCE = {
    "mean_speed": "Mean (m/s)", "power_density": "Power (W/m²)", "annual_energy": "Energy (MWh/yr)",
}  # fmt: skip
_SCORES_A_TABLE = 7


class DetailTables(RunTables):
    def parameters(self) -> Table:
        rows = (
            self._identity(run)
            | {"Parameters": parameters_text(run), "Note": " ".join(run["fit_warnings"])}
            for _, run in self._ranked()
        )
        return Table.of("parameters", "Parameters", rows, self._interval_note())

    def _interval_note(self) -> str:
        run = next((run for _, run in self._ranked() if "intervals" in run), None)
        if run is None:
            return ""
        return (
            f"Brackets hold {run['confidence']:.0%} intervals from a bootstrap in blocks of "
            f"{run['block_length']:,} readings. They show sampling uncertainty only, not "
            "year-to-year variation or instrument error."
        )

    def resource(self) -> Table:
        rows: list[dict[str, Any]] = []
        for group in self.groups:
            measured = group.figures | (group.figures["energy"] or {})
            rows += self._beside_readings(
                group, measured, lambda run: run["resource"], _RESOURCE, True
            )
        return Table.of("resource", "The resource by each model", rows, self._interval_note())

    def descriptors(self) -> Table:
        rows: list[dict[str, Any]] = []
        for group in self.groups:
            measured = group.figures["descriptors"]
            rows += self._beside_readings(
                group, measured, lambda run: run["descriptors"], _DESCRIPTORS
            )
        note = "A model is described by its quantiles at the readings' plotting positions."
        return Table.of("descriptors", "Descriptors of the readings and the models", rows, note)

    def _beside_readings(
        self,
        group: Group,
        measured: dict[str, Any],
        figures: Callable[[Run], dict[str, Any]],
        titles: dict[str, str],
        intervals: bool = False,
    ) -> Iterator[dict[str, Any]]:
        if not group.ranked:
            return
        blank = dict.fromkeys(self._identity(group.ranked[0]), "") | {"Seed": None}
        label = {
            "Readings": group.label if "group" in self._varies else None,
            "Distribution": "readings",
        }
        for run in (None, *group.ranked):
            row = blank | label if run is None else self._identity(run)
            for key, title in titles.items():
                row[title] = (measured if run is None else figures(run)).get(key)
                if intervals:
                    row[f"{title.split()[0]} interval"] = bracket(run, key) if run else ""
            yield row

    def accuracy(self) -> list[Table]:
        """Every score, in tables narrow enough for a page."""
        present = (
            name for _, run in self._ranked() for name, v in run["scores"].items() if v is not None
        )
        order = {name: place for place, name in enumerate(self.groups[0].metrics)}
        names = sorted(
            set(present), key=lambda n: (n.startswith(HELD_OUT), order[n.removeprefix(HELD_OUT)])
        )
        width = _SCORES_A_TABLE - len(self._varies) // 2 - any(HELD_OUT in name for name in names)
        parts = np.array_split(names, max(1, -(-len(names) // width)))
        tables = []
        for index, part in enumerate(parts, 1):
            rows = (
                {
                    "Rank": run["rank"],
                    **self._identity(run),
                    **{n: run["scores"].get(n) for n in part.tolist()},
                }
                for _, run in self._ranked()
            )
            title = f"Accuracy and rank ({index} of {len(parts)})"
            tables.append(
                Table.of(f"accuracy_{index}", title, rows, self._score_note(part.tolist()))
            )
        return tables

    def _score_note(self, names: list[str]) -> str:
        reasons = {
            f"{name}: {reason.rstrip('.')}."
            for _, run in self._ranked()
            for name, reason in run["missing_scores"].items()
            if name in names
        }
        note = (
            f"A dash is a score that does not exist. {' '.join(sorted(reasons)[:4])} "
            if reasons
            else ""
        )
        if "ks" in names:
            group, run = next(self._ranked())
            note += (
                f"The 5% critical value of ks for {group.label} is "
                f"{run['ks_critical_value']:.4f}. It assumes independent readings, which wind "
                "readings are not, so it rejects too readily."
            )
        return note.strip()

    def timings(self) -> Table:
        by_method = grouped(
            (run for _, run in self._ranked()), lambda r: (r["distribution"], r["optimizer"])
        )
        rows = (
            {
                "Distribution": distribution,
                "Optimizer": optimizer,
                "Runs": len(runs),
                "Median time (ms)": round(
                    1000 * float(np.median([run["seconds"] for run in runs])), 1
                ),
                "Median evaluations": int(np.median([run["evaluations"] for run in runs])),
            }
            for (distribution, optimizer), runs in sorted(by_method.items())
        )
        return Table.of("timings", "Timings", rows)
