"""`site.reference`: the site that a long series and a short measurement predict."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windlab.arrays import Array
from windlab.errors import WindlabError
from windlab.resource.periods import means_over
from windlab.resource.relation import DEFAULT_METHOD, Relation
from windlab.resource.sectors import sector_of
from windlab.sites.doubts import about_readings
from windlab.sites.overlap import FEWEST_PAIRS, LongTerm, Overlap, Series, by_site_clock, overlap_of
from windlab.sites.site import Site

_HOUR, _YEAR = 3600, 365.25 * 86400
_WEAK, _FEWEST_DAYS, _FEWEST_YEARS = 0.7, 300, 5
_VEER_SECTORS = 12


def long_term(site: Site, reference: Site) -> Site:
    (site, own), (reference, given) = _series(site), _series(reference)
    long = given.coarsened(own) if own.step > 1.5 * given.step else given
    overlap = overlap_of(own, long, site.options.reference_lag) if long.times.size else None
    if overlap is None or overlap.rows.size < FEWEST_PAIRS:
        raise WindlabError(
            f"{site.name} ({_span(own)}) and its reference ({_span(given)}) have "
            "no overlap to relate them on. Give a reference that covers the measured period, and "
            "check how both files' dates are read with windlab inspect."
        )
    if not np.isfinite(overlap.correlation):
        raise WindlabError(
            f"The speed of {site.name} or of its reference is constant where they overlap. Check "
            "site.speed and site.reference_speed."
        )
    method = site.options.reference_method or DEFAULT_METHOD
    made = LongTerm(
        reference.name, long, overlap, Relation.of(method, overlap.reference, overlap.site)
    )
    lost = _cube_lost(own, long, overlap) if long.step > _HOUR else 0
    speeds = made.relation.predict(long.speeds, 1 / (1 - lost))
    return Site(
        replace(site.origin, warnings=()),
        replace(site.options, step=None, starting_threshold=None),
        speeds.round(2),  # twenty years then shrink to some 3,000 distinct speeds
        by_site_clock(long.times, overlap.lag),
        _directions(own, long, overlap),
        source=site,
        long_term=made,
    ).warned(*_warnings(made, lost), *(f"Reference: {text}" for text in about_readings(reference)))


def _series(site: Site) -> tuple[Site, Series]:
    site, times, step = site.dated("site.reference", real_years=True)
    return site, Series(times, site.measured, site.direction, step)


def _span(series: Series) -> str:
    return " to ".join(series.times[[0, -1]].astype("datetime64[D]").astype(str))


def _starts(long: Series, overlap: Overlap) -> Array:
    """Of the overlap's steps, by the site's clock."""
    return by_site_clock(long.times[overlap.rows], overlap.lag)


def _cube_lost(own: Series, long: Series, overlap: Overlap) -> float:
    """The share of the site's mean cube that averaging to the reference's step hides."""
    starts = _starts(long, overlap)
    ends = starts + np.timedelta64(round(long.step), "s")
    cubes = means_over(starts, ends, own.times, own.speeds**3, own.step)
    known = np.isfinite(cubes)
    return max(1 - float(np.mean(overlap.site[known] ** 3) / cubes[known].mean()), 0)


def _directions(own: Series, long: Series, overlap: Overlap) -> Array | None:
    """The reference's, turned by the site's mean veer in each of its sectors."""
    if own.directions is None or long.directions is None or long.step > 6 * _HOUR:
        return None
    middles = _starts(long, overlap) + np.timedelta64(round((long.step - own.step) / 2), "s")
    measured = own.directions[np.searchsorted(own.times, middles).clip(max=own.times.size - 1)]
    veers = overlap.site * np.exp(1j * np.radians(measured - long.directions[overlap.rows]))
    sectors, known = sector_of(long.directions, _VEER_SECTORS), np.isfinite(veers)
    if not known.any():
        return None
    # A sector that the overlap hardly saw leans on the veer of all.
    sums = np.full(_VEER_SECTORS, 10 * veers[known].mean())
    np.add.at(sums, sectors[overlap.rows][known], veers[known])
    return np.asarray((long.directions + np.degrees(np.angle(sums))[sectors]) % 360)


def _warnings(made: LongTerm, lost: float) -> Iterator[str]:
    relation, long = made.relation, made.reference
    if made.overlap_days < _FEWEST_DAYS:
        yield (
            f"The overlap with the reference is short: {made.overlap_days:.0f} days. The relation "
            "may differ in other seasons, which the intervals do not show."
        )
    if relation.correlation < _WEAK:
        yield (
            f"The correlation with the reference is weak (r = {relation.correlation:.2f}), so it "
            "says little about this site. Check that it is nearby, and that the dates agree."
        )
    if (years := long.times.size * long.step / _YEAR) < _FEWEST_YEARS:
        yield f"The reference covers only {years:.1f} years, which is no long term."
    if lost > 0.001:
        remedy = "The scatter puts that back" if relation.method == "scatter" else "It stays lost"
        yield (
            f"The reference is coarse: its step of {long.step / _HOUR:.3g} h hides {lost:.0%} of "
            f"the power density. {remedy}, and the distribution's shape is uncertain. Prefer an "
            "hourly reference."
        )
    if relation.method == "regression":
        yield (
            "Plain regression shrinks the variance, so the power and energy come out too low. "
            "The default, site.reference_method=scatter, keeps them."
        )
