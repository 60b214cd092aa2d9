"""The table within a nested document, such as a weather service's JSON."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pyarrow as pa

from windlab.arrays import grouped
from windlab.reading.tables.cells import kind_of
from windlab.reading.tables.table import Row, Selection, Table, numbered_names, pick_table

Path = tuple[str, ...]
Columns = dict[str, list[Any]]
_NESTED = (dict, list)
_MOST_NOTES = 2000
_MOST_COLUMNS = 1000


def records_table(document: Any, selection: Selection, container: str) -> Table:
    """What lies outside the table becomes its preamble, or the unit of the column that it names."""
    found: dict[Path, Columns] = {}
    notes: list[tuple[Path, str]] = []
    _walk(document, (), found, notes)
    preamble = [[".".join(path), text] for path, text in notes[:_MOST_NOTES]]
    units = [
        (p, text) for p, text in notes[:_MOST_NOTES] if re.search("unit|uom", "".join(p).lower())
    ]
    tables = {}
    for path, columns in found.items():
        # A list of times and values is named by the key that holds it.
        subject = next((f"{key}." for key in path[::-1] if selection.is_wanted(key)), "")
        columns = {subject * (name == "value") + name: own for name, own in columns.items()}
        cells = [pa.array([_text(v) for v in c], pa.large_string()) for c in columns.values()]
        unit_row: Row = [_unit_of(name, units) for name in columns]
        table = Table.of(list(columns), cells, preamble=preamble, subheaders=[unit_row])
        tables[".".join(path) or "root"] = replace(table, container=container)
    return pick_table(tables, selection, "parts")


def _unit_of(name: str, units: list[tuple[Path, str]]) -> str:
    """From `hourly_units.NAME` or `parameters.NAME.units`. The longest name that fits is meant."""
    keys = (
        (key, text)
        for path, text in units
        for key in path[-2:]
        if not re.search("unit|uom", key.lower())
    )
    parts = name.split(".")
    fitting = [(len(k), t) for k, t in keys if any(p == k or p.startswith(f"{k}_") for p in parts)]
    return max(fitting, default=(0, ""))[1]


def _text(value: Any) -> str | None:
    return None if value is None or isinstance(value, _NESTED) else str(value)


def _walk(node: Any, path: Path, found: dict[Path, Columns], notes: list[tuple[Path, str]]) -> None:
    if isinstance(node, list) and len(node) == 1:
        node = node[0]
    if isinstance(node, list):
        if columns := _from_list(node, []):
            found[path] = columns
    elif not isinstance(node, dict):
        notes.append((path, str(node)))
    elif _is_keyed_by_time(node):
        records = [
            {"time": key} | (v if isinstance(v, dict) else {"value": v}) for key, v in node.items()
        ]
        found[path] = _from_list(records, [])
    else:
        columns, used = _from_members(node, path, notes)
        if columns:
            found[path] = columns
        for key, member in node.items():
            if key not in used:
                _walk(member, (*path, key), found, notes)


def _is_keyed_by_time(node: dict[str, Any]) -> bool:
    keys = list(node)[:20]
    return len(keys) > 2 and all(key.isdecimal() or kind_of(key) == "date" for key in keys)


def _from_members(
    node: dict[str, Any], path: Path, notes: list[tuple[Path, str]]
) -> tuple[Columns, set[str]]:
    """Members that are columns, or rows beside their names; and which members those were."""
    lists = {key: v for key, v in node.items() if isinstance(v, list) and v}
    for key, rows in lists.items():
        heads = {k: v for k, v in lists.items() if _heads(v, rows)}
        if heads and all(isinstance(row, list) for row in rows):
            names = next(iter(heads.values()))
            for other, row in list(heads.items())[1:]:
                notes += [
                    ((*path, other, n), str(cell)) for n, cell in zip(names, row, strict=True)
                ]
            index = {"index": lists["index"]} if len(lists.get("index", ())) == len(rows) else {}
            return index | _from_list(rows, names), {key, *heads, *index}
    keyed = {k: v for k, v in node.items() if isinstance(v, dict) and _is_keyed_by_time(v)}
    if keyed and not any(isinstance(next(iter(v.values())), _NESTED) for v in keyed.values()):
        times = list(dict.fromkeys(time for series in keyed.values() for time in series))
        index = {} if "time" in keyed or len(times[0]) < 6 else {"time": times}
        return index | {k: [v.get(t) for t in times] for k, v in keyed.items()}, set(keyed)
    flat = _flat(node)
    series = {
        k: v
        for k, v in flat.items()
        if isinstance(v, list) and not any(isinstance(c, _NESTED) for c in v)
    }
    direct = any(key in node for key in series) or len({k.partition(".")[0] for k in series}) > 1
    by_length = grouped(series, lambda key: len(series[key]))
    longest = by_length.get(max(by_length, default=0), [])
    # Columns of several lengths are several tables, each of which is found further down.
    if not direct or sum(len(k) > 1 for k in by_length.values()) > 1 or len(series[longest[0]]) < 3:
        return {}, set()
    notes += [((*path, *k.split(".")), str(v)) for k, v in flat.items() if not isinstance(v, list)]
    return {key: series[key] for key in longest}, set(node)


def _heads(names: list[Any], rows: list[Any]) -> bool:
    wide = isinstance(rows[0], list) and len(names) == len(rows[0])
    return wide and isinstance(names[0], str) and kind_of(names[0]) == "text"


def _from_list(items: list[Any], names: list[str]) -> Columns:
    if items and all(isinstance(item, list) and item for item in items):
        if not names and all(isinstance(c, str) and kind_of(c) == "text" for c in items[0]):
            names, items = items[0], items[1:]
        names = names or numbered_names(min(len(items[0]), _MOST_COLUMNS))
        items = [dict(zip(map(str, names), item, strict=False)) for item in items]
    records = [row for item in items for row in _rows_of(item)]
    keys = list(dict.fromkeys(key for record in records for key in record))[:_MOST_COLUMNS]
    return {key: [record.get(key) for record in records] for key in keys}


def _rows_of(item: Any) -> Iterator[dict[str, Any]]:
    """A record is one row, or one for each member of its longest list of records."""
    flat = _flat(item) if isinstance(item, dict) else {"value": item}
    lists = {k: v for k, v in flat.items() if isinstance(v, list) and v and isinstance(v[0], dict)}
    inner = {k: v for k, v in lists.items() if "value" in v[0] or len(v) > 3}
    if not inner:
        yield flat
        return
    for member in max(inner.values(), key=len):
        for row in _rows_of(member):
            # A day's own figures, such as its mean, give way to those of its hours.
            dates = {f"date.{k}": flat[k] for k in row if kind_of(str(flat.get(k))) == "date"}
            yield dates | flat | row


def _flat(node: dict[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in node.items():
        if (
            isinstance(value, list)
            and len(value) == 1
            and isinstance(value[0], dict)
            and "value" not in value[0]
        ):
            value = value[0]
        if isinstance(value, dict):
            flat |= {f"{key}.{name}": item for name, item in _flat(value).items()}
        else:
            flat[key] = value
    return flat
