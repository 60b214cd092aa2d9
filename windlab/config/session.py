"""Starts Hydra on windlab's configs and the user's."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager

from hydra import initialize_config_dir
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra

from windlab.config.composer import Composer
from windlab.config.overrides import quote
from windlab.config.schema import CONF_DIR, store_schemas
from windlab.config.sources import Sources
from windlab.errors import WindlabError
from windlab.registry import extended, registry

_LAUNCHER_PACKAGES = {"joblib": "hydra-joblib-launcher", "submitit": "hydra-submitit-launcher"}
_USERS_ROOT = "users_root"


@contextmanager
def hydra_session(sources: Sources, hydra_overrides: list[str]) -> Iterator[Composer]:
    with extended(sources.extensions, uuid.uuid4().hex):
        _check_nothing_is_hidden(sources)
        store_schemas()
        if sources.root is not None:
            ConfigStore.instance().store(_USERS_ROOT, sources.root)
        if sources.folders:
            places = (quote(f"file://{folder.as_posix()}") for folder in sources.folders)
            hydra_overrides = [f"hydra.searchpath=[{','.join(places)}]", *hydra_overrides]
        with initialize_config_dir(str(CONF_DIR), job_name="windlab", version_base="1.3"):
            root = "config" if sources.root is None else _USERS_ROOT
            composer = Composer(
                GlobalHydra.instance().config_loader(), root, sources, hydra_overrides
            )
            for override in hydra_overrides:
                _check_installed(override, composer)
            yield composer


def _check_installed(override: str, composer: Composer) -> None:
    key, _, name = override.partition("=")
    package = _LAUNCHER_PACKAGES.get(name.partition("_")[0])
    if key == "hydra/launcher" and package and name not in composer.options(key):
        raise WindlabError(f"The launcher {name} is not installed. Run: pip install {package}")


def _check_nothing_is_hidden(sources: Sources) -> None:
    """Hydra would silently prefer a built-in option to the user's of the same name."""
    for file in (file for folder in sources.folders for file in folder.glob("*/*.yaml")):
        group, owner = file.parent.name, registry().owners.get((file.parent.name, file.stem))
        declared = any(
            d.kind == group and d.name == file.stem for d in sources.extensions.declarations
        )
        if not declared and (owner or (CONF_DIR / group / file.name).exists()):
            raise WindlabError(
                f"{file} has the name of a built-in {group}, which would hide it. Rename it."
            )
