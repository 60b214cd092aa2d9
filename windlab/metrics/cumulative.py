"""The readings' cumulative shares against the model's CDF."""

import numpy as np

from windlab.arrays import Array
from windlab.distributions.base import Distribution
from windlab.metrics.base import Metric, Prediction, correlation, zero_objection
from windlab.sample import Sample


def ks_critical_value(n: float) -> float:
    """The 5% critical value of the KS statistic. It assumes independent readings."""
    return float(1.36 / np.sqrt(n))


def _once_per_speed(sample: Sample) -> Array:
    return sample.spans / sample.spans.sum()


class CdfRmse(Metric):
    """Root mean square error of the CDF, once per distinct speed."""

    name = "cdf_rmse"
    smooth = True

    def score(self, model: Prediction) -> Array:
        errors = model.probabilities - model.sample.positions
        return np.sqrt(errors**2 @ _once_per_speed(model.sample))


class CdfR2(Metric):
    """Squared correlation of the CDF with the plotting positions."""

    name = "cdf_r2"
    higher_is_better = True
    smooth = True

    def score(self, model: Prediction) -> Array:
        sample = model.sample
        return correlation(model.probabilities, sample.positions, _once_per_speed(sample)) ** 2


class CdfChi2(Metric):
    """Sum of (p - F)² / F over the distinct speeds."""

    name = "cdf_chi2"
    smooth = True
    undefined = "the model's CDF is zero at a reading"

    def score(self, model: Prediction) -> Array:
        cdf = model.probabilities
        return ((model.sample.positions - cdf) ** 2 / cdf) @ model.sample.spans

    def objection(self, distribution: Distribution, sample: Sample) -> str | None:
        return zero_objection(self, distribution, sample)


class KolmogorovSmirnov(Metric):
    """The two-sided Kolmogorov-Smirnov statistic."""

    name = "ks"
    # A maximum turns on single readings, which pooling would smooth away.
    search_points = 16384

    def score(self, model: Prediction) -> Array:
        cdf, sample = model.probabilities, model.sample
        return np.maximum(sample.ecdf - cdf, cdf - sample.ecdf_below).max(axis=-1)


class CramerVonMises(Metric):
    """The Cramér-von Mises statistic."""

    name = "cramer_von_mises"
    smooth = True

    def score(self, model: Prediction) -> Array:
        sample = model.sample
        # Tied readings fill a step of the ECDF evenly, which adds that step's variance.
        within = (sample.ecdf - sample.ecdf_below) ** 2 / 12
        return ((model.probabilities - sample.midpoints) ** 2 + within) @ sample.counts


class AndersonDarling(Metric):
    """The Anderson-Darling statistic, which weighs the tails more."""

    name = "anderson_darling"
    smooth = True
    undefined = "a reading lies outside the model's support, or on an end of it"

    def score(self, model: Prediction) -> Array:
        sample = model.sample
        below, above = np.log(model.probabilities), np.log(model.sf(sample.speeds))
        return -(1 + 2 * (sample.midpoints * (below - above) + above)) @ sample.counts

    def objection(self, distribution: Distribution, sample: Sample) -> str | None:
        return zero_objection(self, distribution, sample)
