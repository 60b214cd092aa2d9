"""Every distribution, optimizer, metric and format: the built-in ones and those of plugins."""

import re
from collections.abc import Callable, Iterable
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any

import pluggy

from windlab import distributions, hooks, metrics, optimizers
from windlab.component import Component
from windlab.distributions.base import Distribution, Parameter
from windlab.distributions.mixture import Mixture
from windlab.errors import WindlabError, describe, unknown
from windlab.metrics.base import Metric
from windlab.optimizers.base import Optimizer
from windlab.reading.formats import built_in as formats
from windlab.reading.formats.format import Format

BUILT_IN = "windlab"
_BASES = {"distribution": Distribution, "optimizer": Optimizer, "metric": Metric, "reader": Format}


class Registry:
    def __init__(self, plugins: Iterable[EntryPoint]) -> None:
        self.components: dict[str, dict[str, Any]] = {kind: {} for kind in _BASES}
        #: The plugin that each (kind, name) comes from.
        self.owners: dict[tuple[str, str], str] = {}
        #: Each loaded plugin's package and version.
        self.plugins: dict[str, str] = {}
        #: One message for each plugin or component that was left out.
        self.problems: list[str] = []
        self._manager = pluggy.PluginManager("windlab")
        self._manager.add_hookspecs(hooks)
        for module in (distributions, optimizers, metrics, formats):
            self._add(BUILT_IN, module)
        for entry in sorted(plugins, key=lambda entry: entry.name):
            package = f"{entry.dist.name} {entry.dist.version}" if entry.dist else entry.value
            try:
                self._add(entry.name, entry.load())
                self.plugins[entry.name] = package
            except (Exception, SystemExit) as error:
                self.problems.append(
                    f"The plugin {entry.name} ({package}) failed to load, and is left out: "
                    f"{describe(error).rstrip('.')}. Update or uninstall it."
                )

    def _add(self, owner: str, plugin: object) -> None:
        offered = []
        self._manager.register(plugin)
        try:
            self._manager.check_pending()
            for kind in _BASES:
                for item in getattr(self._manager.hook, f"register_{kind}s")():
                    offered += [(kind, _checked(kind, component)) for component in item]
        finally:
            # Only one plugin is registered at a time, so that a fault can be laid at its door.
            self._manager.unregister(plugin)
        for kind, component in offered:
            if component.name in self.components[kind]:
                self.problems.append(
                    f"The plugin {owner} offers the {kind} {component.name}, a name that "
                    f"{self.owners[kind, component.name]} already uses. That one is left out; "
                    "rename it."
                )
                continue
            self.components[kind][component.name] = component
            self.owners[kind, component.name] = owner

    def find(self, kind: str, name: object) -> Any:
        """A component, or None. Any two single families make a mixture, as in `weibull_gev`."""
        known = self.components[kind]
        if not isinstance(name, str):
            return None
        if name in known or kind != "distribution":
            return known.get(name)
        for cut in re.finditer("_", name):
            pair = known.get(name[: cut.start()]), known.get(name[cut.end() :])
            if pair[0] and pair[1] and not any(isinstance(family, Mixture) for family in pair):
                return Mixture(pair[0], pair[1])
        return None

    def get(self, kind: str, name: object) -> Any:
        if (component := self.find(kind, name)) is None:
            raise unknown(kind, name, self.components[kind])
        return component

    @property
    def metrics(self) -> dict[str, Metric]:
        return self.components["metric"]

    @property
    def formats(self) -> list[Format]:
        known = self.components["reader"].values()
        return sorted(known, key=lambda item: self.owners["reader", item.name] == BUILT_IN)


def _checked(kind: str, component: Component | Format | Callable[[], Component]) -> Any:
    instance: Any = component() if isinstance(component, type) else component
    if not isinstance(instance, _BASES[kind]):
        raise WindlabError(f"register_{kind}s returned {instance!r}, which is no {kind}")
    if isinstance(instance, Format):
        re.compile(instance.signature)
        return instance
    assert isinstance(instance, Component)
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", instance.name):
        raise WindlabError(f"the name {instance.name!r} is not made of letters, digits and _")
    if isinstance(instance, Distribution) and not (
        instance.parameters
        and all(isinstance(p, Parameter) and p.low < p.high for p in instance.parameters)
    ):
        raise WindlabError(f"{instance.name} needs Parameters, each with low below high")
    return instance.configured(instance.settings())


@cache
def registry() -> Registry:
    return Registry(entry_points(group="windlab"))
