"""From a path and its options to a Site."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from windlab.arrays import Array
from windlab.errors import WindlabError, check_choice, describe, listing
from windlab.reading import choice, cleaning
from windlab.reading.columns import Column
from windlab.reading.dates import UnsettledDates
from windlab.reading.extraction import Extract, extract, join, open_columns
from windlab.reading.formats.format import Format
from windlab.reading.tables.cells import distinct
from windlab.reading.tables.sources import Source, TooLarge, check_rows, load_sources, name_of
from windlab.reading.tables.table import Table
from windlab.reading.times import as_typical_year, parse_times
from windlab.reading.units import given_speed_unit
from windlab.sites.options import SiteOptions
from windlab.sites.site import Origin, Site

# The options that change what is taken from a file. The others only choose among it or adjust it.
_EXTRACTION_KEYS = (
    "path", "speed", "direction", "time", "unit", "station_column", "sheet", "encoding",
    "latitude", "longitude",
)  # fmt: skip
_COMPANIONS = ("direction", "temperature", "pressure")


class Reader:
    """Reads each file once, however many sites are made from it."""

    def __init__(self, formats: Sequence[Format]) -> None:
        self._formats = formats
        self._sources: dict[str, list[Source]] = {}
        self._extracts: dict[tuple[Any, ...], Extract] = {}

    def read(self, options: SiteOptions) -> Site:
        options = replace(options, unit=options.unit and given_speed_unit(options.unit))
        return _assemble(self._extract(options), options)

    def columns(self, options: SiteOptions) -> tuple[Table, list[Column]]:
        """The largest file's table and columns, whether or not a speed is among them."""
        largest = max(self._load(options), key=lambda source: len(source.data))
        table, _, columns = open_columns(largest, options, self._formats)
        return table, columns

    def _load(self, options: SiteOptions) -> list[Source]:
        if options.path is None:
            raise WindlabError(
                "No data given. Set site.path=FILE, or pick a bundled site such as site=demo_mast."
            )
        if options.path not in self._sources:
            self._sources[options.path] = load_sources(options.path)
        return self._sources[options.path]

    def _extract(self, options: SiteOptions) -> Extract:
        key = tuple(getattr(options, name) for name in _EXTRACTION_KEYS)
        if key not in self._extracts:
            self._extracts[key] = self._extract_all(options)
        return self._extracts[key]

    def _extract_all(self, options: SiteOptions) -> Extract:
        extracts: dict[str, Extract] = {}
        failures = {}
        for number, source in enumerate(self._load(options), 1):
            name = f"{source.name} ({number})" if source.name in extracts else source.name
            try:
                extracts[name] = extract(source, options, self._formats)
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
            joined = replace(joined, warnings=[warning])
        return joined


