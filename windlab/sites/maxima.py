"""`site.maxima`: a site whose readings are its yearly maxima, or its storms' peaks."""

from dataclasses import replace

import numpy as np

from windlab.arrays import Array
from windlab.errors import WindlabError, listing
from windlab.resource.extremes import RETURN_PERIOD, Maxima, storm_peaks, threshold_for
from windlab.resource.periods import calendar_years, covered_seconds
from windlab.sites.site import FEWEST_READINGS, Site

_YEAR = 365.2425 * 86400
_STORMS_A_YEAR, _FEWEST_STORMS = 4, 20


def maxima_of(site: Site) -> Site:
    key = f"site.maxima={site.options.maxima}"
    site, times, step = site.dated(key, real_years=True)
    rows, maxima = (_yearly if site.options.maxima == "year" else _storms)(site, times, step)
    peaks = site.take(rows)
    found = Site(replace(site.origin, warnings=()), site.options, peaks.measured, peaks.time)
    return replace(found, source=site, maxima=maxima).warned(*_warnings(maxima))


def _yearly(site: Site, times: Array, step: float) -> tuple[Array, Maxima]:
    complete, incomplete = calendar_years(times, step)
    if len(complete) < FEWEST_READINGS:
        left_out = f" (incomplete: {listing(map(str, incomplete), 8)})" * bool(incomplete)
        raise WindlabError(
            f"Too few maxima: {site.name} has {len(complete)} complete calendar years{left_out}, "
            f"and at least {FEWEST_READINGS} are needed. Give a longer record, or use "
            "site.maxima=storm."
        )
    rows = np.array([own.start + site.measured[own].argmax() for own in complete.values()])
    return rows, Maxima("year", len(complete), 1, step, years_left_out=tuple(incomplete))


def _storms(site: Site, times: Array, step: float) -> tuple[Array, Maxima]:
    years, threshold = covered_seconds(times, step) / _YEAR, site.options.storm_threshold
    if years < 1.8:
        raise WindlabError(
            f"Too few maxima: {site.name} covers {years:.1f} years, which says next to nothing of "
            f"the storms of {RETURN_PERIOD}. Give a record of at least 2 years."
        )
    if threshold is None:
        wanted = max(_STORMS_A_YEAR * years, _FEWEST_STORMS)
        threshold = threshold_for(times, site.measured, wanted)
    rows = storm_peaks(times, site.measured, threshold)
    if rows.size < FEWEST_READINGS:
        raise WindlabError(
            f"Too few maxima: {rows.size} storms of {site.name} exceed {threshold:g} m/s, and at "
            f"least {FEWEST_READINGS} are needed. Lower site.storm_threshold."
        )
    if np.mean(site.measured > threshold) > 0.15:
        raise WindlabError(
            f"A wind of {threshold:g} m/s is no storm at {site.name}: it blows so often that one "
            "spell runs into the next. Raise site.storm_threshold, or leave it out."
        )
    return rows, Maxima("storm", years, rows.size / years, step, threshold * site.speed_up)


def _warnings(maxima: Maxima) -> list[str]:
    found = []
    if maxima.years_left_out:
        found.append(f"Incomplete years are left out: {listing(map(str, maxima.years_left_out))}.")
    if maxima.years < 9.5:
        found.append(
            f"The record's {maxima.years:.1f} years may lack the kind of storm that sets the "
            f"{RETURN_PERIOD}-year speed, and no interval can show that."
        )
    if maxima.step > 3600:
        found.append(
            f"The readings are {maxima.step / 3600:.3g} h apart, so they miss the peaks of storms, "
            f"and the {RETURN_PERIOD}-year speed comes out too low."
        )
    return found
