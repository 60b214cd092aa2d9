"""Hydra's own settings: output folders, the .hydra folder and callbacks. The rest are refused."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from hydra.utils import instantiate
from omegaconf import DictConfig, OmegaConf

from windlab.config.composer import RunConfig, config_errors
from windlab.config.expansion import Expansion
from windlab.config.overrides import escaped
from windlab.config.saving import as_yaml, saved_config
from windlab.errors import WindlabError, describe, without_password
from windlab.reporting.terminal import warn

_DEFAULT_DIR = "outputs/${now:%Y-%m-%d_%H-%M-%S}"
_ONE_FOLDER = "all runs share one output folder, and results.json tells them apart"
_NO_LOGGING = "windlab writes to the terminal and to MLflow, and not through logging"
#: For each setting that windlab cannot honour: the values that change nothing, and the reason.
_REFUSED: dict[str, tuple[tuple[Any, ...], str]] = {
    "sweep.subdir": (("${hydra.job.num}",), _ONE_FOLDER),
    "job.chdir": ((None, False), "paths start from the folder that you run windlab in"),
    "job.env_set": (({},), "runs share processes; set the variable in your shell"),
    "job.env_copy": (([],), "runs share processes; set the variable in your shell"),
    "verbose": ((False,), _NO_LOGGING),
    "runtime.choices.hydra/job_logging": (("none",), _NO_LOGGING),
    "runtime.choices.hydra/hydra_logging": (("none",), _NO_LOGGING),
}


def hydra_section(master: DictConfig, overrides: list[str]) -> dict[str, Any]:
    """As plain data, with the command line as the user typed it."""
    section: Any = OmegaConf.to_container(master.hydra, resolve=False, enum_to_str=True)
    for key, (harmless, reason) in _REFUSED.items():
        value = section
        for part in key.split("."):
            value = value[part]
        if value not in harmless:
            name = key.removeprefix("runtime.choices.") if "/" in key else f"hydra.{key}"
            raise WindlabError(f"{name} cannot be honoured: {reason}. Leave it out.")
    naming = section["job"]["config"]["override_dirname"]
    named = sorted(o for o in overrides if o.partition("=")[0] not in naming["exclude_keys"])
    dirname = naming["item_sep"].join(own.replace("=", naming["kv_sep"], 1) for own in named)
    section["job"]["override_dirname"] = escaped(dirname)
    section["overrides"]["task"] = escaped(overrides)
    return dict(section)


def with_hydra(config: RunConfig, section: dict[str, Any]) -> DictConfig:
    return OmegaConf.create({**escaped(config), "hydra": section})


def output_dir(config: RunConfig, section: dict[str, Any], sweeping: bool) -> str | None:
    """`output_dir`, or else whichever of Hydra's two folders is set. None stands for a new one."""
    modes = ("sweep", "run") if sweeping else ("run", "sweep")
    mode = next((mode for mode in modes if section[mode]["dir"] != _DEFAULT_DIR), None)
    if config["output_dir"] or mode is None:
        typed = [
            o
            for o in section["overrides"]["hydra"]
            if o.lstrip("+").startswith(f"hydra.{mode}.dir=")
        ]
        if typed:
            raise WindlabError(f"output_dir and hydra.{mode}.dir both name the folder. Give one.")
        return config["output_dir"] and str(config["output_dir"])
    with config_errors(f"hydra.{mode}.dir"):
        return str(with_hydra(config, section).hydra[mode].dir)


def config_saver(
    folder: Path, found: Expansion, section: dict[str, Any], overrides: list[str]
) -> Callable[[], None]:
    """Writes Hydra's folder at its first call. For a large sweep that takes seconds."""
    if section["output_subdir"] is None:
        return lambda: None
    with config_errors("hydra.output_subdir"):
        folder = folder / with_hydra(found.configs[0], section).hydra.output_subdir
    folder.mkdir(parents=True, exist_ok=True)

    @cache
    def save() -> None:
        root = saved_config(found.configs, found.intervals)
        texts = root, as_yaml({"hydra": section}), as_yaml(overrides)
        for name, text in zip(("config", "hydra", "overrides"), texts, strict=True):
            (folder / f"{name}.yaml").write_text(without_password(text), "utf-8", "replace")

    return save


@dataclass
class Callbacks:
    """The user's `hydra.callbacks`. As in Hydra, one that raises draws a warning."""

    config: RunConfig
    section: dict[str, Any]

    @cached_property
    def listeners(self) -> list[Any]:
        with config_errors("hydra.callbacks"):
            nodes = (
                with_hydra(self.config, self.section).hydra.callbacks
                if self.section["callbacks"]
                else {}
            )
            return [instantiate(node) for node in nodes.values()]

    def notify(self, event: str, config: DictConfig, **more: Any) -> None:
        for listener in self.listeners[:: -1 if event.endswith("_end") else 1]:
            try:
                getattr(listener, event, lambda **_: None)(config=config, **more)
            except Exception as error:
                warn(f"The callback {type(listener).__name__}.{event} raised {describe(error)}")

    @contextmanager
    def around(self, event: str) -> Iterator[None]:
        if not self.listeners:
            yield
            return
        config = with_hydra(self.config, self.section)
        self.notify(f"{event}_start", config, config_name="config")
        yield
        self.notify(f"{event}_end", config, config_name="config")

    # Hydra's launchers call these for each of their jobs. A job holds many runs, and the worker
    # tells the callbacks of each.
    def on_job_start(self, **_: Any) -> None:
        pass

    def on_job_end(self, **_: Any) -> None:
        pass
