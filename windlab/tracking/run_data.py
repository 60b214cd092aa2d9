"""A run as MLflow's parameters, metrics and tags."""

import platform
import re
from collections.abc import Mapping
from dataclasses import asdict
from functools import cache
from importlib.metadata import version

from windlab.comparing.results import Group
from windlab.config.overrides import leaves
from windlab.config.schema import SWEEP_KEYS
from windlab.fitting.run import Run
from windlab.fitting.task import Task
from windlab.registry import registry
from windlab.sites.figures import Resource

_PACKAGES = ("windlab", "numpy", "scipy", "pandas", "hydra-core", "mlflow")


def versions() -> dict[str, str]:
    plugins = dict(package.rpartition(" ")[::2] for package in registry().plugins.values())
    return _packages() | plugins


@cache
def _packages() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: version(name) for name in _PACKAGES}


def safe_key(key: str) -> str:
    """MLflow refuses a whole batch for one odd character in a key."""
    return re.sub(r"[^\w./ -]|\.\.", "_", key)[:250]


def run_name(run: Run, seeded: bool) -> str:
    varied = [f"{key.rpartition('.')[2]}={value}" for key, value in run.task.varied.items()]
    seed = [f"seed={run.seed}"] if seeded else []
    # The UI cuts names short, so what differs most between runs comes first.
    methods = f"{run.distribution}/{run.optimizer}"
    return " ".join([methods, *varied, *seed, run.metric, "@", run.task.label])[:240]


def parameters(task: Task) -> dict[str, str]:
    site = task.site
    flat = leaves({key: value for key, value in task.config.items() if key not in SWEEP_KEYS})
    flat |= {"site.name": site.name, "site.part": site.part, "site.height": site.origin.height}
    flat["site.calm_threshold"] = site.calm_threshold
    return {
        safe_key(key.removesuffix(".name")): str(value)[:6000]
        for key, value in flat.items()
        if value is not None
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
        "air_density": resource.site.air_density,
        "shear": resource.site.shear[0],
        "mean_of_monthly_means": resource.mean_of_monthly_means,
    }
    return _known(values | asdict(resource.figures), "site.")


def tags(run: Run) -> dict[str, str]:
    found = {
        "windlab.key": run.task.key,
        "status": run.status,
        "reason": run.reason,
        "readings": run.task.label,
        "data_digest": run.task.site.digest,
        "versions": ", ".join(f"{name} {number}" for name, number in versions().items()),
        "warnings": "\n".join(run.warnings),
    }
    return {key: value[:5000] for key, value in found.items() if value}
