"""From configs to runs that are ready to start. Whatever can be refused is refused here."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, field, replace
from typing import Any

from windlab.arrays import grouped
from windlab.config.composer import RunConfig
from windlab.config.expansion import check_size
from windlab.config.overrides import leaves
from windlab.config.schema import COMPONENT_GROUPS, SWEEP_KEYS
from windlab.configured import task_from
from windlab.errors import WindlabError
from windlab.fitting.task import Task
from windlab.reading.power_curves import TurbineOptions, read_turbine
from windlab.reading.reader import Reader
from windlab.registry import Extensions, registry
from windlab.resource.turbine import Turbine
from windlab.running.identity import digest, earlier_configs, run_key
from windlab.sites.options import SiteOptions
from windlab.sites.site import Site
from windlab.sites.splits import ImpossibleSplit, check_sectors, split_site

# Scores are comparable only between runs that agree on these.
_GROUP_KEYS = ("site", "turbine", "positions", "bin_width", "rank_by")
_IN_OWN_COLUMN = (
    "seed",
    "split",
    "split_optional",
    "sectors",
    *(f"{g}.name" for g in COMPONENT_GROUPS),
)


@dataclass(eq=False)
class PlannedGroup:
    """The runs that are ranked against each other share one of these."""

    site: Site
    turbine: Turbine | None
    config: RunConfig
    #: Changes whenever the data behind the runs does.
    fingerprint: str
    label: str


@dataclass(eq=False)
class PlannedRun:
    key: str
    config: RunConfig
    group: PlannedGroup
    #: The values that tell this run from others with the same distribution, optimizer and metric.
    varied: dict[str, Any] = field(default_factory=dict)
    #: Hydra's `runtime.choices`, where a callback may want them.
    choices: dict[str, str] = field(default_factory=dict)

    def task(self) -> Task:
        task = task_from(self.config, self.group.site, self.group.turbine)
        return replace(
            task, key=self.key, config=self.config, label=self.group.label, varied=self.varied
        )

    def problem_key(self, wide: bool) -> str:
        config = self.config
        return digest(id(self.group), config["distribution"], config["metric"], wide)


@dataclass(frozen=True)
class Launch:
    """All that a worker needs, in any process."""

    runs: list[PlannedRun]
    extensions: Extensions
    hydra: dict[str, Any]
    time_limit: float | None
    #: Whether each run needs a process that can die or be killed without harm to the others.
    guarded: bool


class Planner:
    def __init__(self, tuned: Sequence[str] = ()) -> None:
        self._reader, self._tuned = Reader(registry().formats), tuned
        self._sites: dict[str, Site] = {}
        self._parts: dict[str, list[Site]] = {}
        self._turbines: dict[str, Turbine | None] = {}
        self._groups: dict[str, PlannedGroup] = {}
        #: What the user should hear.
        self.notes: list[str] = []

    def resumed(self, configs: list[RunConfig], stored: Set[str]) -> list[PlannedRun]:
        """The plan, with the defaults of the release that made the `stored` keys."""
        runs = self.plan(configs)
        for earlier, kept in earlier_configs(configs) if stored - {r.key for r in runs} else ():
            old_runs = (old_planner := Planner()).plan(earlier)
            if stored <= {run.key for run in old_runs}:
                # A default for the site is worth a word only where it changes these readings.
                new, old = ({run.group.fingerprint for run in own} for own in (runs, old_runs))
                kept = [text for text in kept if not (new == old and text.startswith("site."))]
                note = f"This sweep keeps the default that it was started with: {', '.join(kept)}."
                self.notes = old_planner.notes + [note] * bool(kept)
                return old_runs
        return runs

    def plan(self, configs: list[RunConfig]) -> list[PlannedRun]:
        """The runs, with those of one group next to each other."""
        check_size(len(configs), configs[0]["max_runs"])
        runs: dict[str, PlannedRun] = {}
        groups: dict[tuple[int, ...], list[PlannedGroup]] = {}
        for config in configs:
            if new := (kind := _but_seed(config)) not in groups:
                groups[kind] = [self._group(config, part) for part in self._split(config)]
            for group in groups[kind]:
                key = run_key(config, group.site.split, group.site.part)
                runs.setdefault(key, PlannedRun(key, config, group))
            if new or config["seed"] < 0:
                runs[key].task().check()
            check_size(len(runs), config["max_runs"])
        _label_groups(list(self._groups.values()))
        _find_varied(list(runs.values()), self._tuned)
        return [
            run for same in grouped(runs.values(), lambda run: run.group).values() for run in same
        ]

    def _split(self, config: RunConfig) -> list[Site]:
        site_key = repr(config["site"])
        key = repr((site_key, config["split"], config["sectors"], config["split_optional"]))
        if key in self._parts:
            return self._parts[key]
        if site_key not in self._sites:
            self._sites[site_key] = self._reader.read(SiteOptions.checked(config["site"]))
        site = self._sites[site_key]
        try:
            parts = split_site(site, config["split"], check_sectors(config["sectors"]))
        except ImpossibleSplit as reason:
            if not config["split_optional"]:
                raise
            note = f"{str(reason).partition('. ')[0].rstrip('.')}. The record is fitted as a whole."
            self.notes += [note] * (note not in self.notes)
            parts = [site]
        if len(site.stations) > 1 and config["split"] != "station":
            _ = site.sample
        _check_some_can_be_fitted(parts)
        self._parts[key] = parts
        return parts

    def _group(self, config: RunConfig, part: Site) -> PlannedGroup:
        key = repr(
            ([config[name] for name in _GROUP_KEYS], part.split, part.part, config["sectors"])
        )
        if key not in self._groups:
            turbine_key = repr(config["turbine"])
            if turbine_key not in self._turbines:
                self._turbines[turbine_key] = read_turbine(TurbineOptions(**config["turbine"]))
            turbine = self._turbines[turbine_key]
            curve = turbine and (
                turbine.speeds.tolist(),
                turbine.outputs.tolist(),
                turbine.hub_height,
            )
            fingerprint = digest(part.digest, part.air, part.shear, curve)
            self._groups[key] = PlannedGroup(part, turbine, config, fingerprint, part.label)
        return self._groups[key]


def _but_seed(config: RunConfig) -> tuple[int, ...]:
    """Configs that differ only in their seed share all other sections, and so all checks."""
    return tuple([id(section) for key, section in config.items() if key != "seed"])


def _check_some_can_be_fitted(parts: list[Site]) -> None:
    for part in parts:
        try:
            _ = part.sample
            return
        except WindlabError:
            if part is parts[-1]:
                raise


def _differing(rows: list[dict[str, Any]]) -> list[str]:
    keys = dict.fromkeys(key for row in rows for key in row)
    return [key for key in keys if len({repr(row.get(key)) for row in rows}) > 1]


def _label_groups(groups: list[PlannedGroup]) -> None:
    """Groups with the same site, height and part are told apart by what else was swept."""

    for alike in grouped(groups, lambda group: group.label).values():
        settings = [leaves({key: group.config[key] for key in _GROUP_KEYS}) for group in alike]
        differing = _differing(settings)
        for group, own in zip(alike, settings, strict=True):
            group.label += "".join(f", {key}={own[key]}" for key in differing)


def swept_keys(plan: list[PlannedRun]) -> list[str]:
    """The fewest keys that tell the runs apart, with a site or a turbine going by its name."""

    def settings(group: PlannedGroup) -> dict[str, Any]:
        names = {"site.name": group.site.name, "site.part": group.site.part}
        names["turbine.name"] = group.turbine.name if group.turbine else None
        return names | leaves({key: group.config[key] for key in _GROUP_KEYS}) | names

    keys, groups = list[str](), [settings(g) for g in dict.fromkeys(run.group for run in plan)]
    for key in _differing(groups):
        before, after = (
            {repr([g[k] for k in own]) for g in groups} for own in (keys, [*keys, key])
        )
        keys += [key] * (len(after) > len(before))
    methods = [{f"{g}.name": run.config[g]["name"] for g in COMPONENT_GROUPS} for run in plan]
    varied = dict.fromkeys(key for run in plan for key in run.varied)
    seeds = {run.config["seed"] for run in plan}
    return [*_differing(methods), *varied, *keys, *["seed"] * (len(seeds) > 1)]


def _find_varied(runs: list[PlannedRun], tuned: Sequence[str]) -> None:
    def methods(run: PlannedRun) -> tuple[Any, ...]:
        return tuple(run.config[kind]["name"] for kind in COMPONENT_GROUPS)

    for alike in grouped(runs, methods).values():
        kinds = list(grouped(alike, lambda run: _but_seed(run.config)).values())
        settings = [
            leaves({k: v for k, v in run.config.items() if k not in (*_GROUP_KEYS, *SWEEP_KEYS)})
            for run, *_ in kinds
        ]
        differing = [key for key in _differing(settings) if key not in _IN_OWN_COLUMN]
        differing += [key for key in tuned if key in settings[0]]
        for same, own in zip(kinds, settings, strict=True):
            for run in same:
                run.varied = {key: own.get(key) for key in differing}
