"""What a metric is, and what it may ask of a model."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from windlab.arrays import Array
from windlab.component import Component
from windlab.distributions.base import Distribution, Quantiles
from windlab.sample import Sample


class Prediction:
    """What a population of candidate models says about a sample, one row for each candidate.

    A curve that `includes_calms` describes the calms too. It is then compared with the other
    readings on the condition that the wind is above the calm limit.
    """

    def __init__(
        self,
        distribution: Distribution,
        params: Sequence[Array],
        sample: Sample,
        n_parameters: int,
        includes_calms: bool = False,
        quick_quantiles: Quantiles | None = None,
    ) -> None:
        self.distribution, self.params, self.sample = distribution, params, sample
        self.n_parameters = n_parameters
        self._conditional = includes_calms and sample.calms_aside > 0
        self._quick_quantiles = quick_quantiles

    @cached_property
    def _below_calm_limit(self) -> Array:
        return self.distribution.cdf(np.array([self.sample.calm_limit]), *self.params)

    @property
    def share(self) -> float:
        """The part of the time that the curve describes."""
        return 1.0 if self._conditional else self.sample.share

    def ppf(self, probability: Array) -> Array:
        if self._conditional:
            probability = self._below_calm_limit + probability * (1 - self._below_calm_limit)
        return self.distribution.ppf(probability, *self.params)

    def cdf(self, speed: Array) -> Array:
        cdf = self.distribution.cdf(speed, *self.params)
        if self._conditional:
            return np.maximum(cdf - self._below_calm_limit, 0) / (1 - self._below_calm_limit)
        return cdf

    def sf(self, speed: Array) -> Array:
        sf = self.distribution.sf(speed, *self.params)
        return np.minimum(sf / (1 - self._below_calm_limit), 1) if self._conditional else sf

    def logpdf(self, speed: Array) -> Array:
        logpdf = self.distribution.logpdf(speed, *self.params)
        return logpdf - np.log1p(-self._below_calm_limit) if self._conditional else logpdf

    def pdf(self, speed: Array) -> Array:
        pdf = np.exp(self.logpdf(speed))
        return np.where(speed < self.sample.calm_limit, 0, pdf) if self._conditional else pdf

    @cached_property
    def quantiles(self) -> Array:
        """The model's speed at each reading's plotting position."""
        if self._quick_quantiles:
            return self._quick_quantiles(*self.params)
        return self.ppf(self.sample.quantile_positions)

    @cached_property
    def probabilities(self) -> Array:
        """The model's CDF at each reading."""
        return self.cdf(self.sample.speeds)

    @cached_property
    def log_likelihood(self) -> Array:
        return np.vecdot(self.logpdf(self.sample.speeds), self.sample.counts)

    @cached_property
    def bin_densities(self) -> Array:
        return self.pdf(self.sample.histogram[0])

    def moment(self, order: int) -> Array:
        """`E[max(V, 0)^order]` over all of the time, calms included."""
        return self.share * self.distribution.moment(order, *self.params)[..., 0]

    @cached_property
    def mean_power(self) -> Array:
        """The turbine's mean output over all of the time, kW."""
        if self.sample.power_curve is None:
            return np.full(len(self.params[0]), np.nan)
        speeds, weights = self.sample.power_curve.quadrature
        return self.share * (self.distribution.sf(speeds, *self.params) @ weights)


class Metric(Component, ABC):
    """A goodness-of-fit score. Any metric can be the objective or the ranking key."""

    higher_is_better = False
    unit = ""
    #: Whether the score has continuous derivatives in the parameters.
    smooth = False
    #: Whether the score is a sum over the readings of minus a log probability.
    likelihood = False
    #: Whether the score reads only the readings and their counts, through `log_likelihood` or
    #: the sample's `intervals`. The bootstrap then refits all resamples at once, which is quicker.
    counts_only = False
    #: Whether the score has a penalty for parameters, which held-out readings do not need.
    penalised = False
    #: Whether the score uses the density, which jumps where a family's support starts.
    uses_density = False
    #: Whether the score uses `Prediction.quantiles`.
    uses_quantiles = False
    #: Whether a curve fitted by this metric describes the calms too.
    includes_calms = False
    needs_turbine = False
    #: How many distinct speeds a search needs in order to see this score well.
    search_points = 1024
    #: Why the score may fail to exist.
    undefined = "it is not finite for this model"
    #: A warning for fits that use this metric as their objective.
    caveat: str | None = None

    @abstractmethod
    def score(self, model: Prediction) -> Array:
        """One value for each candidate; NaN or infinite where there is none."""

    def objection(self, distribution: Distribution, sample: Sample) -> str | None:
        """Why no member of this family can be scored on this sample, if so."""
        return None

    def loss(self, score: Array) -> Array:
        """The score, turned so that lower is better."""
        return -score if self.higher_is_better else score

    def tolerance(self, best: float, n: float) -> float:
        """How near to the best score a fit to `n` readings must come to have reached it."""
        if self.likelihood:
            return 1e-4 * n
        return 0.01 * abs(1 - best if self.higher_is_better else best) + 1e-9


def zero_objection(metric: Metric, distribution: Distribution, sample: Sample) -> str | None:
    if distribution.positive and sample.speeds[0] == 0:
        return (
            f"{metric.name} cannot take a speed of zero under {distribution.name}. "
            "Use site.calms=exclude, or a quantile metric, or binned_nll."
        )
    return None


def correlation(rows: Array, values: Array, weights: Array) -> Array:
    """Pearson's correlation of each row with `values`; the weights sum to 1."""
    rows = rows - (rows @ weights)[..., None]
    values = values - values @ weights
    return rows @ (values * weights) / np.sqrt((rows**2 @ weights) * (values**2 @ weights))
