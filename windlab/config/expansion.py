"""From the command line and a study to the config of every run."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import product, starmap
from typing import Any

from hydra.types import RunMode
from omegaconf import OmegaConf

from windlab.comparing.tuning import Interval
from windlab.config.composer import Composer, Job, RunConfig
from windlab.config.overrides import Axis, as_override, leaves, parse_axis
from windlab.config.schema import COMPONENT_GROUPS, SWEEP_KEYS, Config, SweeperConfig
from windlab.errors import WindlabError, check_number

_NEEDED = {item.name for item in fields(Config)} - {"turbine"}


@dataclass(frozen=True)
class Expansion:
    """Each distinct config once, in sweep order, with the overrides that made it."""

    configs: list[RunConfig]
    jobs: list[Job]
    #: The studies and other overlays that were chosen.
    overlays: list[str]
    #: The keys to tune. The configs have them at their defaults.
    intervals: list[Interval]

    def changed(
        self, composer: Composer, settings: Mapping[str, float], seeds: Sequence[int] = ()
    ) -> "Expansion":
        """With these settings in every run, and with other seeds if any are given."""
        reseeded = [{"seed": seed} for seed in seeds] or [{}]
        jobs: list[Job] = [{**job, **settings, **seed} for job in self.jobs for seed in reseeded]
        return replace(self, configs=[composer.config(job) for job in jobs], jobs=jobs)


def expand(
    composer: Composer, arguments: list[str], sweeping: bool, resolve: bool = True
) -> Expansion:
    """The command line wins over a study, an overlay or a root config."""
    given = _axes(composer, arguments)
    overlays = {
        key: axis.values
        for key, axis in given.items()
        if key == "study" or (key.startswith("+") and composer.options(key.lstrip("+")))
    }
    found: dict[str, tuple[RunConfig, Job]] = {}
    intervals: dict[str, Interval] = {}
    given_keys = {key for axis in given.values() for key in _job({axis.key: axis.values[0]})}
    for values in product(*overlays.values()):
        chosen = dict(zip(overlays, values, strict=True))
        hydra = composer.master(chosen).hydra
        allowed = (
            sweeping
            or chosen.get("study")
            or hydra.sweeper.get("params")
            or hydra.mode == RunMode.MULTIRUN
        )
        for axis in given.values():
            if len(axis.values) > 1 and not allowed:
                raise WindlabError(
                    f"{axis.key} has several values. Add -m to sweep them: windlab -m ..."
                )
        axes = _all_axes(composer, chosen, given)
        intervals |= {key: axis.interval for key, axis in axes.items() if axis.interval}
        axes = {key: axis for key, axis in axes.items() if not axis.interval}
        for job in _jobs(composer, chosen, axes, given_keys - intervals.keys()):
            config = composer.config(job, resolve)
            found.setdefault(json.dumps(config, default=str), (config, job))
    names = [str(value) for values in overlays.values() for value in values if value]
    configs, jobs = map(list, zip(*found.values(), strict=True))
    expansion = Expansion(configs, jobs, names, list(intervals.values()))
    _check_tuning(composer, expansion)
    composer.check_settings_were_used([*given_keys, *intervals])
    return expansion


def _check_tuning(composer: Composer, found: Expansion) -> None:
    trials = found.configs[0]["trials"]
    if found.intervals and trials is None:
        raise WindlabError(
            f"{found.intervals[0].key} has an interval, which is searched in trials. Say how "
            "many, as in trials=25."
        )
    if trials is None:
        return
    if not found.intervals:
        raise WindlabError(
            f"trials={trials} has nothing to search. Give a setting an interval, as in "
            '"optimizer.population=int(interval(5,100))", or leave out trials.'
        )
    check_number("trials", trials, 1, whole=True)
    for span in found.intervals:
        try:
            found.changed(composer, {span.key: span.high})
        except WindlabError:
            found.changed(composer, {span.key: round(span.high)})
            raise WindlabError(
                f'{span.key} is a whole number. Write "{span.key}=int(interval({span.low:g},'
                f'{span.high:g}))".'
            ) from None


def check_size(runs: int, limit: int) -> None:
    if runs > limit:
        raise WindlabError(
            f"This sweep has {runs:,} runs, more than the limit of {limit:,}. Sweep fewer values, "
            f"or raise the limit with max_runs={runs}."
        )


def _axes(composer: Composer, arguments: list[str]) -> dict[str, Axis]:
    axes = {}
    for argument in arguments:
        axis = parse_axis(argument, composer.options)
        section, dot, _ = axis.key.partition(".")
        if section in SWEEP_KEYS and len(axis.values) > 1:
            raise WindlabError(f"{axis.key} holds for a whole sweep. Give it one value.")
        if axis.prefix == "~" and axis.key in _NEEDED:
            raise WindlabError(
                f"{argument} deletes a key that every run needs. Leave it out, or set it."
            )
        # Stock Hydra wants a + before a key that some of the swept options lack.
        needless_plus = "+" in axis.prefix and (
            section == "study" or (dot and section in COMPONENT_GROUPS)
        )
        key = axis.key if needless_plus else axis.prefix + axis.key
        axes[key] = replace(axis, key=key, prefix="")
    return axes


def _protocol(composer: Composer, overlays: Job) -> Any:
    sweeper = composer.master(overlays).hydra.sweeper
    if sweeper._target_ != SweeperConfig._target_:
        raise WindlabError("windlab brings its own sweeper. Leave out hydra/sweeper.")
    return OmegaConf.to_container(sweeper, resolve=False)


def _all_axes(composer: Composer, overlays: Job, given: dict[str, Axis]) -> dict[str, Axis]:
    listed = [
        f"{key}={value}" if isinstance(value, str) else as_override(key, value)
        for key, value in _protocol(composer, overlays)["params"].items()
    ]
    chosen = {key: Axis(key, [value]) for key, value in overlays.items()}
    return _axes(composer, listed) | given | chosen


def _jobs(
    composer: Composer, overlays: Job, axes: dict[str, Axis], given_keys: set[str]
) -> Iterator[Job]:
    rules = [
        (
            [parse_axis(part, composer.options) for part in text.split(" & ") if "=" in part],
            _job(extra),
        )
        for text, extra in _protocol(composer, overlays)["when"].items()
        if "=" in text or text in given_keys
    ]
    variations = composer.sources.variations or [{}]

    def job_of(variation: Job, *values: Any) -> Job:
        kept = {key: v for key, v in variation.items() if key.partition(".")[0] not in axes}
        job = kept | _job(dict(zip(axes, values, strict=True)))
        for conditions, extra in rules:
            if all(job.get(condition.key) in condition.values for condition in conditions):
                job |= {key: value for key, value in extra.items() if key not in given_keys}
        return job

    first = composer.config(job_of(variations[0], *(axis.values[0] for axis in axes.values())))
    # Runs that differ only in a setting which their optimizer lacks are merged later.
    count = len(variations) * math.prod(len(axis.values) for axis in axes.values())
    if count > 5 * first["max_runs"]:
        check_size(count, first["max_runs"])
    return starmap(job_of, product(variations, *(axis.values for axis in axes.values())))


def _job(values: dict[str, Any]) -> dict[str, Any]:
    """A mapping as a value is the same as giving each of its keys."""
    job: dict[str, Any] = {}
    for key, value in values.items():
        job |= {key: value} if key.startswith(("+", "~")) else leaves(value, key)
    return job
