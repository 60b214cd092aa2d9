"""Starts Hydra on windlab's configs and the user's, and hands the command line to the sweeper."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import yaml
from hydra import initialize_config_dir
from hydra._internal.callbacks import Callbacks
from hydra.core.global_hydra import GlobalHydra
from hydra.core.hydra_config import HydraConfig
from hydra.types import HydraContext

from windlab.errors import WindlabError
from windlab.experiments.composer import Composer
from windlab.experiments.expansion import expand
from windlab.experiments.overrides import as_typed, parse_axis, quote
from windlab.experiments.schema import CONF_DIR, SweeperConfig, store_schemas
from windlab.experiments.sweeper import Invocation, WindlabSweeper
from windlab.registry import registry

_LAUNCHER_PACKAGES = {"joblib": "hydra-joblib-launcher", "submitit": "hydra-submitit-launcher"}


@contextmanager
def hydra_session(config_dir: str | None, hydra_overrides: list[str]) -> Iterator[Composer]:
    store_schemas(names_only=config_dir is None and not hydra_overrides)
    if config_dir is not None:
        location = quote(f"file://{user_config_dir(config_dir).as_posix()}")
        hydra_overrides = [f"hydra.searchpath=[{location}]", *hydra_overrides]
    with initialize_config_dir(str(CONF_DIR), job_name="windlab", version_base="1.3"):
        composer = Composer(GlobalHydra.instance().config_loader(), hydra_overrides)
        for override in hydra_overrides:
            _check_installed(override, composer)
        yield composer


def _check_installed(override: str, composer: Composer) -> None:
    key, _, name = override.partition("=")
    package = _LAUNCHER_PACKAGES.get(name.partition("_")[0])
    if key == "hydra/launcher" and package and name not in composer.options(key):
        raise WindlabError(f"The launcher {name} is not installed. Run: pip install {package}")


def user_config_dir(given: str) -> Path:
    """Hydra would silently prefer a built-in option to the user's of the same name."""
    folder = Path(given).expanduser().resolve()
    if not folder.is_dir():
        raise WindlabError(
            f"--config-dir {given} is no folder. Give the one that holds site/ or study/."
        )
    for file in [] if folder == CONF_DIR.resolve() else folder.glob("*/*.yaml"):
        group = file.parent.name
        if (CONF_DIR / group / file.name).exists() or file.stem in registry().components.get(
            group, ()
        ):
            raise WindlabError(
                f"{file} has the name of a built-in {group}, which would hide it. Rename it."
            )
    return folder


def run_command(
    argv: list[str], overrides: list[str], sweeping: bool, config_dir: str | None, show_config: bool
) -> int:
    arguments = [as_typed(override, sweeping) for override in overrides]
    for_hydra = [a for a in arguments if a.lstrip("+~").startswith(("hydra.", "hydra/"))]
    arguments = [argument for argument in arguments if argument not in for_hydra]
    with hydra_session(config_dir, for_hydra) as composer:
        named = [
            parse_axis(a, composer.options) for a in arguments if a.lstrip("+").startswith("study=")
        ]
        studies = named[-1].values if named else [None]
        master = composer.master(studies[0])
        if master.hydra.sweeper._target_ != SweeperConfig._target_:
            raise WindlabError("windlab brings its own sweeper. Leave out hydra/sweeper.")
        HydraConfig.instance().set_config(master.copy())
        if show_config:
            configs = expand(composer, arguments, sweeping)
            print(yaml.safe_dump_all(configs, sort_keys=False, allow_unicode=True), end="")
            return 0
        callbacks = Callbacks(master)
        study = ", ".join(filter(None, studies)) or None
        sweeper = WindlabSweeper(composer, Invocation(argv, sweeping, study))
        context = HydraContext(composer.loader, callbacks)
        sweeper.setup(hydra_context=context, task_function=None, config=master)
        callbacks.on_multirun_start(config=master, config_name="config")
        status = sweeper.sweep(arguments)
        callbacks.on_multirun_end(config=master, config_name="config")
        return status
