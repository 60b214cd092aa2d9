"""Likelihoods and information criteria."""

import numpy as np

from windlab.arrays import Array
from windlab.distributions.base import Distribution
from windlab.metrics.base import Metric, Prediction, zero_objection
from windlab.sample import Sample


class NegativeLogLikelihood(Metric):
    """Total negative log-likelihood."""

    name = "nll"
    smooth = True
    likelihood = True
    counts_only = True
    uses_density = True
    undefined = "a reading lies outside the model's support"

    def score(self, model: Prediction) -> Array:
        return -model.log_likelihood

    def objection(self, distribution: Distribution, sample: Sample) -> str | None:
        return zero_objection(self, distribution, sample)


class Aic(NegativeLogLikelihood):
    """Akaike's information criterion."""

    name = "aic"
    penalised = True

    def score(self, model: Prediction) -> Array:
        return 2 * model.n_parameters - 2 * model.log_likelihood


class Bic(NegativeLogLikelihood):
    """The Bayesian information criterion."""

    name = "bic"
    penalised = True

    def score(self, model: Prediction) -> Array:
        return model.n_parameters * np.log(model.sample.n) - 2 * model.log_likelihood


class BinnedNll(Metric):
    """Negative log-likelihood of each reading's rounding interval, with calms censored."""

    name = "binned_nll"
    smooth = True
    likelihood = True
    counts_only = True
    includes_calms = True
    undefined = "a reading's interval lies outside the model's support"

    def score(self, model: Prediction) -> Array:
        low, high, counts = model.sample.intervals
        family, params = model.distribution, model.params
        # Differences are taken in the nearer tail, where they do not cancel.
        cut = low.shape[-1] // 3
        below = family.cdf(high[..., :cut], *params) - family.cdf(low[..., :cut], *params)
        above = family.sf(low[..., cut:], *params) - family.sf(high[..., cut:], *params)
        return -np.vecdot(np.log(np.concatenate([below, above], axis=-1)), counts)
