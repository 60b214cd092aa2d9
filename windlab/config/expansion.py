"""From the command line and a study to the config of every run."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass, fields
from itertools import product, starmap
from typing import Any

from hydra.types import RunMode
from omegaconf import OmegaConf

from windlab.config.composer import Composer, Job, RunConfig
from windlab.config.overrides import Axis, as_override, leaves, parse_axis
from windlab.config.schema import COMPONENT_GROUPS, SWEEP_KEYS, Config, SweeperConfig
from windlab.errors import WindlabError

_NEEDED = {item.name for item in fields(Config)} - {"turbine"}


@dataclass(frozen=True)
class Expansion:
    """Each distinct config once, in sweep order, with the overrides that made it."""

    configs: list[RunConfig]
    jobs: list[Job]
    #: The studies and other overlays that were chosen.
    overlays: list[str]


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
        for job in _jobs(composer, chosen, given, given_keys):
            config = composer.config(job, resolve)
            found.setdefault(json.dumps(config, default=str), (config, job))
    composer.check_settings_were_used(list(given_keys))
    names = [str(value) for values in overlays.values() for value in values if value]
    return Expansion(
        [config for config, _ in found.values()], [job for _, job in found.values()], names
    )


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
        axes[key] = Axis(key, axis.values)
    return axes


def _jobs(
    composer: Composer, overlays: Job, given: dict[str, Axis], given_keys: set[str]
) -> Iterator[Job]:
    sweeper = composer.master(overlays).hydra.sweeper
    if sweeper._target_ != SweeperConfig._target_:
        raise WindlabError("windlab brings its own sweeper. Leave out hydra/sweeper.")
    protocol: Any = OmegaConf.to_container(sweeper, resolve=False)
    listed = [
        f"{key}={value}" if isinstance(value, str) else as_override(key, value)
        for key, value in protocol["params"].items()
    ]
    axes = (
        _axes(composer, listed)
        | given
        | {key: Axis(key, [value]) for key, value in overlays.items()}
    )
    rules = [
        (parse_axis(text, composer.options), _job(extra))
        for text, extra in protocol["when"].items()
    ]

    variations = composer.sources.variations or [{}]

    def job_of(variation: Job, *values: Any) -> Job:
        kept = {key: v for key, v in variation.items() if key.partition(".")[0] not in axes}
        job = kept | _job(dict(zip(axes, values, strict=True)))
        for condition, extra in rules:
            if job.get(condition.key) in condition.values:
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
