"""Every distribution, optimizer, metric and format: built in, from plugins, or declared."""

import hashlib
import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from types import ModuleType
from typing import Any

import pluggy

from windlab import distributions, hooks, metrics, optimizers
from windlab.component import Component
from windlab.declarations import declared
from windlab.distributions.base import FORMULAS, Distribution, Parameter
from windlab.distributions.mixture import Mixture
from windlab.errors import WindlabError, describe, listing, unknown
from windlab.metrics.base import Metric
from windlab.optimizers.base import Optimizer
from windlab.reading.formats import built_in as formats
from windlab.reading.formats.format import Format

BUILT_IN = "windlab"
_BASES = {"distribution": Distribution, "optimizer": Optimizer, "metric": Metric, "reader": Format}
#: The names of the first release. Any that windlab builds in later gives way to a user's own.
RESERVED = set(
    """weibull rayleigh gamma burr12 gev gumbel_min inverse_gaussian logistic log_logistic
    half_normal generalized_pareto student_t weibull3 lognormal gumbel nakagami birnbaum_saunders
    generalized_gamma truncated_normal weibull_weibull gamma_gamma rayleigh_rayleigh weibull_gamma
    weibull_rayleigh gamma_rayleigh auto ga pso de gwo woa nna mle em least_squares moments justus
    energy_pattern openwind wasp quantile_mae quantile_rmse quantile_r2 quantile_r net_fitness
    pdf_sse pdf_mae pdf_rmse pdf_r2 cdf_rmse cdf_r2 cdf_chi2 ks nll aic bic binned_nll
    power_density_error energy_error""".split()  # noqa: SIM905
)


@dataclass(frozen=True)
class Declaration:
    kind: str
    name: str
    #: Its keys as JSON, and the file that they stand in.
    text: str
    source: str


@dataclass(frozen=True)
class Extensions:
    """What one command adds to the installed plugins. Workers build the same registry from it."""

    files: tuple[Path, ...] = ()
    declarations: tuple[Declaration, ...] = ()


