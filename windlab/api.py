"""`windlab.read`, `windlab.fit` and `windlab.compare`. No Hydra, no MLflow, nothing written."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from windlab import documents
from windlab.arrays import Array
from windlab.comparing.results import Group
from windlab.configured import as_plain, task_from
from windlab.distributions.base import Distribution
from windlab.errors import WindlabError, check_choice, check_number
from windlab.fitting.assessment import assess, attempt, best_known, convergence, gap_to, timed_solve
from windlab.fitting.run import Run
from windlab.fitting.solving import score
from windlab.fitting.task import DEFAULT_CHOICES, FitOptions, Task
from windlab.metrics.base import Metric
from windlab.optimizers.base import Optimizer
from windlab.optimizers.problem import Constraints
from windlab.reading.power_curves import TurbineOptions, read_turbine
from windlab.reading.reader import Reader, site_from_values
from windlab.registry import Registry, registry
from windlab.resource.turbine import Turbine
from windlab.sites.figures import Resource
from windlab.sites.options import SiteOptions
from windlab.sites.site import Site
from windlab.sites.splits import DEFAULT_SECTORS, check_sectors, split_site
from windlab.sites.summary import summary_lines

if TYPE_CHECKING:
    import pandas as pd

#: A bundled turbine's name, a power curve's path, or a mapping of the `turbine.*` keys.
TurbineChoice = str | os.PathLike[str] | Mapping[str, Any] | None


class Record:
    """One site's valid readings, as `windlab.read` understood them."""

    def __init__(self, site: Site) -> None:
        self._site = site

    def __repr__(self) -> str:
        return "\n".join([*summary_lines(self._site), *self.warnings])

    @property
    def warnings(self) -> list[str]:
        return list(self._site.warnings)

    def summary(self) -> dict[str, Any]:
        """What was read: `n_valid`, `n_calm`, `mean_speed` (calms included), period, unit, ..."""
        return documents.summary(self._site)

    def resource(
        self, turbine: TurbineChoice = None, sectors: int = DEFAULT_SECTORS
    ) -> dict[str, Any]:
        """The summary, with descriptors, classes, profiles, the sector table and energy."""
        return documents.resource(self._resource(sectors, turbine))

    def _resource(
        self, sectors: int, turbine: TurbineChoice = None, bin_width: float = 1
    ) -> Resource:
        site = self._site
        return Resource(site, _turbine(turbine), check_sectors(sectors), bin_width, site.label)

    def split(self, by: str, sectors: int = DEFAULT_SECTORS) -> dict[str, "Record"]:
        """A record for each `year`, `month`, `season`, `station` or `sector`, by its label."""
        parts = split_site(self._site, by, check_sectors(sectors))
        return {part.part or part.name: Record(part) for part in parts}

    def to_frame(self) -> "pd.DataFrame":
        """The readings in m/s, degrees, °C and hPa, indexed by time where there is one."""
        import pandas as pd

        site = self._site
        columns = {"speed": site.speed, "direction": site.direction}
        columns |= {f"speed_{height:g}m": values for height, values in site.other_heights.items()}
        columns |= {
            "temperature": site.temperature,
            "pressure": site.pressure,
            "weight": site.weights,
        }
        known = {name: values for name, values in columns.items() if values is not None}
        return pd.DataFrame(known, index=site.time, copy=True)

    def to_tab(
        self, bin_width: float = FitOptions.bin_width, sectors: int = DEFAULT_SECTORS
    ) -> str:
        """The text of a WAsP `.tab` file."""
        check_number("bin_width", bin_width, 0.01, 10)
        resource = self._resource(sectors, bin_width=bin_width)
        for text in resource.export_warnings:
            warnings.warn(text, stacklevel=2)
        return resource.climate.tab()

    def to_windio(self, sectors: int = DEFAULT_SECTORS) -> str:
        """The YAML text of a windIO energy resource."""
        return self._resource(sectors).climate.windio()


