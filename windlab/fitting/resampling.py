"""Folds and bootstrap resamples of a series. Both change only the counts of its distinct speeds."""

from collections.abc import Iterator

import numpy as np

from windlab.arrays import Array
from windlab.fitting.dependence import Cycles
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

    def _counted(self, places: Array, weights: Array | None = None) -> Sample:
        counts = np.bincount(places, weights, minlength=self.sample.speeds.size + 1)
        return self.sample.recounted(counts[:-1].astype(float), float(counts[-1]))

    def folds(self, count: int) -> Iterator[tuple[Sample, Sample]]:
        """Training and held-out samples. Contiguous blocks are dealt to the folds in turn."""
        years = max(1, round(self.site.period.days / 365)) if self.site.period else 1
        size = self._places.size
        blocks = min(count * _BLOCKS_A_YEAR * years, size)
        fold_of = np.arange(size) * blocks // size % count
        for fold in range(count):
            held_out = fold_of == fold
            yield self._counted(self._places[~held_out]), self._counted(self._places[held_out])

    def resamples(
        self, count: int, length: int, cycles: Cycles, rng: np.random.Generator
    ) -> Iterator[Sample]:
        """The circular block bootstrap, balanced over the seasons and the hours of the day."""
        size = self._places.size
        for _ in range(count):
            starts = np.bincount(rng.integers(size, size=-(-size // length)), minlength=size)
            begun = np.cumsum(np.concatenate([starts[-length:], starts]))
            yield self._counted(self._places, cycles.balanced(begun[length:] - begun[:-length]))