class Registry:
    def __init__(self, plugins: Iterable[EntryPoint], extensions: Extensions | None = None) -> None:
        self.extensions = extensions or Extensions()
        self.components: dict[str, dict[str, Any]] = {kind: {} for kind in _BASES}
        #: The plugin or file that each (kind, name) comes from.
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
        for file in self.extensions.files:
            self._add_file(file)
        self._waiting = {(d.kind, d.name): d for d in self.extensions.declarations}
        while self._waiting:
            self._declare(next(iter(self._waiting)))

    def _add(self, owner: str, plugin: object) -> int:
        offered = []
        self._manager.register(plugin)
        try:
            self._manager.check_pending()
            for kind in _BASES:
                for item in getattr(self._manager.hook, f"register_{kind}s")():
                    offered += [(kind, checked(kind, component)) for component in item]
        finally:
            # Only one plugin is registered at a time, so that a fault can be laid at its door.
            self._manager.unregister(plugin)
        for kind, component in offered:
            if rival := self._rival(kind, component.name):
                self.problems.append(
                    f"The plugin {owner} offers the {kind} {component.name}, a name that {rival} "
                    "already uses. That one is left out; rename it."
                )
                continue
            self.components[kind][component.name] = component
            self.owners[kind, component.name] = owner
        return len(offered)

    def _rival(self, kind: str, name: str) -> str | None:
        owner = self.owners.get((kind, name))
        return None if owner == BUILT_IN and name not in RESERVED else owner

    def _add_file(self, file: Path) -> None:
        """The user asked for this one, so its faults are errors and not warnings."""
        module = ModuleType(f"windlab_plugin_{file.stem}")
        module.__file__, sys.modules[module.__name__], earlier = (
            str(file),
            module,
            len(self.problems),
        )
        try:
            source = file.read_bytes()
            exec(compile(source, file, "exec"), vars(module))
            offered = self._add(file.name, module)
        except (Exception, SystemExit) as error:
            raise WindlabError(
                f"The plugin {file} failed to load: {describe(error).rstrip('.')}. Correct it."
            ) from error
        if self.problems[earlier:]:
            raise WindlabError(
                self.problems[earlier].replace("That one is left out; rename", "Rename")
            )
        if not offered:
            raise WindlabError(
                f"The plugin {file} offers nothing. Give it a hook such as register_distributions, "
                "under @windlab.hookimpl."
            )
        self.plugins[file.name] = f"{file.name} {hashlib.sha256(source).hexdigest()[:8]}"

    def _declare(self, key: tuple[str, str]) -> None:
        def get(kind: str, name: Any) -> Any:
            if isinstance(name, str) and (kind, name) in self._waiting:
                self._declare((kind, name))
            if not isinstance(name, str):
                raise unknown(kind, name, self.components[kind])
            return self.get(kind, name)

        own = self._waiting.pop(key)
        try:
            if rival := self._rival(*key):
                raise WindlabError(f"{rival} already uses the name {own.name}. Rename the file.")
            component = checked(own.kind, declared(*key, json.loads(own.text), get))
        except WindlabError as error:
            raise WindlabError(f"{own.source} is not a valid {own.kind}. {error}") from error
        self.components[own.kind][own.name], self.owners[key] = component, own.source

    def find(self, kind: str, name: object) -> Any:
        """A component, or None. Any two single families make a mixture, as in `weibull_gev`."""
        known = self.components[kind]
        if not isinstance(name, str):
            return None
        if name in known or kind != "distribution":
            return known.get(name)
        for cut in re.finditer("_", name):
            pair = known.get(name[: cut.start()]), known.get(name[cut.end() :])
            if pair[0] and pair[1] and not (pair[0].parts or pair[1].parts):
                return Mixture(pair[0], pair[1])
        return None

    def get(self, kind: str, choice: Any) -> Any:
        """By its name; or the component itself, checked."""
        if isinstance(choice, type | Component):
            return checked(kind, choice)
        if (component := self.find(kind, choice)) is None:
            raise unknown(kind, choice, self.components[kind])
        return component

    @property
    def metrics(self) -> dict[str, Metric]:
        return self.components["metric"]

    @property
    def formats(self) -> list[Format]:
        known = self.components["reader"].values()
        return sorted(known, key=lambda item: self.owners["reader", item.name] == BUILT_IN)

    def is_foreign(self, kind: str, name: str) -> bool:
        """Whether a component may run a plugin's code."""
        return any(owner in self.plugins for owner in self._owners_of(kind, name))

    def is_built_in(self, kind: str, name: str) -> bool:
        return self._owners_of(kind, name) == {BUILT_IN}

    def _owners_of(self, kind: str, name: str) -> set[str]:
        component = self.find(kind, name)
        parts = [part.name for part in getattr(component, "parts", ()) if kind == "distribution"]
        return {owner for own in (name, *parts) if (owner := self.owners.get((kind, own)))}


def checked(kind: str, component: Component | Format | Callable[[], Component]) -> Any:
    instance: Any = component() if isinstance(component, type) else component
    if not isinstance(instance, _BASES[kind]):
        raise WindlabError(f"{instance!r} is no {kind}")
    if isinstance(instance, Format):
        re.compile(instance.signature)
        return instance
    assert isinstance(instance, Component)
    name = getattr(instance, "name", None)
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name or ""):
        raise WindlabError(
            f"{type(instance).__name__} needs a name of letters, digits and _, not {name!r}"
        )
    if isinstance(instance, Distribution):
        parameters = getattr(instance, "parameters", ())
        if not (
            parameters and all(isinstance(p, Parameter) and p.low < p.high for p in parameters)
        ):
            raise WindlabError(f"{name} needs Parameters, each with low below high")
        if not any(map(instance.defines, FORMULAS)):
            raise WindlabError(f"{name} needs one of the methods {listing(FORMULAS)}")
    return instance.configured(instance.settings())


@cache
def _installed() -> Registry:
    return Registry(entry_points(group="windlab"))


@lru_cache(maxsize=1)
def _extended(extensions: Extensions, launch: str) -> Registry:
    return Registry(entry_points(group="windlab"), extensions)


_in_use: list[Registry] = []


def registry() -> Registry:
    return _in_use[-1] if _in_use else _installed()


@contextmanager
def extended(extensions: Extensions, launch: str) -> Iterator[None]:
    """Within one `launch`, the files are loaded once."""
    same = extensions == registry().extensions
    _in_use.append(registry() if same else _extended(extensions, launch))
    try:
        yield
    finally:
        _in_use.pop()
