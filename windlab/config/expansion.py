"""From the command line and a study to the config of every run."""

import json
import math
from collections.abc import Iterator
from itertools import product
from typing import Any

from omegaconf import OmegaConf

from windlab.config.composer import Composer, Job, RunConfig
from windlab.config.overrides import Axis, as_override, leaves, parse_axis
from windlab.config.schema import COMPONENT_GROUPS, SWEEP_KEYS
from windlab.errors import WindlabError


def expand(composer: Composer, arguments: list[str], sweeping: bool) -> list[RunConfig]:
    """Each distinct config once, in sweep order. The command line wins over the study."""
    given = _axes(composer, arguments)
    studies = given["study"].values if "study" in given else [None]
    for axis in given.values():
        if len(axis.values) > 1 and not (sweeping or any(studies)):
            raise WindlabError(
                f"{axis.key} has several values. Add -m to sweep them: windlab -m ..."
            )
    configs: dict[str, RunConfig] = {}
    given_keys = {key for axis in given.values() for key in _job({axis.key: axis.values[0]})}
    for study in studies:
        for job in _jobs(composer, study, given, given_keys):
            config = composer.config(job)
            configs.setdefault(json.dumps(config, default=str), config)
    composer.check_settings_were_used(list(given_keys))
    return list(configs.values())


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
        # Stock Hydra wants a + before a key that some of the swept options lack.
        needless_plus = "+" in axis.prefix and (
            section == "study" or (dot and section in COMPONENT_GROUPS)
        )
        key = axis.key if needless_plus else axis.prefix + axis.key
        axes[key] = Axis(key, axis.values)
    return axes


def _jobs(
    composer: Composer, study: str | None, given: dict[str, Axis], given_keys: set[str]
) -> Iterator[Job]:
    protocol: Any = OmegaConf.to_container(composer.master(study).hydra.sweeper, resolve=True)
    listed = [
        f"{key}={value}" if isinstance(value, str) else as_override(key, value)
        for key, value in protocol["params"].items()
    ]
    axes = _axes(composer, listed) | given | {"study": Axis("study", [study])}
    rules = [
        (parse_axis(text, composer.options), _job(extra))
        for text, extra in protocol["when"].items()
    ]

    def job_of(values: tuple[Any, ...]) -> Job:
        job = _job(dict(zip(axes, values, strict=True)))
        for condition, extra in rules:
            if job.get(condition.key) in condition.values:
                job |= {key: value for key, value in extra.items() if key not in given_keys}
        return job

    first = composer.config(job_of(tuple(axis.values[0] for axis in axes.values())))
    # Runs that differ only in a setting which their optimizer lacks are merged later.
    count = math.prod(len(axis.values) for axis in axes.values())
    if count > 5 * first["max_runs"]:
        check_size(count, first["max_runs"])
    return map(job_of, product(*(axis.values for axis in axes.values())))


def _job(values: dict[str, Any]) -> dict[str, Any]:
    """A mapping as a value is the same as giving each of its keys."""
    job: dict[str, Any] = {}
    for key, value in values.items():
        job |= {key: value} if key.startswith(("+", "~")) else leaves(value, key)
    return job
