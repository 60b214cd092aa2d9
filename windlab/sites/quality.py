"""Warnings about a record that reads well but may mislead."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from windlab.arrays import Array
from windlab.errors import listing
from windlab.resource.profiles import MONTH_SHARES, months_of

_DAY = 86400


@dataclass(frozen=True)
class Period:
    start: str
    end: str
    days: float
    months: int
    #: The share of the readings that would have to move for each month to count by its length.
    imbalance: float
    #: The usual time between readings in seconds, and the share of such slots that hold one.
    interval: float | None
    coverage: float | None
    repeated: int
    uneven_share: float
    undated: int


def period_of(times: Array) -> Period | None:
    """`times` are ascending, with any NaT last."""
    known = times[~np.isnat(times)]
    if not known.size:
        return None
    seconds = known.astype(int)
    gaps = np.diff(seconds)
    gaps = gaps[gaps > 0]
    interval, coverage, uneven, span = None, None, 0.0, float(seconds[-1] - seconds[0])
    if gaps.size:
        lengths, counts = np.unique(gaps, return_counts=True)
        common = counts.max() > 0.2 * gaps.size
        interval = float(lengths[counts.argmax()] if common else np.median(gaps))
        slots = np.round((seconds - seconds[0]) / interval)
        coverage = float((np.count_nonzero(np.diff(slots)) + 1) / (slots[-1] + 1))
        ratios = lengths / interval
        odd = (np.abs(ratios - np.round(ratios)) > 0.05) | (ratios < 0.5)
        # A logger that changed its rate leaves long stretches of one longer gap.
        steady = (gaps[2:] == gaps[1:-1]) & (gaps[2:] == gaps[:-2]) & (gaps[2:] != interval)
        uneven = float(max(counts[odd].sum(), steady.sum()) / gaps.size)
        span += interval
    by_month = np.bincount(months_of(known[:: 1 + known.size // 20_000]), minlength=12)
    months = (
        int(np.count_nonzero(by_month)),
        np.abs(by_month / by_month.sum() - MONTH_SHARES).sum() / 2,
    )
    repeated, undated = known.size - 1 - gaps.size, times.size - known.size
    start, end = str(known[0]), str(known[-1])
    return Period(start, end, span / _DAY, *months, interval, coverage, repeated, uneven, undated)


def period_warnings(period: Period) -> Iterator[str]:
    if period.undated:
        yield (
            f"{period.undated:,} readings have no readable time. They count, except in "
            "splits by time."
        )
    if period.repeated:
        yield f"{period.repeated:,} timestamps are repeated. Every row counts."
    if period.uneven_share > 0.02:
        yield (
            f"Sampling is uneven: {period.uneven_share:.0%} of the steps differ from the usual "
            "one. Every row counts alike, so busy spells weigh more."
        )
    if (period.interval or 0) >= _DAY:
        yield (
            "The readings are a day or more apart. If they are means over that time, they hide the "
            "peaks, and the power and energy come out too low."
        )
    if period.coverage is not None and period.coverage < 0.9:
        yield f"Readings cover only {period.coverage:.0%} of the period."


def season_warnings(period: Period) -> Iterator[str]:
    years = period.days / 365.25
    remedy = " site.weights=months balances them."
    if years < 0.98 or period.months < 12:
        yield (
            f"Only part of a year is covered ({period.days:.3g} days, in {period.months} of 12 "
            "months), so the seasons may bias every figure." + remedy * (period.months == 12)
        )
    elif period.imbalance > 0.04:
        yield f"In these {years:.1f} years some seasons count more often than others.{remedy}"


def dropped_warnings(left_out: Mapping[str, int], kept: int, all_gaps: bool) -> Iterator[str]:
    """A few gaps are normal in a file, whose summary counts them. `all_gaps` names them anyway."""
    gaps = left_out.get("missing", 0)
    if gaps > (0 if all_gaps else 0.05 * kept) or sum(left_out.values()) > gaps:
        counted = listing(f"{count:,} {reason}" for reason, count in left_out.items())
        many = sum(left_out.values()) - gaps > max(0.01 * kept, 2)
        yield f"Left out: {counted}." + " Check the column and its unit." * many


def spike_warnings(speeds: Array) -> Iterator[str]:
    """A storm builds up. A reading far above its neighbours and all the others is a fault."""
    if speeds.size < 10:
        return
    high = np.flatnonzero(speeds > 2.5 * speeds.mean() + 5)
    around = np.median(speeds[np.add.outer(high, np.arange(-2, 3)) % speeds.size], axis=1)
    lone = high[speeds[high] > 2 * around + 8]
    if not lone.size:
        return
    spikes = lone[speeds[lone] > 1.8 * np.quantile(np.delete(speeds, lone), 0.99)]
    rise = np.mean(speeds**3) / max(np.mean(np.delete(speeds, spikes) ** 3), 1e-9) - 1
    if spikes.size and rise > 0.005:
        yield (
            f"{spikes.size:,} lone spikes of up to {speeds[spikes].max():.3g} m/s look like "
            "faults, "
            f"and add {rise:.0%} to the power density. They still count: remove them from the file."
        )


def sensor_warnings(speeds: Array, calm_threshold: float, interval: float | None) -> Iterator[str]:
    starts = np.flatnonzero(np.diff(speeds, prepend=np.nan))
    lengths, values = np.diff(starts, append=speeds.size), speeds[starts]
    if lengths.size == 1:
        if speeds.size > 1:
            yield f"Every reading is {speeds[0]:g} m/s: the sensor is stuck."
        return
    lowest = speeds.min()
    # Coarse readings repeat by chance, and a true lull can last for days.
    repeats = min(max(float(np.mean(lengths > 1)), 0.01), 0.99)
    by_chance = 6 + 3 * np.log(lengths.size) / -np.log(repeats)
    lull = max(3 * by_chance, 3 * _DAY / (interval or 3600))
    stuck = lengths > np.where(values <= max(calm_threshold, min(lowest, 1)), lull, by_chance)
    if stuck.any():
        longest = (lengths * stuck).argmax()
        yield (
            f"The sensor may have been stuck: {lengths[longest]:,} readings in a row are "
            f"{values[longest]:g} m/s ({lengths[stuck].sum():,} in all such runs). "
            "They still count."
        )


def offset_of(speeds: Array) -> float | None:
    """What an anemometer reads when it stands still: a pile of equal readings with few below it."""
    values, counts = np.unique(speeds[speeds < 2.1], return_counts=True)
    for index, value in enumerate(values[:5]):
        above, below = counts[index + 1 : index + 4].max(initial=0), counts[:index].sum()
        piled = counts[index] >= max(10, 0.003 * speeds.size, 3 * above, 10 * below)
        # With most readings on one value, the sensor is stuck.
        if piled and 0 < value < 1 and counts[index] < 0.5 * speeds.size:
            return float(value)
    return None


def offset_warning(speeds: Array, offset: float, counted_as_calm: bool) -> str:
    pile = (
        f"{np.count_nonzero(speeds == offset):,} readings are exactly the lowest speed, "
        f"{offset:g} m/s"
    )
    if counted_as_calm:
        return (
            f"{pile}: the sensor's offset when it stands still. They count as calms; "
            "site.calm_threshold=0 takes them as wind."
        )
    return (
        f"{pile}, which looks like the sensor's offset in a calm. To count them as calms, set "
        f"site.calm_threshold={np.ceil(round(offset * 1000, 6)) / 1000:g}."
    )
