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


class Spacing(Metric):
    """Minus the log of the product of spacings. Tied readings share theirs."""

    name = "spacing"
    smooth = True
    likelihood = True
    undefined = "a reading lies outside the model's support, or on an end of it"
    caveat = (
        "spacing gives each speed the probability just below it, so on rounded readings its curve "
        "lies about half a step too low. binned_nll does not."
    )

    def score(self, model: Prediction) -> Array:
        tops, counts = model.sample.tops, model.sample.counts
        cut = tops.size // 3
        below = np.diff(model.cdf(tops[: cut + 1]), prepend=0)
        above = -np.diff(model.sf(tops[cut:]), append=0)
        shares = np.append(counts, 1)
        return -np.log(np.concatenate([below, above], axis=-1) / shares) @ shares

    def objection(self, distribution: Distribution, sample: Sample) -> str | None:
        return zero_objection(self, distribution, sample)
