"""The typed config, and the Hydra options that the registry's components become."""

import dataclasses
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, get_type_hints

from hydra.core.config_store import ConfigStore
from omegaconf import DictConfig, OmegaConf, ValidationError

from windlab.component import Component
from windlab.distributions.base import Distribution
from windlab.fitting.task import FitOptions
from windlab.reading.power_curves import TurbineOptions
from windlab.registry import registry
from windlab.sites.options import SiteOptions
from windlab.sites.splits import DEFAULT_SECTORS

COMPONENT_GROUPS = ("distribution", "optimizer", "metric")
EXPERIMENT_VARIABLE = "MLFLOW_EXPERIMENT_NAME"
LOCAL_LAUNCHER = "windlab.running.launcher.run_locally"

_PACKAGE = Path(__file__).parent.parent
# A wheel carries conf/ inside the package; a checkout keeps it at the top.
CONF_DIR = _PACKAGE / "conf" if (_PACKAGE / "conf").is_dir() else _PACKAGE.parent / "conf"
_stored: list[tuple[str, str]] = []


@dataclass
class TrackingOptions:
    enabled: bool = True
    uri: str | None = None
    experiment: str = field(default_factory=lambda: os.getenv(EXPERIMENT_VARIABLE) or "windlab")
    plots: str = "auto"


@dataclass
class SweepOptions:
    """The keys that hold for a whole sweep, and change no run's result."""

    output_dir: str | None = None
    resume: bool = False
    workers: int | None = None
    max_runs: int = 10_000
    time_limit: float | None = None
    trials: int | None = None
    tracking: TrackingOptions = field(default_factory=TrackingOptions)


SWEEP_KEYS = tuple(item.name for item in dataclasses.fields(SweepOptions))


@dataclass
class Config(SweepOptions, FitOptions):
    split: str | None = None
    split_optional: bool = False
    sectors: int = DEFAULT_SECTORS
    site: SiteOptions = field(default_factory=SiteOptions)
    turbine: TurbineOptions = field(default_factory=TurbineOptions)
    distribution: Any = None
    optimizer: Any = None
    metric: Any = None


@dataclass
class SweeperConfig:
    _target_: str = "windlab.running.sweeper.Sweep"
    #: Overrides to sweep, as for Hydra's basic sweeper.
    params: dict[str, Any] = field(default_factory=dict)
    #: Further values for the runs that match a condition such as `optimizer=ga,de`. A bare
    #: key matches where the command line sets it.
    when: dict[str, Any] = field(default_factory=dict)


def component_schema(component: Component) -> DictConfig:
    """A component's name and settings as a typed node."""
    hints = get_type_hints(type(component))
    members: list[Any] = [("name", str, component.name)]
    for key, value in component.settings().items():
        members.append((key, _storable(hints[key]), _default(value)))
    if isinstance(component, Distribution):
        for key, kind in (("bounds", list[float] | None), ("fixed", float | None)):
            names = [(name, kind, None) for name in component.parameter_names]
            holder = dataclasses.make_dataclass(key.title(), names)
            members.append((key, holder, field(default_factory=holder)))
    node: DictConfig = OmegaConf.structured(dataclasses.make_dataclass(component.name, members))
    return node


def _default(value: Any) -> Any:
    return field(default_factory=lambda: value)


def _storable(annotation: Any) -> Any:
    """The annotation, or Any where a plugin uses one that OmegaConf does not know."""
    try:
        OmegaConf.structured(dataclasses.make_dataclass("Probe", [("value", annotation)]))
    except (ValidationError, ValueError):
        return Any
    return annotation


def store_schemas() -> None:
    """Plugins' components have no YAML files, and are offered from Hydra's store."""
    store, known = ConfigStore.instance(), registry()
    store.store("schema", Config)
    store.store("windlab", SweeperConfig, group="hydra/sweeper")
    store.store("local", {"_target_": LOCAL_LAUNCHER}, group="hydra/launcher")
    while _stored:
        group, name = _stored.pop()
        store.repo[group].pop(f"{name}.yaml", None)
    for (group, name), owner in known.owners.items():
        if group in COMPONENT_GROUPS and owner in known.plugins:
            node = OmegaConf.to_container(component_schema(known.get(group, name)))
            store.store(name, node, group=group)
            _stored.append((group, name))
