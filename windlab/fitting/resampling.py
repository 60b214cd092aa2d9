"""Folds and bootstrap resamples of a site's readings."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import special

from windlab.arrays import Array
from windlab.errors import NotApplicable
from windlab.fitting.dependence import Cycles, block_length
from windlab.resource.relation import Relation
from windlab.sample import Sample
from windlab.sites.overlap import LongTerm
from windlab.sites.site import Site

# A fold takes this many blocks from each year, and so one from each season.
_BLOCKS_A_YEAR = 4
# Pooling to this many speeds moves a refit by far less than resampling does.
_POINTS = 256
_SHAPE_CLASSES = 25


class Blocks:
    """A site's readings in time order, each as its place in the sample."""

    def __init__(self, site: Site, sample: Sample) -> None:
        """`sample` is the site's, whole or thinned."""
        self.site, self.sample = site, sample
        self._places = np.full(site.speed.size, sample.speeds.size)
        self._places[site.fitted] = np.searchsorted(sample.tops, site.speed[site.fitted])

    def counted(self, times_drawn: Array) -> Sample:
        weights = times_drawn * self.site.counts
        counts = np.bincount(self._places, weights, minlength=self.sample.speeds.size + 1)
        return self.sample.recounted(counts[:-1], float(counts[-1]))

    def folds(self, count: int) -> Iterator[tuple[Sample, Sample]]:
        """Training and held-out samples. Contiguous blocks are dealt to the folds in turn."""
        years = max(1, round(self.site.period.days / 365)) if self.site.period else 1
        size = self._places.size
        blocks = min(count * _BLOCKS_A_YEAR * years, size)
        fold_of = np.arange(size) * blocks // size % count
        for fold in range(count):
            held_out = fold_of == fold
            yield self.counted(~held_out), self.counted(held_out)


class Resamples(ABC):
    """One site's resamples. Every model gets the same ones, so that their scores can be paired."""

    #: How many blocks the record holds, and how many of them go to estimating other things.
    blocks: float
    spent = 1
    block_length = 1

    def __init__(self, site: Site, sample: Sample, count: int, seed: int) -> None:
        self._site, self._sample, self._count, self._seed = site, sample, count, seed

    @abstractmethod
    def _draw(self, sample: Sample, rng: np.random.Generator) -> Iterator[Sample]: ...

    def tail(self, confidence: float) -> float:
        """The share of draws to leave beyond each end of an interval.

        Few blocks understate the spread and leave it uncertain, which Hesterberg's (2015) expanded
        percentile makes up for.
        """
        free = max(self.blocks - self.spent, 1)
        reach = special.stdtrit(free, (1 + confidence) / 2) * np.sqrt(self.blocks / free)
        return float(special.ndtr(-reach))

    def _drawn(self, sample: Sample) -> Iterator[Sample]:
        for drawn in self._draw(sample, np.random.default_rng([self._seed, 1])):
            if drawn.speeds.size < 2:
                raise NotApplicable("There are too few readings to resample. Set uncertainty=none.")
            yield drawn

    @cached_property
    def pooled(self) -> list[Sample]:
        """Pooled before they are drawn, which is quicker, and enough for a likelihood."""
        return list(self._drawn(self._sample.thinned(_POINTS)))

    @cached_property
    def faithful(self) -> list[Sample]:
        """The same draws, with exact histograms, moments and plotting positions."""
        return [drawn.thinned(_POINTS) for drawn in self._drawn(self._sample)]


def resamples_of(site: Site, sample: Sample, count: int, seed: int) -> Resamples:
    if site.long_term:
        return _OfOverlap(site, sample, count, seed, site.long_term)
    return (_OfMaxima if site.maxima else _OfSeries)(site, sample, count, seed)


class _OfSeries(Resamples):
    """The circular block bootstrap, balanced over the seasons and the hours of the day."""

    def __init__(self, site: Site, sample: Sample, count: int, seed: int) -> None:
        super().__init__(site, sample, count, seed)
        self._cycles = Cycles(site)
        self.block_length = _safe_length(self._cycles.removed_from(site.speed))
        self.blocks, self.spent = site.speed.size / self.block_length, 1 + self._cycles.slow_terms

    def _draw(self, sample: Sample, rng: np.random.Generator) -> Iterator[Sample]:
        blocks, size = Blocks(self._site, sample), self._site.speed.size
        for _ in range(self._count):
            yield blocks.counted(self._cycles.balanced(_times_drawn(size, self.block_length, rng)))


