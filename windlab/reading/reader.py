"""From a path and its options to a Site."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from windlab.arrays import Array
from windlab.errors import WindlabError, describe, listing
from windlab.reading import cleaning
from windlab.reading.assembly import assemble
from windlab.reading.channels import Extract
from windlab.reading.columns import Column
from windlab.reading.extraction import extract, selection_for, understand
from windlab.reading.formats.format import PLAIN_TABLE, Format
from windlab.reading.joining import join
from windlab.reading.notes import Notes
from windlab.reading.speeds import Surroundings
from windlab.reading.tables.containers import open_table
from windlab.reading.tables.objects import object_table, stated_unit
from windlab.reading.tables.sources import Source, TooLarge, check_rows, load_sources, name_of
from windlab.reading.tables.table import Table
from windlab.reading.tables.text import as_utf8
from windlab.reading.units import SPEED_UNITS, given_speed_unit
from windlab.reading.wasp_tab import WASP_TAB, tab_extract
from windlab.sites.balance import balanced
from windlab.sites.long_term import long_term
from windlab.sites.maxima import maxima_of
from windlab.sites.options import SiteOptions
from windlab.sites.site import Origin, Site

# The options that change what is taken from a file. The others only choose among it or adjust it.
_EXTRACTION_KEYS = (
    "path", "speed", "direction", "time", "unit", "station_column", "sheet", "encoding",
    "latitude", "longitude",
)  # fmt: skip
_REFERENCE_KEYS = ("speed", "unit", "time_format")


class Reader:
    """Reads each file once, however many sites are made from it."""

    def __init__(self, formats: Sequence[Format]) -> None:
        self._formats = formats
        self._sources: dict[str, list[Source]] = {}
        self._extracts: dict[tuple[Any, ...], Extract] = {}

    def read(self, options: SiteOptions) -> Site:
        return self._prepared(self._measured(options))

    def _prepared(self, site: Site) -> Site:
        options = site.options
        if options.reference:
            site = long_term(site, self._reference(options))
        if options.weights:
            site = balanced(site)
        return maxima_of(site) if options.maxima else site

    def _reference(self, options: SiteOptions) -> Site:
        own = {key: getattr(options, f"reference_{key}") for key in _REFERENCE_KEYS}
        place = SiteOptions(latitude=options.latitude, longitude=options.longitude)
        try:
            found = self._measured(replace(place, path=options.reference, **own))
            return found.dated("it", real_years=True)[0]
        except WindlabError as error:
            raise WindlabError(f"In site.reference: {_as_of_reference(str(error))}") from error

    def _measured(self, options: SiteOptions) -> Site:
        options = _with_known_unit(options)
        key = tuple(getattr(options, name) for name in _EXTRACTION_KEYS)
        if key not in self._extracts:
            self._extracts[key] = self._extract_all(options)
        return assemble(self._extracts[key], options, name_of(str(options.path)))

    def read_object(self, data: Any, options: SiteOptions) -> Site:
        """A DataFrame, a Series or an xarray object, by the rules for files."""
        options, kind = _with_known_unit(options), type(data).__name__
        try:
            table = object_table(data, selection_for(options, self._formats))
            found = extract(table, options, self._formats)
        except (WindlabError, pa.ArrowException) as error:
            raise WindlabError(f"Cannot read the {kind}: {describe(error)}") from error
        return self._prepared(assemble(found, options, "speeds"))

    def columns(self, options: SiteOptions) -> tuple[Table, list[Column]]:
        """The largest file's table and columns, whether or not a speed is among them."""
        largest = max(self._load(options), key=lambda source: len(source.data))
        table = open_table(largest, selection_for(options, self._formats))
        table, around, _ = understand(table, options, self._formats)
        return table, [] if WASP_TAB.match(largest.data) else around.columns

    def _load(self, options: SiteOptions) -> list[Source]:
        if options.path is None:
            raise WindlabError(
                "No data given. Set site.path=FILE, or pick a bundled site such as site=demo_mast."
            )
        if options.path not in self._sources:
            self._sources[options.path] = load_sources(options.path)
        return self._sources[options.path]

    def _extract(self, source: Source, options: SiteOptions) -> Extract:
        if WASP_TAB.match(source.data):
            around = Surroundings([], PLAIN_TABLE, Notes(Table.of([], [])), options.unit)
            if classes := tab_extract(as_utf8(source.data, options.encoding), around):
                return classes
        table = open_table(source, selection_for(options, self._formats))
        return extract(table, options, self._formats)

    def _extract_all(self, options: SiteOptions) -> Extract:
        extracts: dict[str, Extract] = {}
        failures = {}
        for number, source in enumerate(self._load(options), 1):
            name = f"{source.name} ({number})" if source.name in extracts else source.name
            try:
                extracts[name] = self._extract(source, options)
            except TooLarge:
                raise
            except (WindlabError, pa.ArrowException) as error:
                failures[name] = describe(error)
            check_rows(str(options.path), sum(part.n_rows for part in extracts.values()))
        if not extracts:
            name, reason = next(iter(failures.items()))
            raise WindlabError(f"Cannot read {name}: {reason}")
        joined = join(extracts)
        if failures:
            name, reason = next(iter(failures.items()))
            warning = f"Left out {listing(failures, 5)}. {name} was not read because {reason}"
            joined = replace(joined, warnings=(*joined.warnings, warning))
        return joined


def _as_of_reference(message: str) -> str:
    message = re.sub(rf"site\.({'|'.join(_REFERENCE_KEYS)})\b", r"site.reference_\1", message)
    if re.search(r"site\.(?!reference|latitude|longitude)", message):
        return f"{message} A reference has no such key: save its times and speeds as a plain table."
    return message


def _with_known_unit(options: SiteOptions) -> SiteOptions:
    return replace(options, unit=options.unit and given_speed_unit("site.unit", options.unit))


def site_from_values(values: Any) -> Site:
    """An array or a Series of speeds as a Site: in m/s, unless it says otherwise."""
    unit = given_speed_unit("units attribute", str(stated_unit(values) or "m/s"))
    values = getattr(values, "magnitude", values)
    if hasattr(values, "coords") and values.ndim == 1:
        values = values.to_series()
    first = values[0] if isinstance(values, list | tuple) and values else values
    # As text, the 5.1 of a float32 stays 5.1.
    narrow = "float32" in str(getattr(first, "dtype", "")).lower()
    try:
        plain = values.to_numpy(float, na_value=np.nan) if hasattr(values, "iloc") else values
        numbers: Array = np.ma.filled(np.ma.asarray(plain, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise WindlabError(
            f"The speeds are not numbers ({error}). Give an array, a Series or windlab.read(path)."
        ) from error
    if numbers.ndim != 1:
        raise WindlabError(f"The speeds have shape {numbers.shape}. Give one column of them.")
    speeds, reasons = cleaning.clean_speeds(
        pa.array(numbers, pa.float32() if narrow else None), SPEED_UNITS[unit]
    )
    if not np.isfinite(speeds).any():
        raise WindlabError(f"None of the {numbers.size} speeds is valid. Give speeds in m/s.")
    kept, times = np.flatnonzero(np.isfinite(speeds)), None
    if hasattr(getattr(values, "index", None), "tz_localize"):
        times = values.index.tz_localize(None).to_numpy("datetime64[s]")
        kept = kept[np.argsort(times[kept], kind="stable")]
    name = str(getattr(values, "name", None) or "speeds")
    left_out = cleaning.tally(reasons)
    origin = Origin(name, "array", name, unit, left_out=left_out)
    return Site(origin, SiteOptions(), speeds, times).take(kept)
