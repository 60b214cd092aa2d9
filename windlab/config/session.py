"""Starts Hydra on windlab's configs and the user's."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hydra import initialize_config_dir
from hydra.core.global_hydra import GlobalHydra

from windlab.config.composer import Composer
from windlab.config.overrides import quote
from windlab.config.schema import CONF_DIR, store_schemas
from windlab.errors import WindlabError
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
