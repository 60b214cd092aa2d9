"""`windlab list` and `windlab inspect`: what there is to choose from, and what a file holds."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path

from windlab.component import Component
from windlab.config.schema import COMPONENT_GROUPS, CONF_DIR
from windlab.config.sources import Sources
from windlab.distributions.base import Distribution
from windlab.errors import WindlabError, check_choice
from windlab.reading.reader import Reader
from windlab.registry import BUILT_IN, registry
from windlab.reporting import terminal
from windlab.reporting.tables.table import Table
from windlab.sites.options import NUMBER_KEYS, SiteOptions
from windlab.sites.summary import summary_lines


def print_catalogue(sources: Sources, only: list[str]) -> int:
    folders = [CONF_DIR, *sources.folders]
    known = registry()
    rows = {
        group: list(_yaml_options(group, folders))
        for group in ("site", *COMPONENT_GROUPS, "study", "turbine")
    }
    for group in COMPONENT_GROUPS:
        rows[group][:0] = [_component_row(group, item) for item in known.components[group].values()]
    rows["format"] = [{"Name": described.name} for described in known.formats]
    rows["plugin"] = [{"Name": name, "Package": package} for name, package in known.plugins.items()]
    for group in only:
        check_choice("list", group, rows)
    for group in only or rows:
        if group in ("format", "plugin"):
            names = (
                " ".join(row.values()) if group == "format" else "{Name} ({Package})".format(**row)
                for row in rows[group]
            )
            terminal.say(f"\n{group}s", "bold")
            terminal.say(", ".join(names) or "none installed")
        else:
            terminal.print_table(Table.of(group, f"{group}=", rows[group]), most=None)
    return 0


def _yaml_options(group: str, folders: list[Path]) -> Iterator[dict[str, str]]:
    """Each file's first comment describes it."""
    for file in (file for folder in folders for file in sorted(folder.glob(f"{group}/*.yaml"))):
        if file.stem in registry().components.get(group, ()):
            continue
        lines = file.read_text(encoding="utf-8", errors="replace").splitlines()
        comments = (
            line.lstrip("# ") for line in lines if line.startswith("#") and "@package" not in line
        )
        yield {"Name": file.stem, "Description": next(comments, "")}


def _component_row(group: str, component: Component) -> dict[str, str]:
    owner = registry().owners[group, component.name]
    kind = "plugin" if owner in registry().plugins else "declared in"
    settings = (
        f"{key}={value if isinstance(value, str) else json.dumps(value, default=str)}"
        for key, value in component.settings().items()
    )
    return {
        "Name": component.name,
        "Description": component.description
        + ("" if owner == BUILT_IN else f" [{kind} {Path(owner).name}]"),
        "Parameters": " ".join(component.parameter_names)
        if isinstance(component, Distribution)
        else "",
        "Settings": " ".join(settings),
    }


def inspect_file(path: str, overrides: list[str]) -> int:
    """The columns are listed even where the file cannot be read, since that is when they help."""
    values: dict[str, object] = {"path": path.removeprefix("site.path=")}
    for override in overrides:
        key, _, text = override.removeprefix("site.").partition("=")
        values[key] = _number_or_text(text) if key in NUMBER_KEYS else text.strip("'\"")
    options, reader = SiteOptions.checked(values), Reader(registry().formats)
    try:
        site = reader.read(options)
        terminal.say("\n".join(summary_lines(site)))
        for warning in site.warnings:
            terminal.warn(warning)
    except WindlabError:
        _print_columns(reader, options, {})
        raise
    _print_columns(reader, options, site.origin.reasons)
    return 0


def _number_or_text(text: str) -> object:
    try:
        return float(text)
    except ValueError:
        return text


def _print_columns(reader: Reader, options: SiteOptions, reasons: Mapping[str, str]) -> None:
    try:
        table, columns = reader.columns(options)
    except WindlabError:
        return
    rows = [
        {
            "Column": column.name,
            "Holds": column.role or "",
            "Unit": " or ".join(column.units),
            "Height (m)": column.height if column.role else None,
            "First value": next(
                (cell[:24] for cell in table.first_cells(column.index) if cell), ""
            ),
            "Why": reasons.get(column.name, ""),
        }
        for column in columns
    ]
    derived = reasons.keys() - {column.name for column in columns}
    rows += [{"Column": name, "Why": reasons[name]} for name in sorted(derived)]
    terminal.print_table(Table.of("columns", "Columns", rows), most=None)
