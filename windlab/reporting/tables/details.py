"""The papers' tables of every fit: parameters, descriptors, accuracy and timings."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from windlab.arrays import grouped
from windlab.comparing.results import Group
from windlab.fitting.run import Run
from windlab.fitting.task import HELD_OUT
from windlab.reporting.tables.runs import RunTables, bracket, parameters_text
from windlab.reporting.tables.table import Table

_SCORES_A_TABLE = 7


class DetailTables(RunTables):
    def parameters(self) -> Table:
        rows = (
            self._identity(run)
            | {"Parameters": parameters_text(run), "Note": " ".join(run.fit_warnings)}
            for run in self._ranked()
        )
        return Table.of("parameters", "Parameters", rows, self._interval_note())

    def _interval_note(self) -> str:
        run = next((run for run in self._ranked() if run.intervals), None)
        if run is None:
            return ""
        site, basis = run.task.site, f"the same seasons, in blocks of {run.block_length:,} readings"
        if site.long_term:
            basis = (
                f"the overlap with the reference, in blocks of {run.block_length:,} of its steps"
            )
        return (
            f"Brackets hold {run.task.options.confidence:.0%} intervals from a bootstrap over "
            f"{'the maxima' if site.maxima else basis}. They show sampling uncertainty only, not "
            f"{'' if site.maxima else 'year-to-year variation or '}instrument error."
        )

    def resource(self) -> Table:
        def cells(group: Group, run: Run | None) -> dict[str, Any]:
            figures = run.resource if run else group.resource.figures
            return {
                "Mean (m/s)": figures.mean_speed,
                "Mean interval": bracket(run, "mean_speed") if run else "",
                "Power (W/m²)": figures.power_density,
                "Power interval": bracket(run, "power_density") if run else "",
                "Energy (MWh/yr)": figures.annual_energy,
                "Energy interval": bracket(run, "annual_energy") if run else "",
            }

        rows = self._beside_readings(cells)
        return Table.of("resource", "The resource by each model", rows, self._interval_note())

    def descriptors(self) -> Table:
        def cells(group: Group, run: Run | None) -> dict[str, Any]:
            found = run.descriptors if run else group.resource.descriptors
            return {
                "Mean (m/s)": found.mean, "Std (m/s)": found.std, "Variance": found.variance,
                "Min": found.min, "Max": found.max, "Skewness": found.skewness,
                "Excess kurtosis": found.kurtosis, "Power (W/m²)": found.power_density,
            }  # fmt: skip

        rows = self._beside_readings(cells)
        note = "A model is described by its quantiles at the readings' plotting positions."
        return Table.of("descriptors", "Descriptors of the readings and the models", rows, note)

    def _beside_readings(
        self, cells: Callable[[Group, Run | None], dict[str, Any]]
    ) -> Iterator[dict[str, Any]]:
        for group in (group for group in self.groups if group.ranked):
            first = self._identity(group.ranked[0], seed=False)
            readings = {
                "Distribution": "readings",
                "Optimizer": "",
                "Objective": "",
                "Settings": "",
            }
            yield first | readings | cells(group, None)
            yield from (self._identity(run) | cells(group, run) for run in group.ranked)

    def accuracy(self) -> list[Table]:
        """Every score, in tables narrow enough for a page."""
        present = (
            name for run in self._ranked() for name, v in run.scores.items() if v is not None
        )
        order = {name: place for place, name in enumerate(self.groups[0].task.metrics)}
        names = sorted(
            set(present), key=lambda n: (n.startswith(HELD_OUT), order[n.removeprefix(HELD_OUT)])
        )
        varying = (
            self._optimizers_vary + self._metrics_vary + self._seeds_vary + self._readings_vary
        )
        width = _SCORES_A_TABLE - varying // 2 - any(HELD_OUT in name for name in names)
        parts = np.array_split(names, max(1, -(-len(names) // width)))
        tables = []
        for index, part in enumerate(parts, 1):
            rows = (
                {
                    "Rank": rank,
                    **self._identity(run),
                    **{n: run.scores.get(n) for n in part.tolist()},
                }
                for group in self.groups
                for rank, run in enumerate(group.ranked, 1)
            )
            title = f"Accuracy and rank ({index} of {len(parts)})"
            tables.append(
                Table.of(f"accuracy_{index}", title, rows, self._score_note(part.tolist()))
            )
        return tables

    def _score_note(self, names: list[str]) -> str:
        reasons = {
            f"{name}: {reason.rstrip('.')}."
            for run in self._ranked()
            for name, reason in run.missing_scores.items()
            if name in names
        }
        note = (
            f"A dash is a score that does not exist. {' '.join(sorted(reasons)[:4])} "
            if reasons
            else ""
        )
        if "ks" in names:
            run = next(self._ranked())
            note += (
                f"The 5% critical value of ks for {run.task.label} is "
                f"{run.ks_critical_value:.4f}. It assumes independent readings, which wind "
                "readings are not, so it rejects too readily."
            )
        return note.strip()

    def timings(self) -> Table:
        by_method = grouped(self._ranked(), lambda run: (run.distribution, run.optimizer))
        rows = (
            {
                "Distribution": distribution,
                "Optimizer": optimizer,
                "Runs": len(runs),
                "Median time (ms)": round(
                    1000 * float(np.median([run.seconds for run in runs])), 1
                ),
                "Median evaluations": int(np.median([run.evaluations for run in runs])),
            }
            for (distribution, optimizer), runs in sorted(by_method.items())
        )
        return Table.of("timings", "Timings", rows)
