"""Registers the formats of the YAML files in this folder."""

from pathlib import Path

import yaml

from windlab import hookimpl
from windlab.reading.formats import adjustments
from windlab.reading.formats.format import Format
from windlab.reading.tables.text import YAML_LOADER


def _load(file: Path) -> Format:
    keys = yaml.load(file.read_bytes(), YAML_LOADER)
    if names := keys.pop("header", None):
        keys["signature"] = "^" + "".join(f"(?=(?:.*,)?(?:{name})(?:,|$))" for name in names)
    if "adjust" in keys:
        keys["adjust"] = getattr(adjustments, keys["adjust"])
    return Format(**keys)


@hookimpl
def register_readers() -> list[Format]:
    found = map(_load, sorted(Path(__file__).parent.glob("*.yaml")))
    # One that only names its files gives way to one that knows how to read them.
    return sorted(found, key=lambda described: not (described.columns or described.adjust))
