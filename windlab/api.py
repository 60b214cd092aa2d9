"""`windlab.read`, `windlab.fit` and `windlab.compare`. No Hydra, no MLflow, nothing written."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from windlab.arrays import Array
from windlab.errors import WindlabError, check_choice, check_number
from windlab.fitting.outcome import Outcome, attempt
from windlab.fitting.ranking import rank, recommend
from windlab.fitting.table import flat_row
from windlab.fitting.task import DEFAULT_CHOICES, FitOptions, Task
from windlab.optimizers.problem import Constraints
from windlab.records import figures
from windlab.records.options import SiteOptions
from windlab.records.power_curves import TurbineOptions, read_turbine
from windlab.records.reader import Reader, site_from_values
from windlab.records.site import Site
from windlab.records.splits import DEFAULT_SECTORS, check_sectors, split_site
from windlab.registry import Registry, registry
from windlab.resource.turbine import Turbine

if TYPE_CHECKING:
    import pandas as pd

#: A bundled turbine's name, a power curve's path, or a mapping of the `turbine.*` keys.
TurbineChoice = str | os.PathLike[str] | Mapping[str, Any] | None


class Record:
    """One site's valid readings, as `windlab.read` understood them."""

    def __init__(self, site: Site) -> None:
        self._site = site

    def __repr__(self) -> str:
        return "\n".join([*figures.summary_lines(self._site), *self.warnings])

    @property
    def warnings(self) -> list[str]:
        return list(self._site.warnings)

    def summary(self) -> dict[str, Any]:
        """What was read: `n_valid`, `n_calm`, `mean_speed` (calms included), period, unit, ..."""
        return figures.summary(self._site)

    def resource(
        self, turbine: TurbineChoice = None, sectors: int = DEFAULT_SECTORS
    ) -> dict[str, Any]:
        """The summary, with descriptors, classes, profiles, the sector table and energy."""
        return figures.resource(self._site, _turbine(turbine), check_sectors(sectors))

    def split(self, by: str, sectors: int = DEFAULT_SECTORS) -> dict[str, "Record"]:
        """A record for each `year`, `month`, `season`, `station` or `sector`, by its label."""
        parts = split_site(self._site, by, check_sectors(sectors))
        return {part.part or part.name: Record(part) for part in parts}

    def to_frame(self) -> "pd.DataFrame":
        """The readings in m/s, degrees, °C and hPa, indexed by time where there is one."""
        import pandas as pd

        site, readings = self._site, self._site.readings
        columns = {"speed": site.speed, "direction": site.direction}
        columns |= {
            f"speed_{height:g}m": values for height, values in readings.other_heights.items()
        }
        columns |= {"temperature": readings.temperature, "pressure": readings.pressure}
        known = {name: values for name, values in columns.items() if values is not None}
        return pd.DataFrame(known, index=readings.time, copy=True)

    def to_tab(
        self, bin_width: float = FitOptions.bin_width, sectors: int = DEFAULT_SECTORS
    ) -> str:
        """The text of a WAsP `.tab` file."""
        check_number("bin_width", bin_width, 0.01, 10)
        return figures.climate(self._site, check_sectors(sectors)).tab(bin_width)

    def to_windio(self, sectors: int = DEFAULT_SECTORS) -> str:
        """The YAML text of a windIO energy resource."""
        return figures.climate(self._site, check_sectors(sectors)).windio()


class Fit:
    """A fitted distribution."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.params: dict[str, float] = outcome.model.params
        self.objective: float | None = outcome.objective
        self.evaluations: int = outcome.model.solution.evaluations
        self.seconds: float = outcome.seconds

    def __repr__(self) -> str:
        task, values = self._outcome.task, ", ".join(f"{k}={v:.4g}" for k, v in self.params.items())
        return f"<Fit {task.distribution.name}({values}) by {task.optimizer.name}>"

    @property
    def scores(self) -> dict[str, float | None]:
        """Every metric's exact score; None where it does not exist."""
        return self._outcome.scores

    @property
    def missing_scores(self) -> dict[str, str]:
        """Why each score that is None does not exist."""
        return self._outcome.missing_scores

    @property
    def warnings(self) -> list[str]:
        return [*self._outcome.fit_warnings, *self._outcome.data_warnings]

    @property
    def optimality_gap(self) -> float | None:
        return self._outcome.optimality_gap

    @property
    def convergence(self) -> list[tuple[int, float]]:
        """The evaluation count and the best score at each improvement."""
        return self._outcome.convergence

    @property
    def resource(self) -> dict[str, float | None]:
        """Mean speed, power and energy density and, with a turbine, energy; calms included."""
        return self._outcome.resource

    @property
    def descriptors(self) -> dict[str, float | None]:
        return self._outcome.descriptors

    @property
    def intervals(self) -> dict[str, list[float | None]]:
        """Of `params` and `resource`, with `uncertainty="bootstrap"`."""
        return self._outcome.bootstrap.intervals if self._outcome.bootstrap else {}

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
        function = getattr(self._outcome.task.distribution, method)
        result = function(np.asarray(values, dtype=float), *self._outcome.model.solution.params)
        return np.asarray(result)[()]


