"""A run as MLflow's parameters, metrics and tags."""

import getpass
import json
import platform
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cache
from importlib.metadata import version

from windlab.arrays import grouped
from windlab.comparing.results import Group, Results
from windlab.comparing.verdict import contender_of, problem_of
from windlab.config.overrides import leaves
from windlab.config.saving import saved_config
from windlab.config.schema import SWEEP_KEYS
from windlab.fitting.exceedance import CHANCES, HORIZONS, exceedance
from windlab.fitting.run import Run
from windlab.fitting.task import Task
from windlab.registry import registry
from windlab.reporting.answer import answer
from windlab.reporting.tables.runs import parameters_text
from windlab.sites.figures import Resource
from windlab.tracking.scribe import Dataset, LoggedFit

_PACKAGES = ("windlab", "numpy", "scipy", "pandas", "hydra-core", "mlflow")
_ORDER = ("distribution", "optimizer", "metric", "site", "turbine", "seed")
_MOST_CURVES = 8


def versions() -> dict[str, str]:
    plugins = dict(package.rpartition(" ")[::2] for package in registry().plugins.values())
    return _packages() | plugins


@cache
def _packages() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: version(name) for name in _PACKAGES}


def safe_key(key: str) -> str:
    """MLflow refuses a whole batch for one odd character in a key."""
    return re.sub(r"[^\w./ -]|\.\.", "_", key)[:250]


@dataclass(frozen=True)
class Swept:
    """What tells the runs of one sweep apart."""

    #: Config keys, in the order of a run's name.
    keys: tuple[str, ...]
    several: bool
    rank_by: str
    ascending: bool

    @classmethod
    def of(cls, first: Task, keys: Iterable[str], several: bool) -> "Swept":
        def place(key: str) -> int:
            return _ORDER.index(section) if (section := key.partition(".")[0]) in _ORDER else 3

        ascending = not first.ranking_metric.higher_is_better
        return cls(tuple(sorted(keys, key=place)), several, first.options.rank_by, ascending)

    @property
    def columns(self) -> list[str]:
        return [_parameter_key(key) for key in self.keys]


def _parameter_key(key: str) -> str:
    return safe_key(key.removesuffix(".name"))


def run_name(task: Task, swept: Swept) -> str:
    """MLflow's table shows some twenty letters, so only what differs between the runs is named."""
    values = parameters(task)
    words = [f"{'#' * (key == 'seed')}{values[key]}" for key in swept.columns if key in values]
    return (" ".join(words) or f"{task.distribution.name} @ {task.label}")[:240]


def logged_fit(run: Run, swept: Swept, started: float, ended: float) -> LoggedFit:
    task = run.task
    config = {key: value for key, value in task.config.items() if key != "tracking"}
    return LoggedFit(
        task.key,
        run_name(task, swept),
        "FAILED" if run.status == "failed" else "FINISHED",
        int(1000 * started),
        int(1000 * ended),
        parameters(task),
        metrics(run),
        run.convergence,
        tags(run),
        _dataset(task),
        {"config.yaml": saved_config([config]).encode(errors="replace")},
    )


def _dataset(task: Task) -> Dataset:
    source = json.dumps({"uri": str(task.config["site"]["path"])})
    profile = json.dumps({"num_rows": task.site.speed.size})
    return Dataset(task.site.label[:500], task.site.digest, "local", source, profile)


def parameters(task: Task) -> dict[str, str]:
    site = task.site
    flat = leaves({key: value for key, value in task.config.items() if key not in SWEEP_KEYS})
    flat |= {"site.name": site.name, "site.part": site.part, "site.height": site.origin.height}
    flat["turbine.name"] = task.turbine and task.turbine.name
    flat["site.calm_threshold"] = site.calm_threshold
    return {
        _parameter_key(key): str(value)[:6000] for key, value in flat.items() if value is not None
    }


def _known(values: Mapping[str, float | None], prefix: str = "") -> dict[str, float]:
    return {safe_key(prefix + key): value for key, value in values.items() if value is not None}


def metrics(run: Run) -> dict[str, float]:
    if run.status != "ok":
        return {}
    values = {
        **run.scores,
        "objective": run.objective,
        "optimality_gap": run.optimality_gap,
        # MLflow's table would cut 2.3337126e-07 short, to 2.3337…
        "gap": run.optimality_gap and float(f"{run.optimality_gap:.2g}"),
        "evaluations": run.evaluations,
        "evaluations_to_optimum": run.evaluations_to_optimum,
        "seconds": run.seconds,
    }
    for name, (low, high) in run.intervals.items():
        values |= {f"interval.{name}.low": low, f"interval.{name}.high": high}
    return _known(values | asdict(run.resource)) | _known(run.params, "fitted.")


def standing(group: Group, run: Run) -> dict[str, float]:
    return _known({"rank": group.ranks[run], "chance_first": group.chance_first.get(run)})


def site_metrics(resource: Resource) -> dict[str, float]:
    values = {
        "n_valid": resource.site.n_valid,
        "n_calm": resource.site.n_calm,
        "power_class": resource.power_class[0],
        "air_density": resource.site.air[0],
        "shear": resource.site.shear[0],
        "mean_of_monthly_means": resource.mean_of_monthly_means,
    }
    if found := exceedance(resource):
        values |= {f"p{c}_{years}y": found.energy(c, years) for c in CHANCES for years in HORIZONS}
    return _known(values | asdict(resource.figures), "site.")


def tags(run: Run) -> dict[str, str]:
    found = {
        "windlab.key": run.task.key,
        "windlab.kind": "fit",
        "mlflow.note.content": _as_markdown(_description(run)),
        "status": run.status,
        "reason": run.reason,
        "readings": run.task.label,
        "data_digest": run.task.site.digest,
        "versions": ", ".join(f"{name} {number}" for name, number in versions().items()),
        "warnings": "\n".join(run.warnings),
    }
    return {key: value[:5000] for key, value in found.items() if value}


def _description(run: Run) -> str:
    what = f"{run.distribution} by {contender_of(run)} on {run.metric}, for {run.task.label}"
    return f"{what}: {parameters_text(run)}." if run.status == "ok" else f"{what}. {run.reason}"


def _as_markdown(text: str) -> str:
    """MLflow renders a description, and a file's words must stay words."""
    return re.sub(r"[\\`*_\[\]()#!|~:<>&]", lambda mark: f"&#{ord(mark[0])};", text)


def origin() -> dict[str, str]:
    """MLflow's own tags for who made a run, and with what."""
    user = "unknown"
    with suppress(KeyError, OSError):
        user = getpass.getuser()
    return {"mlflow.user": user, "mlflow.source.name": "windlab", "mlflow.source.type": "LOCAL"}


def lead_tags(results: Results) -> dict[str, str]:
    found = answer(results)
    lines = [found.lead, *found.reasons, *map(str, found.figures), results.command]
    description = "\n\n".join(map(_as_markdown, lines))[:5000]
    return {"mlflow.note.content": description}


def curves(results: Results) -> list[Run]:
    """Runs that share one objective and one set of readings: each method's best, then the rest."""
    runs = next(filter(None, ([r for r in g.ranked if r.searched] for g in results.groups)), [])
    runs = [run for run in runs if run.metric == runs[0].metric]
    if len({contender_of(run) for run in runs}) > 1:
        runs = [run for run in runs if problem_of(run) == problem_of(runs[0])]
    alike = grouped(runs, lambda run: (problem_of(run), contender_of(run)))
    return list(dict.fromkeys([*(own[0] for own in alike.values()), *runs]))[:_MOST_CURVES]
