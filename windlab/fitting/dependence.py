"""How much a record's readings repeat each other, apart from its yearly and daily cycles."""

from functools import cached_property

import numpy as np
from scipy import special

from windlab.arrays import Array
from windlab.sites.site import Site

_SEASONS, _HOURS = 73, 24


class Cycles:
    """They come again every year, so they shape the distribution, and are no sampling noise.

    Without times, the record is taken as one turn of a slow cycle. If it is not, nothing is lost.
    """

    def __init__(self, site: Site) -> None:
        size, time = site.speed.size, site.time
        if time is None or np.isnat(time).any():
            season, hour = np.arange(size) * _SEASONS // size * (size >= 2000), np.zeros(size, int)
        else:
            hours = time.astype("datetime64[h]").astype(int)
            season, hour = (hours / (24 * 365.25) % 1 * _SEASONS).astype(int), hours % _HOURS
        cells, self._cell = np.unique(season * _HOURS + hour, return_inverse=True)
        self._counts, (seasons, hours) = np.bincount(self._cell), np.divmod(cells, _HOURS)
        # Over a few months, a wave of the year cannot be told from a spell of weather.
        yearly = np.searchsorted([0.3, 0.75], np.unique(seasons).size / _SEASONS)
        daily = np.searchsorted([3.5, 7.5], np.unique(hours).size) * (size > 10 * _HOURS)
        angles = [k * seasons / _SEASONS for k in range(1, yearly + 1)]
        angles += [k * hours / _HOURS for k in range(1, daily + 1)]
        waves = [wave(2 * np.pi * angle) for angle in angles for wave in (np.sin, np.cos)]
        self._waves = np.column_stack([np.ones(cells.size), *waves])
        #: How many figures of the weather itself the yearly waves take up.
        self.slow_terms = 2 * int(yearly)

    def removed_from(self, series: Array) -> Array:
        sums = self._waves.T @ np.bincount(self._cell, series)
        return np.asarray(series - (self._waves @ (self._inverse @ sums))[self._cell])

    def balanced(self, weights: Array) -> Array:
        """A resample's weights, raked so that it holds the seasons and hours as the record does."""
        drawn, waves = np.bincount(self._cell, weights, self._counts.size), self._waves
        factors = np.ones(drawn.size)
        for _ in range(3):
            own = drawn * factors
            lack = waves.T @ (self._counts - own)
            # The ridge keeps a resample that lacks a whole season from being raked without end.
            normal = (waves.T * (own + 0.02 * self._counts)) @ waves
            factors *= np.exp((waves @ np.linalg.lstsq(normal, lack)[0]).clip(-1, 1))
        return np.asarray(weights * (factors * weights.size / (drawn @ factors))[self._cell])

    @cached_property
    def _inverse(self) -> Array:
        return np.linalg.pinv((self._waves.T * self._counts) @ self._waves)


def _correlations(series: Array) -> tuple[Array, Array]:
    """From lag 1 to where they fade, with the weights of Politis and White's flat-top window."""
    size = series.size
    # Weather stays correlated for days, which at one reading a minute is far beyond their √n lags.
    most_lags = max(size // 10, 2)
    padded = 1 << (size + most_lags).bit_length()
    spectrum = np.fft.rfft(series - series.mean(), padded)
    covariance = np.fft.irfft(np.abs(spectrum) ** 2, padded)[: most_lags + 1]
    correlation = covariance / (covariance[0] or 1)
    # Sampling noise in a correlation grows with the earlier ones (Bartlett's formula).
    noise = np.sqrt(np.abs(2 * np.cumsum(correlation**2) - 1) / size)
    significant = np.abs(correlation[1:]) >= np.sqrt(np.log10(size)) * noise[:-1]
    run = max(5, int(np.log10(size)))
    quiet = np.flatnonzero(np.convolve(significant, np.ones(run), "valid") == 0)
    window = min(2 * max(int(quiet[0]), 1), most_lags) if quiet.size else most_lags
    return correlation[1 : window + 1], np.minimum(1, 2 * (1 - np.arange(1, window + 1) / window))


def block_length(series: Array) -> int:
    """Politis and White's (2004) rule for the circular bootstrap, as corrected in 2009."""
    weighted = np.multiply(*_correlations(series))
    ratio = 2 * (np.arange(1, weighted.size + 1) @ weighted) / max(1 + 2 * weighted.sum(), 1e-3)
    length = np.ceil((1.5 * ratio**2 * series.size) ** (1 / 3))
    return int(np.clip(length, 1, max(series.size // 10, 1)))


def readings_per_shape(site: Site) -> float:
    """How many readings tell as much about the distribution's shape as one independent one.

    Families differ first in their skewness. If normal scores correlate by r, that third-order term
    does by r³ (Mehler's formula), so it forgets the past faster than the mean does.
    """
    _, which, counts = np.unique(site.speed, return_inverse=True, return_counts=True)
    scores = special.ndtri((np.cumsum(counts) - counts / 2) / which.size)[which]
    correlations, taper = _correlations(Cycles(site).removed_from(scores))
    return max(1.0, 1 + 2 * float(correlations**3 @ taper))
