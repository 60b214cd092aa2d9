"""The classical rules for a Weibull's shape and scale."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from windlab.component import setting
from windlab.errors import NotApplicable
from windlab.optimizers.base import Estimator
from windlab.sample import Sample

ShapeAndScale = tuple[float, float]


def with_mean(shape: float, mean: float) -> ShapeAndScale:
    return shape, mean * math.exp(-math.lgamma(1 + 1 / shape))


def wasp(mean: float, mean_cube: float, share_above_mean: float) -> ShapeAndScale:
    """The Weibull with this mean cube, and this share of speeds above `mean`."""

    def scale(shape: float) -> float:
        return math.exp((math.log(mean_cube) - math.lgamma(1 + 3 / shape)) / 3)

    wanted = math.log(-math.log(share_above_mean))
    shape = _solve_shape(lambda shape: shape * math.log(mean / scale(shape)) - wanted)
    return shape, scale(shape)


def _solve_shape(residual: Callable[[float], float]) -> float:
    from scipy.optimize import brentq  # slow to import, and needed only here

    low, high = 0.05, 1000
    if residual(low) * residual(high) > 0:
        raise NotApplicable("No Weibull has the moments of these readings. Use mle or auto.")
    return float(brentq(residual, low, high, xtol=1e-13))


def _variation(sample: Sample) -> float:
    """The sample standard deviation, with n - 1, over the mean."""
    return math.sqrt(sample.variance * sample.n / (sample.n - 1)) / sample.mean


class WeibullEstimator(Estimator):
    distributions = ("weibull",)


class LeastSquares(WeibullEstimator):
    """A straight line through the Weibull plot."""

    name = "least_squares"

    def estimate(self, sample: Sample) -> ShapeAndScale:
        if sample.speeds[0] == 0:
            raise NotApplicable(
                "least_squares cannot take a speed of zero. Use site.calms=exclude."
            )
        log_hazard = np.log(-np.log1p(-sample.quantile_positions))
        shape, intercept = np.polyfit(
            np.log(sample.speeds), log_hazard, 1, w=np.sqrt(sample.counts)
        )
        return shape, math.exp(-intercept / shape)


class Moments(WeibullEstimator):
    """The method of moments: shape = (0.9874 mean/std)^1.0983."""

    name = "moments"

    def estimate(self, sample: Sample) -> ShapeAndScale:
        return with_mean((0.9874 / _variation(sample)) ** 1.0983, sample.mean)


@dataclass(frozen=True)
class Justus(WeibullEstimator):
    """Justus's empirical rule: shape = (std/mean)^-exponent."""

    name = "justus"

    exponent: float = setting(1.086, 0.5, 2)

    def estimate(self, sample: Sample) -> ShapeAndScale:
        return with_mean(_variation(sample) ** -self.exponent, sample.mean)


class EnergyPattern(WeibullEstimator):
    """The energy pattern factor E = mean(v³)/mean³: shape = 1 + 3.69/E²."""

    name = "energy_pattern"

    def estimate(self, sample: Sample) -> ShapeAndScale:
        return with_mean(1 + 3.69 / (sample.mean_cube / sample.mean**3) ** 2, sample.mean)


class Openwind(WeibullEstimator):
    """Keeps the mean and the mean cube."""

    name = "openwind"

    def estimate(self, sample: Sample) -> ShapeAndScale:
        wanted = math.log(sample.mean_cube / sample.mean**3)
        shape = _solve_shape(lambda k: math.lgamma(1 + 3 / k) - 3 * math.lgamma(1 + 1 / k) - wanted)
        return with_mean(shape, sample.mean)


class Wasp(WeibullEstimator):
    """Keeps the mean cube and the share of readings above the mean."""

    name = "wasp"

    def estimate(self, sample: Sample) -> ShapeAndScale:
        above = float(sample.weights[sample.speeds > sample.mean].sum())
        return wasp(sample.mean, sample.mean_cube, above)