class _OfMaxima(Resamples):
    """Maxima are independent of each other."""

    def __init__(self, site: Site, sample: Sample, count: int, seed: int) -> None:
        super().__init__(site, sample, count, seed)
        self.blocks = site.speed.size

    def _draw(self, sample: Sample, rng: np.random.Generator) -> Iterator[Sample]:
        blocks, size, done = Blocks(self._site, sample), self._site.speed.size, 0
        while done < self._count:
            drawn = blocks.counted(_times_drawn(size, 1, rng))
            if drawn.speeds.size > 2:  # coarse maxima may all tie by chance
                done += 1
                yield drawn


class _OfOverlap(Resamples):
    """Only the overlap was measured. Each of its resamples gives another relation."""

    def __init__(self, site: Site, sample: Sample, count: int, seed: int, made: LongTerm) -> None:
        super().__init__(site, sample, count, seed)
        self._made, self.block_length = made, overlap_block_length(made)
        self.blocks, self.spent = made.overlap.rows.size / self.block_length, 2

    def _draw(self, sample: Sample, rng: np.random.Generator) -> Iterator[Sample]:
        """The shape moves as the overlap's histogram does, and the level as the relation does."""
        measured = self._made.overlap.site * self._site.speed_up
        edges = np.quantile(measured, np.linspace(0, 1, _SHAPE_CLASSES + 1)[1:-1])
        classes, own = np.searchsorted(edges, measured), np.searchsorted(edges, sample.speeds)
        held = np.bincount(classes, minlength=_SHAPE_CLASSES)
        for drawn, mean, cube in relation_draws(self._made, self._count, rng):
            shares = (np.bincount(classes, drawn, _SHAPE_CLASSES) + 1) / (held + 1)
            counts = sample.counts * shares[own] / (sample.weights @ shares[own])
            yield _bent(replace(sample, counts=counts), mean * sample.mean, cube * sample.mean_cube)


def _bent(sample: Sample, mean: float, cube: float) -> Sample:
    """With its speeds raised to a power and scaled, so that they have this mean and mean cube."""
    speeds, weights = sample.speeds, sample.weights
    for _ in range(2):
        logs, firsts, thirds = (
            np.log(np.maximum(speeds, 1e-9)),
            weights * speeds,
            weights * speeds**3,
        )
        slope = 3 * (logs @ thirds / thirds.sum() - logs @ firsts / firsts.sum())
        lack = np.log(cube / thirds.sum() * (firsts.sum() / mean) ** 3)
        speeds = speeds ** np.clip(1 + lack / slope, 0.5, 2)
    return replace(sample, speeds=speeds * mean / (speeds @ weights))


def overlap_block_length(made: LongTerm) -> int:
    return _safe_length(made.overlap.site - made.relation.line(made.overlap.reference))


def relation_draws(
    made: LongTerm, count: int, rng: np.random.Generator
) -> Iterator[tuple[Array, float, float]]:
    """How often each pair is drawn, and the factors on the long-term mean and mean cube."""
    overlap, length = made.overlap, overlap_block_length(made)
    reference = np.quantile(made.reference.speeds, (np.arange(1000) + 0.5) / 1000)
    own = made.relation.moments(reference)
    for _ in range(count):
        drawn = _times_drawn(overlap.rows.size, length, rng)
        relation = Relation.of(made.relation.method, overlap.reference, overlap.site, drawn)
        mean, cube = np.fmax(np.divide(relation.moments(reference), own), 0.01)
        yield drawn, mean, cube


def _safe_length(weather: Array) -> int:
    """The usual rule balances bias and noise. For an interval, too small a variance is worse."""
    return min(2 * block_length(weather), max(weather.size // 10, 1))


def _times_drawn(size: int, length: int, rng: np.random.Generator) -> Array:
    starts = np.bincount(rng.integers(size, size=-(-size // length)), minlength=size)
    begun = np.cumsum(np.concatenate([starts[-length:], starts]))
    return np.asarray(begun[length:] - begun[:-length])
