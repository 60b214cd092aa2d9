"""A run's key in the journal and in MLflow, which outlasts changes to windlab's config.

The key is a digest of the config. So a key that is added, or a default that is corrected, would
orphan every stored run, unless it is listed here. tests/release fails until it is.
"""

import hashlib
import json
from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

from windlab.config.composer import RunConfig
from windlab.config.schema import SWEEP_KEYS
from windlab.registry import registry

_GONE = object()


class Correction(NamedTuple):
    key: str
    before: Any
    now: Any


#: Keys that format version 1 lacked, each with the value at which it changes nothing.
ADDED: dict[str, Any] = {"optimizer.variant": "paper"} | dict.fromkeys(
    (
        "optimizer.budget", "site.weights", "site.maxima", "site.storm_threshold", "site.reference",
        "site.reference_method", "site.reference_lag", "site.reference_speed",
        "site.reference_unit", "site.reference_time_format",
    )
)  # fmt: skip
#: Defaults that have changed since. A stored sweep resumes with those that it started with.
CORRECTED = [
    Correction("site.calm_threshold", before=0.0, now=None),
    Correction("optimizer.budget", before=None, now=10_000),
    Correction("optimizer.variant", before="paper", now="code"),
    Correction("site.air_density", before=None, now=1.225),
]


def digest(*values: Any) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=str).encode()).hexdigest()[:16]


def run_key(config: RunConfig, split: str | None, part: str | None) -> str:
    own = {k: v for k, v in config.items() if k not in (*SWEEP_KEYS, "split", "split_optional")}
    for key, neutral in ADDED.items():
        section, dot, name = key.rpartition(".")
        if dot and own[section] is config[section]:
            own[section] = own[section].copy()
        if (holder := own[section] if dot else own).get(name, _GONE) == neutral:
            del holder[name]
    # A declaration is part of the run that uses it, as if it stood in the config.
    used = [config["distribution"]["name"], config["metric"]["name"], config["rank_by"]]
    declared = [d.text for d in registry().extensions.declarations if d.name in used]
    return digest(own, split, part, *declared)


def earlier_configs(configs: list[RunConfig]) -> Iterator[tuple[list[RunConfig], list[str]]]:
    """The configs as earlier releases may have made them, with the `key=value`s that differ."""
    due = [c for c in CORRECTED if any(_replaced(k, c.key, c.now, c.before) != k for k in configs)]
    for undone in (some for size in range(len(due)) for some in combinations(due, size + 1)):
        earlier = configs
        for key, before, now in undone:
            earlier = [_replaced(config, key, now, before) for config in earlier]
        yield earlier, [f"{key}={json.dumps(before)}" for key, before, _ in undone]


def _replaced(config: RunConfig, key: str, old: Any, new: Any) -> RunConfig:
    name, dot, rest = key.partition(".")
    if dot and isinstance(config.get(name), dict):
        return config | {name: _replaced(config[name], rest, old, new)}
    if dot or config.get(name, _GONE) != old:
        return config
    return config | {name: new}
