"""Configs as a root config that makes the same runs again, wherever it is put."""

import json
from collections.abc import Sequence
from dataclasses import fields
from functools import reduce
from typing import Any

import yaml

from windlab.comparing.tuning import Interval, Tuning
from windlab.config.composer import RunConfig
from windlab.config.overrides import escaped, leaves
from windlab.config.schema import COMPONENT_GROUPS, Config
from windlab.errors import without_password
from windlab.registry import registry

_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


def as_yaml(value: Any) -> str:
    return yaml.dump(value, Dumper=_DUMPER, sort_keys=False, allow_unicode=True)


def saved_config(configs: list[RunConfig], intervals: Sequence[Interval] = ()) -> str:
    """The first config. For a sweep, `variations` adds what each run changes in it."""
    known = {item.name for item in fields(Config)}
    root = {key: value for key, value in configs[0].items() if key in known}
    root |= {"output_dir": None, "resume": False} | ({} if intervals else {"trials": None})
    varying = [key for key in root if any(c[key] != configs[0][key] for c in configs)]
    if varying := [key for key in varying if key != "output_dir"]:
        plain = {key: value for key, value in root.items() if key not in COMPONENT_GROUPS}
        flat = [leaves({key: config[key] for key in varying if key in plain}) for config in configs]
        changing = [key for key in flat[0] if any(own.get(key) != flat[0][key] for own in flat)]
        methods = [key for key in varying if key in COMPONENT_GROUPS]
        root = {key: value for key, value in root.items() if key not in methods}
        root["variations"] = [
            {key: own.get(key) for key in changing} | leaves({key: config[key] for key in methods})
            for config, own in zip(configs, flat, strict=True)
        ]
    extensions = registry().extensions
    root = escaped(json.loads(json.dumps(root, default=str)))
    if intervals:
        root["hydra"] = {"sweeper": {"params": {span.key: _written(span) for span in intervals}}}
    if extensions.files:
        root["plugins"] = [str(file) for file in extensions.files]
    for own in extensions.declarations:
        root.setdefault("declared", {}).setdefault(own.kind, {})[own.name] = json.loads(own.text)
    return without_password(as_yaml(root))


def _written(interval: Interval) -> str:
    text = f"interval({interval.low!r},{interval.high!r})"
    text = f"int({text})" if interval.whole else text
    return f"tag(log,{text})" if interval.log else text


def tuned_config(tuning: Tuning) -> str:
    """A root config with the winner's settings, and those that all of its runs shared."""
    runs = tuning.best.runs if tuning.best else []
    root: dict[str, Any] = {"defaults": ["config", "_self_"]}
    for group in COMPONENT_GROUPS:
        sections = [leaves(run.task.config[group]) for run in runs]
        tuned = [span.key for span in tuning.intervals if span.key.startswith(f"{group}.")]
        for key, value in {k: v for section in sections for k, v in section.items()}.items():
            shared = all(own.get(key) == value for own in sections)
            if value is not None and (shared or f"{group}.{key}" in tuned):
                *path, last = group, *key.split(".")
                reduce(lambda node, name: node.setdefault(name, {}), path, root)[last] = value
    return as_yaml(escaped(root))
