"""From the command line to its sweep."""

import yaml
from hydra._internal.callbacks import Callbacks
from hydra.core.hydra_config import HydraConfig
from hydra.types import HydraContext

from windlab.config.expansion import expand
from windlab.config.overrides import as_typed, parse_axis
from windlab.config.schema import SweeperConfig
from windlab.config.session import hydra_session
from windlab.errors import WindlabError
from windlab.running.sweeper import Sweep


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
        configs = expand(composer, arguments, sweeping)
        if show_config:
            print(yaml.safe_dump_all(configs, sort_keys=False, allow_unicode=True), end="")
            return 0
        callbacks, study = Callbacks(master), ", ".join(filter(None, studies)) or None
        callbacks.on_multirun_start(config=master, config_name="config")
        status = Sweep(argv, study, HydraContext(composer.loader, callbacks), master).run(configs)
        callbacks.on_multirun_end(config=master, config_name="config")
        return status
