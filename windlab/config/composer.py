"""Each run's config: what Hydra composes, at a small part of the cost.

Hydra composes once for each combination of YAML options. The registry's options and the plain
values are then put into copies of single sections, each of which is built once.
"""

import copy
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

import yaml
from hydra.core.config_loader import ConfigLoader
from hydra.errors import HydraException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf, open_dict
from omegaconf.errors import OmegaConfBaseException

from windlab.config.overrides import as_override, leaves
from windlab.config.schema import COMPONENT_GROUPS, component_schema
from windlab.errors import WindlabError, unknown
from windlab.registry import registry

#: One run's overrides, by key.
Job = Mapping[str, Any]
#: One run's resolved config.
RunConfig = dict[str, Any]


@contextmanager
def config_errors(subject: str = "The configuration") -> Iterator[None]:
    try:
        yield
    except (HydraException, OmegaConfBaseException, yaml.YAMLError, ValueError, OSError) as error:
        cause = error.__cause__ if isinstance(error.__cause__, OmegaConfBaseException) else error
        reason = " ".join(str(cause).split("full_key")[0].split("Config search path")[0].split())
        key = getattr(cause, "full_key", None)
        where = f" at {key}" if key and key not in subject else ""
        raise WindlabError(
            f"{subject} is not valid{where}: {reason.rstrip('.')}. `windlab list` and "
            "`windlab --cfg job` show the choices and keys."
        ) from error


class Composer:
    def __init__(self, loader: ConfigLoader, hydra_overrides: list[str]) -> None:
        self.loader, self._hydra_overrides = loader, hydra_overrides
        self.options = cache(self._options)
        self._base = cache(self._compose_base)
        self._all_sections = cache(self._copy_sections)
        self._only = cache(self._copy_only)
        self._sections: dict[str, Any] = {}
        #: Component settings that some run took, and those that some run's component lacked.
        self.taken: set[str] = set()
        self.dropped: dict[str, dict[str, list[str]]] = {}

    def _options(self, group: str) -> list[str]:
        if "." in group or group == "schema":
            return []
        found = self.loader.get_group_options(
            group, config_name="config", overrides=self._hydra_overrides
        )
        registered = list(registry().components.get(group, ()))
        return [*registered, *(name for name in found if name not in registered)]

    def _compose_base(self, overrides: tuple[str, ...]) -> tuple[DictConfig, dict[str, str]]:
        """The config without its registry options, so that only overlays fill their sections."""
        arguments = [*self._hydra_overrides, *overrides]
        with config_errors():
            listed = self.loader.compute_defaults_list("config", arguments, RunMode.RUN)
            choices = {
                group: str(name)
                for group in COMPONENT_GROUPS
                if registry().find(group, name := listed.overrides.known_choices.get(group))
            }
            removals = [f"~{group}" for group in choices]
            base = self.loader.load_configuration(
                "config", [*arguments, *removals], RunMode.RUN, False
            )
        return base, choices

    def master(self, study: str | None) -> DictConfig:
        """The config that holds a study's sweep, and the launcher's settings."""
        return self._base(self._structure({"study": study} if study else {}))[0]

    def _structure(self, job: Job) -> tuple[str, ...]:
        """The overrides that only Hydra can apply: YAML options, additions and deletions."""
        structure = []
        for key, value in job.items():
            if key.startswith(("+", "~")) or "@" in key:
                structure.append(as_override(key, value))
            elif self._is_group(key) and not (
                key in COMPONENT_GROUPS and registry().find(key, value)
            ):
                if value is None and key in ("study", "turbine"):
                    continue
                if value not in self.options(key):
                    raise unknown(key, value, self.options(key))
                structure.append(f"{key}={value}")
        return tuple(structure)

    def _is_group(self, key: str) -> bool:
        return key in ("site", "study", "turbine", *COMPONENT_GROUPS)

    def config(self, job: Job) -> RunConfig:
        structure = self._structure(job)
        base, choices = self._base(structure)
        values: dict[str, dict[str, Any]] = {}
        for key, value in job.items():
            if not (key.startswith(("+", "~")) or "@" in key or self._is_group(key)):
                values.setdefault(key.partition(".")[0], {})[key] = value
        names = [str(name) for name in base if name != "hydra"]
        for name in values.keys() - set(names):
            everything = leaves({n: self._section(structure, n, None, {}) for n in names})
            raise _unknown_key(next(iter(values[name])), [*everything, "study", "site", "turbine"])
        config = {}
        for name in names:
            option = job.get(name, choices[name]) if name in choices else None
            config[name] = self._section(structure, name, option, values.get(name, {}))
        if "${" not in str(config):
            return config
        with config_errors():
            resolved: Any = OmegaConf.to_container(OmegaConf.create(config), resolve=True)
        return dict(resolved)

    def _section(
        self, structure: tuple[str, ...], name: str, option: str | None, values: Job
    ) -> Any:
        identity = repr((structure, name, option, values))
        if identity not in self._sections:
            self._sections[identity] = self._build(structure, name, option, values)
        return self._sections[identity]

    def _copy_sections(self, structure: tuple[str, ...]) -> DictConfig:
        """All but Hydra's own section, which is slow to copy."""
        return _without(self._base(structure)[0], ["hydra"])

    def _copy_only(self, structure: tuple[str, ...], name: str) -> DictConfig:
        sections = self._all_sections(structure)
        return _without(sections, [str(key) for key in sections if key != name])

    def _build(self, structure: tuple[str, ...], name: str, option: str | None, values: Job) -> Any:
        holder = copy.deepcopy(self._only(structure, name))
        if option is not None:
            overlay = _raw(holder)[name] or {}
            holder = OmegaConf.create({name: _schema(name, option)})
            values = {**leaves(overlay, name), **values}
        known = leaves(_raw(holder))
        for key, value in values.items():
            if key in known:
                self.taken.add(key)
                with config_errors(f"{key}={value}"):
                    OmegaConf.update(holder, key, value)
            elif name in COMPONENT_GROUPS:
                self.dropped.setdefault(key, {})[known.get(f"{name}.name", name)] = list(known)
            else:
                raise _unknown_key(key, list(known))
        return _raw(holder)[name]

    def check_settings_were_used(self, given: list[str]) -> None:
        """A setting may pass by components that lack it, but one that none has is a mistake."""
        for key, lacking in self.dropped.items():
            group = key.partition(".")[0]
            if key in self.taken or (key not in given and _someone_has(group, key)):
                continue
            offered = dict.fromkeys(
                k for keys in lacking.values() for k in keys if k != f"{group}.name"
            )
            raise unknown(f"setting of {' or '.join(list(lacking)[:5])}:", key, offered)


@cache
def _schema(group: str, option: str) -> DictConfig:
    return component_schema(registry().get(group, option))


def _someone_has(group: str, key: str) -> bool:
    return any(
        key in leaves(_raw(_schema(group, name)), group) for name in registry().components[group]
    )


def _without(config: DictConfig, keys: list[str]) -> DictConfig:
    """A copy that keeps each value's type, which `masked_copy` would lose."""
    kept = copy.deepcopy(config)
    with open_dict(kept):
        for key in keys:
            del kept[key]
    return kept


def _raw(node: DictConfig) -> Any:
    return OmegaConf.to_container(node, resolve=False)


def _unknown_key(key: str, known: list[str]) -> WindlabError:
    # `height=80` most likely means site.height.
    for candidate in known:
        if candidate.endswith(f".{key}"):
            return WindlabError(f"Unknown key {key!r}. Did you mean {candidate!r}?")
    return unknown("key", key, known)