class Fit:
    """A fitted distribution."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._solution, self.seconds = timed_solve(task)
        self.params: dict[str, float] = self._solution.named
        self.objective: float | None = score(task.metric, self._solution.predict())[0]
        self.evaluations: int = self._solution.evaluations
        if task.options.validation or task.options.uncertainty:
            _ = self._run  # too few readings for these are refused at once

    @cached_property
    def _run(self) -> Run:
        """Scoring on every metric can cost more than the fit, so it waits until it is wanted."""
        return assess(self._task, self._solution, self.seconds, None, rivals=False)

    def __repr__(self) -> str:
        task, values = self._task, ", ".join(f"{k}={v:.4g}" for k, v in self.params.items())
        return f"<Fit {task.distribution.name}({values}) by {task.optimizer.name}>"

    @property
    def scores(self) -> dict[str, float | None]:
        """Every metric's exact score; None where it does not exist."""
        return dict(self._run.scores)

    @property
    def missing_scores(self) -> dict[str, str]:
        """Why each score that is None does not exist."""
        return dict(self._run.missing_scores)

    @property
    def warnings(self) -> list[str]:
        return list(self._run.warnings)

    @cached_property
    def optimality_gap(self) -> float | None:
        return gap_to(best_known(self._task, self._solution), self.objective, self._task.metric)

    @property
    def convergence(self) -> list[tuple[int, float]]:
        """The evaluation count and the best score at each improvement."""
        return convergence(self._solution)

    @property
    def resource(self) -> dict[str, float | None]:
        """Mean speed, power and energy density and, with a turbine, energy; calms included."""
        return documents.figures(self._run)

    @property
    def descriptors(self) -> dict[str, float | None]:
        return asdict(self._run.descriptors)

    @property
    def intervals(self) -> dict[str, list[float | None]]:
        """Of `params` and `resource`, with `uncertainty="bootstrap"`."""
        return {name: list(ends) for name, ends in self._run.intervals.items()}

    def pdf(self, speed: ArrayLike) -> Array:
        return self._call("pdf", speed)

    def cdf(self, speed: ArrayLike) -> Array:
        return self._call("cdf", speed)

    def ppf(self, probability: ArrayLike) -> Array:
        probability = np.asarray(probability, dtype=float)
        return self._call(
            "ppf", np.where((probability >= 0) & (probability <= 1), probability, np.nan)
        )

    @np.errstate(all="ignore")
    def _call(self, method: str, values: ArrayLike) -> Array:
        function = getattr(self._task.distribution, method)
        result = function(np.asarray(values, dtype=float), *self._solution.params)
        return np.asarray(result)[()]


def read(path: Any, **options: Any) -> Record:
    """Read a file, folder, glob or bundled site; or a DataFrame, Series or xarray object.

    The keywords are the `site.*` keys.
    """
    reader = Reader(_registry().formats)
    if isinstance(path, str | os.PathLike):
        return Record(reader.read(SiteOptions.checked({**options, "path": os.fspath(path)})))
    return Record(reader.read_object(path, SiteOptions.checked(options)))


def fit(
    data: Record | ArrayLike,
    distribution: str | Distribution = DEFAULT_CHOICES["distribution"],
    optimizer: str | Optimizer = DEFAULT_CHOICES["optimizer"],
    metric: str | Metric = DEFAULT_CHOICES["metric"],
    *,
    optimizer_options: Mapping[str, Any] | None = None,
    bounds: Mapping[str, Sequence[float]] | None = None,
    fixed: Mapping[str, float] | None = None,
    turbine: TurbineChoice = None,
    **options: Any,
) -> Fit:
    """Fit one distribution to a record, or to speeds in m/s or in their `units` attribute.

    A method is a registered name, or the object itself. `data` may also be a composed config.
    Further keywords are the top-level config keys: `seed`, `positions`, `bin_width`, `validation`,
    `folds`, `uncertainty`, `resamples` and `confidence`.
    """
    if isinstance(data, Mapping) and "site" in data:
        methods = [distribution, optimizer, metric] != list(DEFAULT_CHOICES.values())
        if methods or optimizer_options or bounds or fixed or turbine or options:
            raise WindlabError(
                "A config holds every choice. Give it alone, and override keys in it."
            )
        return Fit(_configured_task(as_plain(data)))
    constraints = Constraints(bounds or {}, fixed or {})
    (task,) = _tasks(
        data, [distribution], optimizer, metric, optimizer_options, constraints, turbine, options
    )
    return Fit(task)