def read(path: str | os.PathLike[str], **options: Any) -> Record:
    """Read a file, folder, glob or bundled site. The keywords are the `site.*` keys."""
    if not isinstance(path, str | os.PathLike):
        raise WindlabError(f"windlab.read takes a path, not {type(path).__name__}.")
    checked = SiteOptions.checked({**options, "path": os.fspath(path)})
    return Record(Reader(_registry().formats).read(checked))


def fit(
    data: Record | ArrayLike,
    distribution: str = DEFAULT_CHOICES["distribution"],
    optimizer: str = DEFAULT_CHOICES["optimizer"],
    metric: str = DEFAULT_CHOICES["metric"],
    *,
    optimizer_options: Mapping[str, Any] | None = None,
    bounds: Mapping[str, Sequence[float]] | None = None,
    fixed: Mapping[str, float] | None = None,
    turbine: TurbineChoice = None,
    **options: Any,
) -> Fit:
    """Fit one distribution to a record, or to an array or Series of speeds in m/s.

    Further keywords are the top-level config keys: `seed`, `positions`, `bin_width`, `validation`,
    `folds`, `uncertainty`, `resamples` and `confidence`.
    """
    constraints = Constraints(bounds or {}, fixed or {})
    (task,) = _tasks(
        data, [distribution], optimizer, metric, optimizer_options, constraints, turbine, options
    )
    return Fit(Outcome(task))


def compare(
    data: Record | ArrayLike,
    distributions: Iterable[str] | None = None,
    optimizer: str = DEFAULT_CHOICES["optimizer"],
    metric: str = DEFAULT_CHOICES["metric"],
    *,
    optimizer_options: Mapping[str, Any] | None = None,
    turbine: TurbineChoice = None,
    **options: Any,
) -> "pd.DataFrame":
    """Fit several distributions, by default all, and rank them by `rank_by`; best first.

    Keywords are as for `fit`. With `uncertainty` or `validation`, `attrs["recommendation"]` names
    the simplest model that is not clearly worse than the best.
    """
    import pandas as pd

    if distributions is None:
        distributions = _registry().components["distribution"]
    names = [distributions] if isinstance(distributions, str) else list(distributions)
    if not names:
        raise WindlabError(
            "There is nothing to compare. Name a distribution, or leave out the list."
        )
    tasks = _tasks(
        data, names, optimizer, metric, optimizer_options, Constraints(), turbine, options
    )
    runs = [attempt(task) for task in tasks]
    settings, metrics = tasks[0].options, tasks[0].metrics
    ranked = rank(runs, settings.rank_by, metrics)
    ordered = ranked + [run for run in runs if run["status"] != "ok"]
    frame = pd.DataFrame(
        [flat_row(run) | {"params": run["params"], "warnings": run["warnings"]} for run in ordered]
    )
    frame.attrs["recommendation"] = recommend(ranked, settings, metrics)
    return frame


@cache
def _registry() -> Registry:
    for problem in registry().problems:
        warnings.warn(problem, stacklevel=3)
    return registry()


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
    distributions: list[str],
    optimizer: str,
    metric: str,
    optimizer_options: Mapping[str, Any] | None,
    constraints: Constraints,
    turbine: TurbineChoice,
    options: Mapping[str, Any],
) -> list[Task]:
    known = _registry()
    for key in options:
        check_choice("keyword", key, (field.name for field in fields(FitOptions)))
    site = data._site if isinstance(data, Record) else site_from_values(data)
    method = known.get("optimizer", optimizer).configured(optimizer_options or {})
    shared = (
        known.get("metric", metric),
        known.metrics,
        constraints,
        FitOptions(**options),
        _turbine(turbine),
    )
    tasks = [Task(site, known.get("distribution", name), method, *shared) for name in distributions]
    for task in tasks:
        task.check()
    _ = site.sample
    return tasks
