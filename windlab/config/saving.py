"""Configs as a root config that makes the same runs again, wherever it is put."""

import json
import re
from dataclasses import fields
from typing import Any

import yaml

from windlab.config.composer import RunConfig
from windlab.config.overrides import escaped, leaves
from windlab.config.schema import COMPONENT_GROUPS, Config
from windlab.registry import registry

_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


def as_yaml(value: Any) -> str:
    return yaml.dump(value, Dumper=_DUMPER, sort_keys=False, allow_unicode=True)


def saved_config(configs: list[RunConfig]) -> str:
    """The first config. For a sweep, `variations` adds what each run changes in it."""
    known = {item.name for item in fields(Config)}
    root = {key: value for key, value in configs[0].items() if key in known}
    root |= {"output_dir": None, "resume": False}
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
    if extensions.files:
        root["plugins"] = [str(file) for file in extensions.files]
    for own in extensions.declarations:
        root.setdefault("declared", {}).setdefault(own.kind, {})[own.name] = json.loads(own.text)
    return without_password(as_yaml(root))


def without_password(text: str) -> str:
    """Drops the user and password of any URI in the text."""
    return re.sub(r"://[^/\n]*@", "://", text)
