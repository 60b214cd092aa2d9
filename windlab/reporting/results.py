"""What a sweep found."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from windlab.errors import listing
from windlab.fitting.outcome import Run
from windlab.fitting.ranking import grouped
from windlab.fitting.task import HELD_OUT, FitOptions, Task
from windlab.fitting.verdict import contender_of, verdict
from windlab.metrics.base import Metric, Prediction
from windlab.records import figures
from windlab.records.site import Site
from windlab.resource.turbine import Turbine


@dataclass(eq=False)
class Group:
    """Runs on the same readings."""

    label: str
    site: Site
    turbine: Turbine | None
    sectors: int
    options: FitOptions
    metrics: Mapping[str, Metric]
    runs: list[Run]
    #: The finished runs, best first.
    ranked: list[Run]
    recommendation: dict[str, Any] | None

    @cached_property
    def figures(self) -> dict[str, Any]:
        return figures.resource(self.site, self.turbine, self.sectors)

    @property
    def rank_metric(self) -> Metric:
        return self.metrics[self.options.rank_by.removeprefix(HELD_OUT)]

    def score(self, run: Run) -> float | None:
        value: float | None = run["scores"].get(self.options.rank_by)
        return value

    @cached_property
    def models(self) -> dict[str, Run]:
        """The best run of each model, by a name that tells it from the others; best first."""
        several = len({run["distribution"] for run in self.ranked}) > 1
        methods = len({contender_of(run) for run in self.ranked}) > 1

        def name(run: Run) -> str:
            return (
                f"{run['distribution']} by {contender_of(run)}"
                if methods and not several
                else run["distribution"]
            )

        return {label: runs[0] for label, runs in grouped(self.ranked, name).items()}


def prediction_of(run: Run) -> Prediction:
    task: Task = run["_task"]()
    params = np.array(list(run["params"].values()))[:, None, None]
    return Prediction(
        task.distribution, list(params), task.sample, run["n_parameters"], run["calms_in_curve"]
    )


@dataclass(eq=False)
class Results:
    command: str
    study: str | None
    groups: list[Group]
    notes: list[str]
    #: How many planned runs have not been run.
    missing: int
    versions: Mapping[str, str]

    @cached_property
    def runs(self) -> list[Run]:
        """Group by group, best first, then those without a rank."""
        return [
            run
            for group in self.groups
            for run in (*group.ranked, *(run for run in group.runs if run["rank"] is None))
        ]

    @cached_property
    def verdict(self) -> dict[str, Any] | None:
        return verdict([run for group in self.groups for run in group.runs])

    @cached_property
    def sites(self) -> list[Group]:
        """Each record as a whole. A station counts as a record; a year or a sector does not."""
        wholes = {}
        for group in self.groups:
            site = group.site if group.site.split == "station" else group.site.whole or group.site
            if site is group.site:
                wholes[site, group.turbine] = group
            elif (site, group.turbine) not in wholes:
                wholes[site, group.turbine] = Group(
                    site.label,
                    site,
                    group.turbine,
                    group.sectors,
                    group.options,
                    group.metrics,
                    [],
                    [],
                    None,
                )
        return list(wholes.values())

    @cached_property
    def warnings(self) -> list[str]:
        """About the data: each once, with the readings that it concerns unless that is all."""
        concerned: dict[str, list[str]] = {}
        for group in self.groups:
            own = (
                w for run in group.ranked for w in run["warnings"] if w not in run["fit_warnings"]
            )
            for text in dict.fromkeys([*group.site.warnings, *own]):
                concerned.setdefault(text, []).append(group.label)
        everyone = sum(bool(group.ranked) for group in self.groups)
        return self.notes + [
            text if len(labels) >= everyone else f"{listing(labels, 3)}: {text}"
            for text, labels in concerned.items()
        ]