def compare(
    data: Record | ArrayLike,
    distributions: Iterable[str | Distribution] | None = None,
    optimizer: str | Optimizer = DEFAULT_CHOICES["optimizer"],
    metric: str | Metric = DEFAULT_CHOICES["metric"],
    *,
    optimizer_options: Mapping[str, Any] | None = None,
    turbine: TurbineChoice = None,
    **options: Any,
) -> "pd.DataFrame":
    """Fit several distributions, by default all, and rank them by `rank_by`; best first.

    Keywords are as for `fit`. With `uncertainty` or `validation`, `attrs["recommendation"]` names
    the model to use, and says why.
    """
    import pandas as pd

    if distributions is None:
        distributions = _registry().components["distribution"]
    names: list[str | Distribution] = (
        [distributions] if isinstance(distributions, str | Distribution) else list(distributions)
    )
    if not names:
        raise WindlabError(
            "There is nothing to compare. Name a distribution, or leave out the list."
        )
    tasks = _tasks(
        data, names, optimizer, metric, optimizer_options, Constraints(), turbine, options
    )
    group = Group([attempt(task, {}, "") for task in tasks])
    frame = pd.DataFrame(
        documents.flat_row(group, run) | {"params": run.params, "warnings": list(run.warnings)}
        for run in group.ranks
    )
    frame.attrs["recommendation"] = documents.recommendation(group)
    return frame


def _registry() -> Registry:
    for problem in registry().problems:
        warnings.warn(problem, stacklevel=3)
    return registry()


def _configured_task(config: dict[str, Any]) -> Task:
    if config.get("split") not in (None, "none"):
        raise WindlabError("split makes several fits. Use record.split, or the windlab command.")
    if lacking := {*DEFAULT_CHOICES, "turbine", "seed"} - config.keys():
        raise WindlabError(f"The config lacks {min(lacking)}. Compose it from windlab's own.")
    site = Reader(_registry().formats).read(SiteOptions.checked(config["site"]))
    task = task_from(config, site, read_turbine(TurbineOptions(**config["turbine"])))
    task.check()
    return task


def _turbine(choice: TurbineChoice) -> Turbine | None:
    if choice is None:
        return None
    keys = dict(choice) if isinstance(choice, Mapping) else {"path": choice}
    for key in keys:
        check_choice("turbine key", key, (field.name for field in fields(TurbineOptions)))
    if keys.get("path") is None:
        raise WindlabError("A turbine needs a path: its power curve, or a bundled turbine's name.")
    return read_turbine(TurbineOptions(**keys | {"path": str(keys["path"])}))


def _tasks(
    data: Any,
    distributions: list[str | Distribution],
    optimizer: str | Optimizer,
    metric: str | Metric,
    optimizer_options: Mapping[str, Any] | None,
    constraints: Constraints,
    turbine: TurbineChoice,
    options: Mapping[str, Any],
) -> list[Task]:
    known = _registry()
    for key in options:
        check_choice("keyword", key, (field.name for field in fields(FitOptions)))
    if hasattr(data, "columns") or hasattr(data, "data_vars"):
        data = read(data)
    site = data._site if isinstance(data, Record) else site_from_values(data)
    method = known.get("optimizer", optimizer).configured(optimizer_options or {})
    objective = known.get("metric", metric)
    metrics = {**known.metrics, objective.name: objective}
    if not isinstance(options.get("rank_by", ""), str):
        ranking = known.get("metric", options["rank_by"])
        metrics, options = metrics | {ranking.name: ranking}, {**options, "rank_by": ranking.name}
    shared = (
        objective,
        metrics,
        constraints,
        FitOptions(**options),
        _turbine(turbine),
    )
    tasks = [Task(site, known.get("distribution", name), method, *shared) for name in distributions]
    for task in tasks:
        task.check()
    _ = site.sample
    return tasks
