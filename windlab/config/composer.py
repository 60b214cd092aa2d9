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
from hydra.core.hydra_config import HydraConfig
from hydra.errors import HydraException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf, open_dict
from omegaconf.errors import OmegaConfBaseException

from windlab.component import Component
from windlab.config.overrides import as_override, escaped, leaves
from windlab.config.schema import COMPONENT_GROUPS, CONF_DIR, component_schema
from windlab.config.sources import Sources, load_yaml
from windlab.errors import WindlabError, unknown
from windlab.registry import BUILT_IN, registry

#: One run's overrides, by key.
Job = Mapping[str, Any]
#: One run's resolved config.
RunConfig = dict[str, Any]
_NAME_KEYS = [f"{group}.name" for group in COMPONENT_GROUPS]
_SCHEMAS: dict[str, tuple[Component, DictConfig]] = {}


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
    def __init__(
        self, loader: ConfigLoader, root: str, sources: Sources, hydra_overrides: list[str]
    ) -> None:
        self.root, self.sources = root, sources
        self.loader, self.hydra_overrides = loader, hydra_overrides
        self.options = cache(self._options)
        self._base = cache(self._compose_base)
        self._all_sections = cache(self._copy_sections)
        self._with_choices = cache(self._copy_with_choices)
        self._only = cache(self._copy_only)
        self._sections: dict[str, Any] = {}
        self._chosen: dict[str, tuple[tuple[str, ...], dict[str, str], RunConfig]] = {}
        self._interpolates = False
        #: Component settings that some run took, and those that some run's component lacked.
        self.taken: set[str] = set()
        self.dropped: dict[str, dict[str, list[str]]] = {}

    def _options(self, group: str) -> list[str]:
        if "." in group or group == "schema":
            return []
        found = self.loader.get_group_options(
            group, config_name=self.root, overrides=self.hydra_overrides
        )
        registered = list(registry().components.get(group, ()))
        return [*registered, *(name for name in found if name not in registered)]

    def _compose_base(self, overrides: tuple[str, ...]) -> tuple[DictConfig, dict[str, str]]:
        """The config without its registry options, so that only overlays fill their sections."""
        arguments = [*self.hydra_overrides, *overrides]
        with config_errors():
            listed = self.loader.compute_defaults_list(self.root, arguments, RunMode.RUN)
            choices = {
                group: str(name)
                for group in COMPONENT_GROUPS
                if registry().find(group, name := listed.overrides.known_choices.get(group))
            }
            removals = [f"~{group}" for group in choices]
            base = self.loader.load_configuration(
                self.root, [*arguments, *removals], RunMode.RUN, False
            )
        for group in COMPONENT_GROUPS:
            if group not in choices:
                self._check_option_file(group, str(listed.overrides.known_choices.get(group)), base)
        return base, choices

    def _check_option_file(self, group: str, option: str, base: DictConfig) -> None:
        """A study's settings may pass by a component that lacks them, but its own may not."""
        if (file := self.sources.file_of(group, option)) is None:
            return
        name = (_raw(base.get(group) or OmegaConf.create())).get("name")
        if not registry().find(group, name):
            raise WindlabError(
                f"{file} names no {group} that exists. Give it `name:` or "
                "`defaults: [NAME, _self_]` with one from `windlab list`, or declare one as "
                "docs/plugins.md shows."
            )
        offered = leaves(_raw(_schema(registry().get(group, name))))
        for key in leaves(load_yaml(file)).keys() - {"defaults", *offered}:
            raise unknown(f"key in {file}:", key, offered)

    def master(self, job: Job) -> DictConfig:
        """Holds Hydra's own section for a job: a study's sweep, the launcher, the choices."""
        return self._with_choices(self._structure(job), tuple(self.choices(job).items()))

    def choices(self, job: Job) -> dict[str, str]:
        base, known = self._base(self._structure(job))
        made = {group: job.get(group, known.get(group)) for group in COMPONENT_GROUPS}
        return dict(base.hydra.runtime.choices) | {g: name for g, name in made.items() if name}

    def _copy_with_choices(
        self, structure: tuple[str, ...], choices: tuple[tuple[str, str], ...]
    ) -> DictConfig:
        master = copy.deepcopy(self._base(structure)[0])
        master.hydra.runtime.choices = dict(choices)
        return master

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

    def config(self, job: Job, resolve: bool = True) -> RunConfig:
        choosing, values = {}, dict[str, dict[str, Any]]()
        for key, value in job.items():
            if key.startswith(("+", "~")) or "@" in key or self._is_group(key):
                choosing[key] = value
            else:
                values.setdefault(key.partition(".")[0], {})[key] = value
        choosing |= {key: job[key] for key in _NAME_KEYS if key in job}
        structure, options, config = self._unchanged(choosing)
        names = list(config)
        for name in values.keys() - config.keys():
            everything = leaves({n: self._section(structure, n, None, {}) for n in names})
            raise _unknown_key(next(iter(values[name])), [*everything, "study", "site", "turbine"])
        config = config | {
            n: self._section(structure, n, options.get(n), values[n]) for n in values
        }
        if not (self._interpolates and "${" in str(config)):
            return config
        if "${hydra" in str(config):
            HydraConfig.instance().set_config(copy.deepcopy(self.master(job)))
        if not resolve:
            return config
        with config_errors():
            resolved = leaves(OmegaConf.to_container(OmegaConf.create(config), resolve=True))
        # The environment gives text, so each result goes through the schema again.
        for key, value in leaves(config).items():
            if "${" in str(value) and key in resolved:
                values.setdefault(key.partition(".")[0], {})[key] = escaped(resolved[key])
        config = {n: self._section(structure, n, options.get(n), values.get(n, {})) for n in names}
        with config_errors():
            typed: Any = OmegaConf.to_container(OmegaConf.create(config), resolve=True)
        return dict(typed)

    def _unchanged(self, choosing: Job) -> tuple[tuple[str, ...], dict[str, str], RunConfig]:
        """The structure, the options and the config that these choices give by themselves."""
        if (identity := repr(choosing)) not in self._chosen:
            structure = self._structure(choosing)
            base, choices = self._base(structure)
            options = {g: self._option(g, choosing, base, choices) for g in COMPONENT_GROUPS}
            names = [str(name) for name in base if name != "hydra"]
            config = {n: self._section(structure, n, options.get(n), {}) for n in names}
            self._chosen[identity] = structure, options, config
        return self._chosen[identity]

    def _option(self, group: str, job: Job, base: DictConfig, choices: dict[str, str]) -> str:
        """The command line's choice, else the name in a user's config, else the default."""
        picked = job.get(group) if registry().find(group, job.get(group)) else None
        written = base.get(group) and base[group].get("name")
        return str(job.get(f"{group}.name") or picked or written or choices.get(group))

    def _section(
        self, structure: tuple[str, ...], name: str, option: str | None, values: Job
    ) -> Any:
        identity = repr((structure, name, option, values))
        if identity not in self._sections:
            self._sections[identity] = self._build(structure, name, option, values)
            self._interpolates |= "${" in str(self._sections[identity])
        return self._sections[identity]

    def _copy_sections(self, structure: tuple[str, ...]) -> DictConfig:
        """All but Hydra's own section, which is slow to copy."""
        return _without(self._base(structure)[0], ["hydra"])

    def _copy_only(self, structure: tuple[str, ...], name: str) -> DictConfig:
        sections = self._all_sections(structure)
        return _without(sections, [str(key) for key in sections if key != name])

    def _build(self, structure: tuple[str, ...], name: str, option: str | None, values: Job) -> Any:
        if values.keys() == {"seed"} and type(values["seed"]) is int:  # there may be thousands
            return values["seed"]
        holder = copy.deepcopy(self._only(structure, name))
        if option is not None:
            overlay = _raw(holder)[name] or {}
            # Settings that stand under another component's name are not this one's.
            overlay = overlay if overlay.get("name", option) == option else {}
            holder = OmegaConf.create({name: _schema(registry().get(name, option))})
            values = {**_edits(name, option), **leaves(overlay, name), **values}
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


def _schema(component: Component) -> DictConfig:
    if (node := _SCHEMAS.get(component.name)) is None or node[0] is not component:
        node = _SCHEMAS[component.name] = component, component_schema(component)
    return node[1]


def _edits(group: str, option: str) -> dict[str, Any]:
    """Where a built-in option's file in conf/ has been changed from the code's defaults."""
    file = CONF_DIR / group / f"{option}.yaml"
    if registry().owners.get((group, option)) != BUILT_IN or not file.exists():
        return {}
    defaults = leaves(_raw(_schema(registry().get(group, option))), group)
    return {k: v for k, v in leaves(load_yaml(file), group).items() if defaults.get(k, ...) != v}


def _someone_has(group: str, key: str) -> bool:
    return any(
        key in leaves(_raw(_schema(own)), group) for own in registry().components[group].values()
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
