"""Folds and bootstrap resamples of a series. Both change only the counts of its distinct speeds."""

from collections.abc import Iterator

import numpy as np

from windlab.arrays import Array
from windlab.sample import Sample
from windlab.sites.site import Site

# A fold takes this many blocks from each year, and so one from each season.
_BLOCKS_A_YEAR = 4


class Blocks:
    """A site's readings in time order, each as its place in the sample."""

    def __init__(self, site: Site, sample: Sample) -> None:
        """`sample` is the site's, whole or thinned."""
        self.site, self.sample = site, sample
        pools = np.searchsorted(np.cumsum(sample.counts), np.cumsum(site.sample.counts))
        self._places = np.full(site.speed.size, sample.speeds.size)
        self._places[site.fitted] = pools[
            np.searchsorted(site.sample.speeds, site.speed[site.fitted])
        ]

    def _counted(self, places: Array) -> Sample:
        counts = np.bincount(places, minlength=self.sample.speeds.size + 1)
        return self.sample.recounted(counts[:-1].astype(float), int(counts[-1]))

    def folds(self, count: int) -> Iterator[tuple[Sample, Sample]]:
        """Training and held-out samples. Contiguous blocks are dealt to the folds in turn."""
        years = max(1, round(self.site.period.days / 365)) if self.site.period else 1
        size = self._places.size
        blocks = min(count * _BLOCKS_A_YEAR * years, size)
        fold_of = np.arange(size) * blocks // size % count
        for fold in range(count):
            held_out = fold_of == fold
            yield self._counted(self._places[~held_out]), self._counted(self._places[held_out])

    def resamples(self, count: int, length: int, rng: np.random.Generator) -> Iterator[Sample]:
        """The circular block bootstrap."""
        size = self._places.size
        wrapped = np.concatenate([self._places, self._places[: length - 1]])
        blocks = np.lib.stride_tricks.sliding_window_view(wrapped, length)
        for _ in range(count):
            starts = rng.integers(size, size=-(-size // length))
            yield self._counted(blocks[starts].ravel()[:size])


def block_length(series: Array) -> int:
    """Politis and White's (2004) rule for the circular bootstrap, as corrected in 2009."""
    size = series.size
    # Weather stays correlated for days, which at one reading a minute is far beyond their √n lags.
    most_lags = max(size // 10, 2)
    padded = 1 << (size + most_lags).bit_length()
    spectrum = np.fft.rfft(series - series.mean(), padded)
    covariance = np.fft.irfft(np.abs(spectrum) ** 2, padded)[: most_lags + 1]
    correlation = covariance / covariance[0]
    # Sampling noise in a correlation grows with the earlier ones (Bartlett's formula).
    noise = np.sqrt((2 * np.cumsum(correlation**2) - 1) / size)
    significant = np.abs(correlation[1:]) >= np.sqrt(np.log10(size)) * noise[:-1]
    run = max(5, int(np.log10(size)))
    quiet = np.flatnonzero(np.convolve(significant, np.ones(run), "valid") == 0)
    window = min(2 * max(int(quiet[0]), 1), most_lags) if quiet.size else most_lags
    lags = np.arange(1, window + 1)
    weighted = np.minimum(1, 2 * (1 - lags / window)) * correlation[1 : window + 1]
    ratio = 2 * (lags @ weighted) / max(1 + 2 * weighted.sum(), 1e-3)
    return int(np.clip(np.ceil((1.5 * ratio**2 * size) ** (1 / 3)), 1, max(size // 10, 1)))