def _assemble(found: Extract, options: SiteOptions) -> Site:
    # A height that only the format implies gives way to the user's.
    implied = found.format.height is not None and options.height is not None
    speeds = [replace(s, height=None) if implied else s for s in found.series["speed"]]
    rows = np.ones(found.n_rows, dtype=bool)
    stations, station_names = _stations(found)
    if options.station is not None:
        if stations is None:
            raise WindlabError("The file has no station column. Name it with site.station_column.")
        check_choice("site.station", options.station, station_names)
        rows = stations == station_names.index(options.station)
        speeds = [replace(s, values=np.where(rows, s.values, np.nan)) for s in speeds]
    speed, note = choice.choose_speed(speeds, options)
    assert speed.reasons is not None
    left_out = _tally(speed.reasons[rows]) | {"malformed": found.malformed}
    kept = np.flatnonzero(np.isfinite(speed.values))
    if not kept.size:
        counted = listing(f"{count} {reason}" for reason, count in left_out.items() if count)
        raise WindlabError(
            f"{speed.name} holds no valid speeds ({counted or 'no rows'}). "
            "Check the file, or name another column with site.speed."
        )
    times, typical_year, why_no_times = _times(found, options)
    if times is not None and not (np.diff(times[kept]) >= np.timedelta64(0, "s")).all():
        kept = kept[np.argsort(times[kept], kind="stable")]
    height = options.height or speed.height

    companions = {
        quantity: series
        for quantity in _COMPANIONS
        if (series := choice.nearest_in_height(found.series[quantity], height))
    }
    beside = [companions[q].values if q in companions else None for q in _COMPANIONS]
    others = {s.height: s.values for s in choice.other_heights(speeds, speed) if s.height}
    origin = Origin(
        name=options.name or options.station or name_of(str(options.path)),
        format=found.format.name if found.container == "text" else found.container,
        column=speed.name,
        unit=speed.unit,
        height=height,
        choice=note,
        companions={quantity: series.name for quantity, series in companions.items()},
        left_out={reason: count for reason, count in left_out.items() if count},
        warnings=(*found.warnings, *speed.warnings),
        typical_year=typical_year,
        why_no_times=why_no_times,
        station_names=tuple(station_names),
        position=found.position,
    )
    vane, temperature, pressure = beside
    site = Site(origin, options, speed.values, times, vane, temperature, pressure, stations, others)
    return site.take(kept).checked()


def _tally(reasons: Array) -> dict[str, int]:
    counts = np.bincount(reasons, minlength=len(cleaning.REASONS)).tolist()
    return dict(zip(cleaning.REASONS[1:], counts[1:], strict=True))


def _stations(found: Extract) -> tuple[Array | None, list[str]]:
    if found.stations is None:
        return None, []
    names, which = distinct(found.stations)
    if "" in names and len(names) == 2:  # a name that stands on some rows only
        return np.zeros(which.size, dtype=int), [max(names)]
    return which, [name or "unnamed" for name in names]


def _times(found: Extract, options: SiteOptions) -> tuple[Array | None, bool, str | None]:
    """The times, whether they make a typical year, and the reason if they could not be read."""
    if not found.time_cells:
        return None, False, None
    try:
        times = parse_times(found.time_cells, found.time_header, options.time_format)
    except UnsettledDates as reason:
        return None, False, str(reason)
    if found.format.hour_ending:
        times = times - np.timedelta64(1, "h")
    typical = as_typical_year(times) if times.size < 600_000 else None
    return (times, False, None) if typical is None else (typical, True, None)


def site_from_values(values: Any) -> Site:
    """An array or a Series of speeds in m/s as a Site. A DatetimeIndex gives the times."""
    try:
        plain = values.to_numpy(float, na_value=np.nan) if hasattr(values, "iloc") else values
        numbers: Array = np.ma.filled(np.ma.asarray(plain, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise WindlabError(
            f"The speeds are not numbers ({error}). Give an array, a Series or windlab.read(path)."
        ) from error
    if numbers.ndim != 1:
        raise WindlabError(f"The speeds have shape {numbers.shape}. Give one column of them.")
    speeds, reasons = cleaning.clean_speeds(pa.array(numbers), "m/s")
    if not np.isfinite(speeds).any():
        raise WindlabError(f"None of the {numbers.size} speeds is valid. Give speeds in m/s.")
    kept, times = np.flatnonzero(np.isfinite(speeds)), None
    if hasattr(getattr(values, "index", None), "tz_localize"):
        times = values.index.tz_localize(None).to_numpy("datetime64[s]")
        kept = kept[np.argsort(times[kept], kind="stable")]
    name = str(getattr(values, "name", None) or "speeds")
    left_out = {reason: count for reason, count in _tally(reasons).items() if count}
    counted = listing(f"{count:,} {reason}" for reason, count in left_out.items())
    warnings = (f"Left out: {counted}.",) if left_out else ()
    origin = Origin(name, "array", name, "m/s", left_out=left_out, warnings=warnings)
    return Site(origin, SiteOptions(), speeds, times).take(kept)
