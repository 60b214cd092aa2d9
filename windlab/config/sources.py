"""The user's own files for one command: config folders, a root config and plugin files."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml
from omegaconf import OmegaConf

from windlab.config.schema import CONF_DIR
from windlab.declarations import FORMS, is_declaration
from windlab.errors import WindlabError, describe
from windlab.registry import Declaration, Extensions


@dataclass(frozen=True)
class Sources:
    folders: Sequence[Path] = ()
    extensions: Extensions = field(default_factory=Extensions)
    #: The keys of a root config that replaces conf/config.yaml, and builds on it.
    root: dict[str, Any] | None = None
    #: If that root config was saved from a sweep, what each of its runs changes.
    variations: Sequence[dict[str, Any]] = ()

    def file_of(self, group: str, option: str) -> Path | None:
        files = (folder / group / f"{option}.yaml" for folder in self.folders)
        return next(filter(Path.exists, files), None)


def load_yaml(file: Path) -> Any:
    """As OmegaConf reads it, with `1e-6` as a number. Interpolations stay text."""
    try:
        return OmegaConf.to_container(OmegaConf.load(file), resolve=False)
    except Exception as error:
        problem = str(error) if isinstance(error, yaml.YAMLError) else describe(error)
        raise WindlabError(f"{file} is not valid YAML: {' '.join(problem.split())}") from error


def find_sources(
    config_dir: str | None = None,
    config_path: str | None = None,
    config_name: str | None = None,
    plugins: Sequence[str] = (),
) -> Sources:
    given = {"--config-path": config_path, "--config-dir": config_dir}
    found = (_folder(flag, text) for flag, text in given.items() if text is not None)
    folders = [folder for folder in dict.fromkeys(found) if folder != CONF_DIR.resolve()]
    declarations = {(d.kind, d.name): d for folder in folders for d in _declarations(folder)}
    root, variations, files = None, [], list(plugins)
    name = (config_name or "config").removesuffix(".yaml")
    if name != "config" or (config_path and _folder("", config_path) in folders):
        file = next((f / f"{name}.yaml" for f in folders if (f / f"{name}.yaml").exists()), None)
        if file is None:
            raise WindlabError(
                f"There is no {name}.yaml. Give its folder with --config-path or --config-dir."
            )
        root = _root(file)
        # A saved config carries what it needs, so that it runs by itself.
        variations, files = root.pop("variations", []), [*root.pop("plugins", []), *files]
        for kind, by_name in root.pop("declared", {}).items():
            for own, keys in by_name.items():
                declarations[kind, own] = Declaration(kind, own, json.dumps(keys), str(file))
    paths = tuple(dict.fromkeys(Path(file).expanduser().resolve() for file in files))
    return Sources(folders, Extensions(paths, tuple(declarations.values())), root, variations)


def _folder(flag: str, given: str) -> Path:
    folder = Path(given).expanduser().resolve()
    if not folder.is_dir():
        raise WindlabError(f"{flag} {given} is no folder. Give the one that holds your configs.")
    return folder


def _root(file: Path) -> dict[str, Any]:
    root = load_yaml(file)
    if not isinstance(root, dict) or "config" not in root.setdefault(
        "defaults", ["config", "_self_"]
    ):
        raise WindlabError(
            f"{file} does not build on windlab's config. Start it with: defaults: [config, _self_]"
        )
    return root


def _declarations(folder: Path) -> Iterator[Declaration]:
    for kind in FORMS:
        for file in sorted(folder.glob(f"{kind}/*.yaml")):
            if is_declaration(kind, keys := load_yaml(file)):
                yield Declaration(kind, file.stem, json.dumps(keys, default=str), str(file))
