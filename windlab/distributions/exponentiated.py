"""Families whose CDF is a power of a simpler one."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from windlab.arrays import Array
from windlab.distributions.base import SCALE, Parameter, Quantiles
from windlab.distributions.powers import Powers
from windlab.distributions.standard import LogCdfForm, log_complement, log_power, softplus
from windlab.distributions.weibull import Weibull


class Dagum(LogCdfForm):
    """Dagum (Burr type III): F = (1 + (v/scale)^-a)^-p."""

    name = "dagum"
    parameters = (
        Parameter("a", 1, 20, limits=(0.2, 500)),
        Parameter("p", 0.05, 5, limits=(1e-3, 1e4)),
        SCALE,
    )
    positive = True

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        (a, p), log_z = shapes, np.log(z)
        return np.log(a * p) + log_power(log_z, a * p - 1) - (p + 1) * softplus(a * log_z)

    def _logcdf(self, z: Array, /, *shapes: Array) -> Array:
        a, p = shapes
        return -p * softplus(-a * np.log(z))

    def _inverse_logcdf(self, logcdf: Array, /, *shapes: Array) -> Array:
        a, p = shapes
        root = logcdf / p
        return np.exp((root - np.log(-np.expm1(root))) / a)

    def search_quantiles(self, probability: Array, speeds: Array, fine: bool) -> Quantiles:
        inverse_to_the = Powers(-np.log(probability), 0, 20)

        def quantiles(*params: Array) -> Array:
            a, p, scale = params
            if p.min() < 0.03:  # the power would overflow
                return self.ppf(probability, *params)
            return scale * np.exp(np.log(inverse_to_the(1 / p) - 1) * (-1 / a))

        return quantiles

    @np.errstate(all="ignore")
    def moment(self, order: int, /, *params: Array) -> Array:
        a, p, scale = params
        ratio = special.poch(p, order / a) * special.gamma(1 - order / a)
        return np.where(a > order, scale**order * ratio, np.inf)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return 2 + 1.7 * mean / std, 0.35, mean + 0.7 * std


class ExponentiatedWeibull(LogCdfForm):
    """Exponentiated Weibull: F = (1 - exp(-(v/scale)^shape))^power."""

    name = "exponentiated_weibull"
    parameters = (
        Parameter("power", 0.1, 10, limits=(5e-3, 1e4)),
        Parameter("shape", 0.5, 12, limits=(0.1, 200)),
        SCALE,
    )
    positive = True

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        (power, shape), log_z = shapes, np.log(z)
        hazard = np.exp(shape * log_z)
        # The Weibull's CDF over its hazard, which stays finite at zero.
        ratio = special.exprel(-hazard)
        rise = log_power(log_z, power * shape - 1) + (power - 1) * np.log(ratio)
        return np.where(np.isinf(hazard), -np.inf, np.log(power * shape) + rise - hazard)

    def _logcdf(self, z: Array, /, *shapes: Array) -> Array:
        power, shape = shapes
        return power * log_complement(-(z**shape))

    def _inverse_logcdf(self, logcdf: Array, /, *shapes: Array) -> Array:
        power, shape = shapes
        return np.exp(np.log(-log_complement(logcdf / power)) / shape)

    def search_quantiles(self, probability: Array, speeds: Array, fine: bool) -> Quantiles:
        share_to_the = Powers(np.log(probability), 0, 10)

        def quantiles(*params: Array) -> Array:
            power, shape, scale = params
            shares = share_to_the(1 / power)
            hazard = np.where(shares < 1e-8, shares, -np.log(1 - shares))  # quicker than log1p
            return scale * np.exp(np.log(hazard) * (1 / shape))

        return quantiles

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return 1, *Weibull().guess(mean, std)
