"""From one run's config, as plain mappings, to its Task."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

from windlab.declarations import declared, is_declaration
from windlab.fitting.task import DEFAULT_CHOICES, FitOptions, Task
from windlab.optimizers.problem import Constraints
from windlab.registry import registry
from windlab.resource.turbine import Turbine
from windlab.sites.site import Site


def as_plain(node: Any) -> Any:
    """A config of Hydra's as dicts and lists. Reading its values resolves them."""
    if isinstance(node, Mapping):
        return {key: as_plain(node[key]) for key in node if key != "hydra"}
    is_list = isinstance(node, Sequence) and not isinstance(node, str)
    return [as_plain(item) for item in node] if is_list else node


def task_from(config: Mapping[str, Any], site: Site, turbine: Turbine | None) -> Task:
    known, chosen = registry(), dict[str, Any]()
    for kind in DEFAULT_CHOICES:
        own = {k: v for k, v in config[kind].items() if k not in ("name", "bounds", "fixed")}
        if "name" not in config[kind] and is_declaration(kind, own):
            chosen[kind] = declared(kind, "declared", own, known.get)
        else:
            chosen[kind] = known.get(kind, config[kind].get("name")).configured(own)
    bounds, fixed = (
        {name: v for name, v in config["distribution"].get(key, {}).items() if v is not None}
        for key in ("bounds", "fixed")
    )
    options = FitOptions(**{item.name: config[item.name] for item in fields(FitOptions)})
    distribution, optimizer, metric = chosen.values()
    return Task(
        site,
        distribution,
        optimizer,
        metric,
        known.metrics,
        Constraints(bounds, fixed),
        options,
        turbine,
    )
