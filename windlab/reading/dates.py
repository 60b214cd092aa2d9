"""Dates and clock times written as text."""

import re
from collections.abc import Sequence

import numpy as np

from windlab.arrays import Array
from windlab.reading.formats.words import words
from windlab.reading.tables.text import fold

NO_TIME = np.datetime64("NaT", "s")
_CLOCK = re.compile(
    r"(\d\d?)(?:[:h.]?(\d\d))?(?::?(\d\d))?(?:[.,]\d+)?\s*(?:([ap])\.?m?\b\.?)?\s*"
    r"(?:[a-z]{1,4}\s*)?(?:([-+])(\d\d?):?(\d\d)?)?(?:/p\w+)?"
)


class UnsettledDates(Exception):
    """The dates cannot be read; the message says why, and what would settle it."""


def from_parts(year: Array, month: Array, day: Array) -> Array:
    """Midnight of each date, or NaT where there is no such day. NaN parts are allowed."""
    year = np.where(year < 100, year + np.where(year < 69, 2000, 1900), year)
    valid = (
        (year >= 1700) & (year <= 2200) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    )
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(int).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + np.where(valid, day - 1, 0).astype(int)
    valid &= dates.astype("datetime64[M]") == months
    return np.where(valid, dates.astype("datetime64[s]"), NO_TIME)


def plus_seconds(times: Array, seconds: Array) -> Array:
    valid = np.abs(seconds) < 1e11
    shifted = times + np.round(np.where(valid, seconds, 0)).astype("timedelta64[s]")
    return np.where(valid, shifted, NO_TIME)


def parse_dates(texts: Sequence[str], order: str | None) -> Array:
    """Distinct date texts as times. `order` is `dmy`, `mdy`, `ymd`, or None to work it out."""
    parsed = [_date_fields(text) for text in texts]
    fields = np.array([numbers for numbers, _ in parsed], dtype=float).reshape(-1, 3)
    certain = np.array([sure for _, sure in parsed], dtype=bool)

    def read_as(candidate: str) -> Array:
        chosen = fields[:, [candidate.index(part) for part in "ymd"]]
        return from_parts(*np.where(certain[:, None], fields, chosen).T)

    if order is not None:
        return read_as(order)
    readings = {candidate: read_as(candidate) for candidate in ("dmy", "mdy", "ymd")}
    valid = {candidate: ~np.isnat(dates) for candidate, dates in readings.items()}
    most = max(mask.sum() for mask in valid.values())
    if min((valid["dmy"] & ~valid["mdy"]).sum(), (valid["mdy"] & ~valid["dmy"]).sum()) > 2:
        raise UnsettledDates("some dates are day-first and others month-first; export them alike")
    orders = [candidate for candidate, mask in valid.items() if mask.sum() == most]
    if most and "ymd" in orders and len(orders) > 1:
        # Two-digit years: with day and year swapped, a record scatters over decades.
        spans = {o: np.ptp(readings[o][valid[o]].astype(int)) for o in orders}
        others = min(span for o, span in spans.items() if o != "ymd")
        orders = ["ymd"] if spans["ymd"] < others else [o for o in orders if o != "ymd"]
    differing = valid[orders[0]] & (readings[orders[0]] != readings[orders[-1]])
    if differing.any():
        example = texts[int(differing.argmax())]
        # Nobody writes month-first dates with dots.
        if example.count(".") != 2:
            raise UnsettledDates(
                f"dates such as {example} may be day-first or month-first; set "
                "site.time_format=dayfirst or site.time_format=monthfirst"
            )
    return readings[orders[0]]


def month_in(word: str) -> int | None:
    folded = fold(word)
    starts = (i for i in range(12) if folded.startswith(tuple(words(f"months.{i}"))))
    return next((index + 1 for index in starts), None) if len(folded) <= 12 else None


def _date_fields(text: str) -> tuple[list[float], bool]:
    """Three numbers, and whether they are certainly year, month and day."""
    folded = fold(text)
    digits = [run for run in re.findall(r"[0-9]+", folded) if len(run) <= 8]
    numbers = [float(run) for run in digits]
    if len(digits) == 1 and len(digits[0]) == 8:
        return [numbers[0] // 10000, numbers[0] // 100 % 100, numbers[0] % 100], True
    if len(digits) == 3:
        return numbers, len(digits[0]) == 4
    if [len(run) for run in digits] in ([4, 2], [4, 1]) and not re.search(r"[a-z]", folded):
        return [*numbers, 1], True
    months = list(filter(None, map(month_in, re.findall(r"[^\W\d_]{3,}", folded))))
    if len(digits) == 2 and months:
        day, year = numbers[::-1] if len(digits[0]) == 4 else numbers
        return [year, months[-1], day], True
    return [np.nan] * 3, False


def parse_clock(text: str) -> tuple[float, float]:
    """Seconds since midnight, and the UTC offset in seconds; NaN for what is not there."""
    if not text:
        return 0, np.nan
    found = _CLOCK.fullmatch(text.lower())
    if not found:
        return np.nan, np.nan
    hour, minute, second = (int(part or 0) for part in found.group(1, 2, 3))
    if hour > 24 or minute > 59 or second > 60:
        return np.nan, np.nan
    if found[4]:
        hour = hour % 12 + 12 * (found[4] == "p")
    offset = (
        int(found[5] + "1") * (3600 * int(found[6]) + 60 * int(found[7] or 0))
        if found[5]
        else np.nan
    )
    return 3600 * hour + 60 * minute + second, offset
