"""Timestamps from one column or from several."""

import re
from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windlab.arrays import Array
from windlab.errors import WindlabError, describe
from windlab.reading import dates
from windlab.reading.tables.cells import Cells, as_text, distinct, number_in, to_numbers

_ORDERS = {"dayfirst": "dmy", "monthfirst": "mdy", "yearfirst": "ymd"}
_DATE_AND_CLOCK = (
    r"^(?P<date>.*?)(?:[ Tt_,]+(?P<clock>\d\d?:\d\d.*|\d\d?(?: ?[AaPp][Mm])|\d\dh\d\d))?$"
)
_COMPACT = r"^(?P<date>\d{8})[ Tt_:]*(?P<clock>.*)$"
_EPOCH = np.datetime64("1970-01-01", "s")
_SPREADSHEET_EPOCH = np.datetime64("1899-12-30", "s")


def parse_times(cells: Mapping[str, Cells], header: str, time_format: str | None) -> Array:
    """Clock times as the file gives them, NaT where unreadable."""
    if "stamp" not in cells:
        year = to_numbers(cells["year"])[0]
        month, day = (
            to_numbers(cells[part], _number_or_month)[0] if part in cells else np.ones(year.size)
            for part in ("month", "day")
        )
        times = dates.from_parts(year, month, day)
        if "day_of_year" in cells and "day" not in cells:
            days = to_numbers(cells["day_of_year"])[0] - 1
            times = dates.plus_seconds(
                times.astype("datetime64[Y]").astype(times.dtype), 86400 * days
            )
    elif time_format and "%" in time_format:
        times = _parse_with_format(cells, time_format)
    else:
        times = _parse_stamps(cells["stamp"], _order(header, time_format))
    known = times[~np.isnat(times)]
    if "hour" in cells and not (known.astype(int) % 86400).any():
        seconds = _hour_seconds(cells["hour"])
        for part, length in (("minute", 60), ("second", 1)):
            if part in cells:
                seconds = seconds + length * to_numbers(cells[part])[0]
        times = dates.plus_seconds(times, seconds)
    if np.isnat(times).mean() > 0.5:
        example = " ".join(str(column[len(column) // 2]) for column in cells.values())
        raise dates.UnsettledDates(
            f"times such as {example!r} are not understood; give their layout, as in "
            "'site.time_format=%d/%m/%Y %H:%M', or name their column with site.time"
        )
    return times


def _number_or_month(text: str) -> float | None:
    return number_in(text) or dates.month_in(text)


def _order(header: str, time_format: str | None) -> str | None:
    if time_format is None:
        stated = re.search(r"(dd|mm)\W(?:dd|mm)\Wyy", header.lower())
        return {"dd": "dmy", "mm": "mdy"}[stated[1]] if stated else None
    if time_format not in _ORDERS:
        raise WindlabError(
            f"site.time_format is {time_format!r}, but must be dayfirst, monthfirst, yearfirst "
            "or a layout such as %d/%m/%Y %H:%M."
        )
    return _ORDERS[time_format]


def _parse_with_format(cells: Mapping[str, Cells], layout: str) -> Array:
    import pandas as pd

    text = as_text(cells["stamp"])
    if "hour" in cells and "%H" in layout and not pc.any(pc.match_substring(text, ":")).as_py():
        text = pc.binary_join_element_wise(text, as_text(cells["hour"]), pa.scalar(" ", text.type))
    # The offset is dropped, as everywhere: times stay as the file's clock shows them.
    layout = layout.removesuffix("%z").strip()
    try:
        parsed = pd.to_datetime(text.to_pandas(), format=layout, errors="coerce", exact=False)
    except (ValueError, re.error) as error:
        raise WindlabError(f"site.time_format is no valid layout ({describe(error)}).") from error
    if parsed.isna().mean() > 0.5:
        raise WindlabError(
            f"site.time_format={layout} does not fit times such as {text[len(text) // 2]}. "
            "Correct it, or use dayfirst or monthfirst."
        )
    if "%H" not in layout and "%I" not in layout:
        clocks = as_text(pc.struct_field(pc.extract_regex(text, _DATE_AND_CLOCK), "clock"))
        return dates.plus_seconds(parsed.to_numpy("datetime64[s]"), _clock_seconds(clocks))
    return np.asarray(parsed.to_numpy("datetime64[s]"))


def _parse_stamps(cells: Cells, order: str | None) -> Array:
    try:
        if not pa.types.is_integer(cells.type) and not getattr(cells.type, "tz", None):
            cells[:100].cast(pa.timestamp("s"), safe=False)  # a cast that fails is slow to do so
            return np.array(cells.cast(pa.timestamp("s"), safe=False), dtype="datetime64[s]")
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        pass
    text = as_text(cells)
    first = next((cell for cell in text[:200].to_pylist() if cell), "")
    compact = re.match(r"(19|20)\d\d[01]\d[0-3]\d([ T_:]+\d.*|(\d\d){0,3})$", first)
    if not compact and re.fullmatch(r"\d+([.,]\d+)?", first):
        return _from_day_or_second_count(to_numbers(text)[0])
    parts = pc.extract_regex(text, _COMPACT if compact else _DATE_AND_CLOCK)
    texts, which = distinct(as_text(pc.struct_field(parts, "date")))
    seconds = _clock_seconds(as_text(pc.struct_field(parts, "clock")))
    return dates.plus_seconds(dates.parse_dates(texts, order)[which], seconds)


def _from_day_or_second_count(counts: Array) -> Array:
    typical = np.nanmedian(counts)
    if 20_000 < typical < 80_000:
        return dates.plus_seconds(np.asarray(_SPREADSHEET_EPOCH), counts * 86400)
    seconds = counts / 1000 if typical > 1e11 else counts
    return dates.plus_seconds(np.asarray(_EPOCH), np.where(seconds > 1e8, seconds, np.nan))


def _clock_seconds(text: Cells) -> Array:
    texts, which = distinct(text)
    seconds, offsets = np.array([dates.parse_clock(clock) for clock in texts]).reshape(-1, 2).T
    if np.isfinite(offsets).any():
        # Summer time would repeat an hour each year, so all times take the winter's offset.
        seconds = seconds - np.nan_to_num(offsets - np.nanmin(offsets))
    return np.asarray(seconds[which])


def _hour_seconds(cells: Cells) -> Array:
    hours, unreadable = to_numbers(cells)
    if np.mean(unreadable > 0) > 0.5:
        return _clock_seconds(as_text(cells))
    if np.mean(hours > 24) > 0.5:
        hours = hours // 100 + hours % 100 / 60
    return np.where((hours >= 0) & (hours <= 24), 3600 * hours, np.nan)


def as_typical_year(times: Array) -> Array | None:
    """The times on one nominal year, if their months follow each other but their years do not."""
    if np.isnat(times).any():
        return None
    months = times.astype("datetime64[M]")
    steps = np.diff(months.astype(int))
    steps = steps[steps != 0]
    if not 2 <= steps.size <= 11 or (steps % 12 != 1).any() or (steps != 1).sum() < 2:
        return None
    nominal = np.datetime64("2001-01") + months.astype(int) % 12
    return np.asarray(nominal.astype("datetime64[s]") + (times - months.astype("datetime64[s]")))
