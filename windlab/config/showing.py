"""What Hydra's flags print: --cfg, --info and tab completion."""

import logging
from typing import Any

from hydra.core.global_hydra import GlobalHydra
from omegaconf import OmegaConf

from windlab.config.composer import Composer, config_errors
from windlab.config.expansion import Expansion
from windlab.config.overrides import escaped
from windlab.config.saving import as_yaml
from windlab.errors import WindlabError


def print_configs(
    composer: Composer, found: Expansion, part: str, package: str | None, resolve: bool
) -> None:
    """One YAML document for each run; Hydra's own section is the same for all."""
    shown: list[Any] = found.configs
    if part != "job":
        whole = OmegaConf.merge(
            {"hydra": composer.master(found.jobs[0]).hydra},
            escaped(found.configs[0]) if resolve else found.configs[0],
        )
        whole.hydra.job.num = 0  # `sweep.subdir` refers to it
        with config_errors():
            hydra = {
                "hydra": OmegaConf.to_container(whole.hydra, resolve=resolve, enum_to_str=True)
            }
        shown = [hydra] if part == "hydra" else [hydra | config for config in shown]
    for key in package.split(".") if package and package != "_global_" else ():
        if not all(isinstance(config, dict) and key in config for config in shown):
            raise WindlabError(
                f"--package {package} is not in the config. See windlab --cfg {part}."
            )
        shown = [config[key] for config in shown]
    print("---\n".join(map(as_yaml, shown)), end="")


# Hydra offers the next two only through `hydra.main`, so they call the object behind it.


def print_info(composer: Composer, topic: str, overrides: list[str]) -> None:
    hydra: Any = GlobalHydra.instance().hydra
    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    try:
        with config_errors():
            hydra.show_info(topic, composer.root, [*composer.hydra_overrides, *overrides])
    finally:
        root.handlers[:], root.level = handlers, level


def complete(composer: Composer, words: list[str]) -> None:
    hydra: Any = GlobalHydra.instance().hydra
    try:
        hydra.shell_completion(composer.root, words)
    except (ValueError, KeyError) as error:
        raise WindlabError(
            f'Cannot complete ({error}). To set it up, run: eval "$(windlab -sc install=bash)"'
        ) from error
