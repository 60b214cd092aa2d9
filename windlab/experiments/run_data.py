"""A run as MLflow's parameters, metrics and tags."""

import platform
import re
from functools import cache
from importlib.metadata import version
from typing import Any

from windlab.experiments.overrides import leaves
from windlab.experiments.plan import PlannedRun
from windlab.experiments.schema import SWEEP_KEYS
from windlab.fitting.outcome import Run
from windlab.registry import registry

_PACKAGES = ("windlab", "numpy", "scipy", "pandas", "hydra-core", "mlflow")
_FIGURES = ("objective", "optimality_gap", "evaluations", "evaluations_to_optimum", "seconds")
_SITE_FIGURES = (
    "n_valid", "n_calm", "mean_speed", "power_density", "energy_density", "power_class",
    "air_density", "shear", "mean_of_monthly_means", "annual_energy", "capacity_factor",
)  # fmt: skip


@cache
def versions() -> dict[str, str]:
    plugins = dict(package.rpartition(" ")[::2] for package in registry().plugins.values())
    return {"python": platform.python_version()} | {p: version(p) for p in _PACKAGES} | plugins


def safe_key(key: str) -> str:
    """MLflow refuses a whole batch for one odd character in a key."""
    return re.sub(r"[^\w./ -]|\.\.", "_", key)[:250]


def run_name(planned: PlannedRun, seeded: bool) -> str:
    config = planned.config
    methods = f"{config['distribution']['name']}/{config['optimizer']['name']}"
    varied = [f"{key.rpartition('.')[2]}={value}" for key, value in planned.varied.items()]
    seed = [f"seed={config['seed']}"] if seeded else []
    # The UI cuts names short, so what differs most between runs comes first.
    return " ".join([methods, *varied, *seed, config["metric"]["name"], "@", planned.group.label])[
        :240
    ]


def parameters(planned: PlannedRun) -> dict[str, str]:
    site = planned.group.site
    flat = leaves({key: value for key, value in planned.config.items() if key not in SWEEP_KEYS})
    flat |= {"site.name": site.name, "site.part": site.part, "site.height": site.origin.height}
    return {
        safe_key(key.removesuffix(".name")): str(value)[:6000]
        for key, value in flat.items()
        if value is not None
    }


def metrics(run: Run) -> dict[str, float]:
    values: dict[str, Any] = run["scores"] | {key: run.get(key) for key in _FIGURES}
    values |= run.get("resource", {}) | {f"fitted.{name}": v for name, v in run["params"].items()}
    for name, (low, high) in run.get("intervals", {}).items():
        values |= {f"interval.{name}.low": low, f"interval.{name}.high": high}
    finished = run["status"] == "ok"
    return {safe_key(key): value for key, value in values.items() if finished and value is not None}


def site_metrics(figures: dict[str, Any]) -> dict[str, float]:
    numbers = figures | (figures["energy"] or {})
    return {f"site.{key}": numbers[key] for key in _SITE_FIGURES if numbers.get(key) is not None}


def tags(planned: PlannedRun, run: Run) -> dict[str, str]:
    found = {
        "windlab.key": planned.key,
        "status": run["status"],
        "reason": run["reason"],
        "readings": planned.group.label,
        "data_digest": planned.group.site.digest,
        "versions": ", ".join(f"{name} {number}" for name, number in versions().items()),
        "warnings": "\n".join(run["warnings"]),
    }
    return {key: value[:5000] for key, value in found.items() if value}
