"""From the command line to its sweep, or to what one of Hydra's flags shows."""

from dataclasses import dataclass

from windlab.config import showing
from windlab.config.expansion import expand
from windlab.config.overrides import as_typed
from windlab.config.session import hydra_session
from windlab.config.sources import Sources
from windlab.running.sweeper import Sweep


@dataclass(frozen=True)
class Flags:
    """Those of Hydra's flags that do not name files."""

    multirun: bool
    cfg: str | None
    package: str | None
    resolve: bool
    info: str | None
    shell_completion: bool


def run_command(argv: list[str], overrides: list[str], sources: Sources, flags: Flags) -> int:
    arguments = [as_typed(override, flags.multirun) for override in overrides]
    for_hydra = [a for a in arguments if a.lstrip("+~").startswith(("hydra.", "hydra/"))]
    arguments = [argument for argument in arguments if argument not in for_hydra]
    with hydra_session(sources, for_hydra) as composer:
        if flags.shell_completion:
            showing.complete(composer, overrides)
        elif flags.info:
            showing.print_info(composer, flags.info, arguments)
        elif flags.cfg:
            found = expand(composer, arguments, flags.multirun, flags.resolve)
            showing.print_configs(composer, found, flags.cfg, flags.package, flags.resolve)
        else:
            found = expand(composer, arguments, flags.multirun)
            typed = [
                override for override in overrides if not override.lstrip("+~").startswith("hydra")
            ]
            return Sweep(argv, typed, composer, found, flags.multirun).run()
    return 0
