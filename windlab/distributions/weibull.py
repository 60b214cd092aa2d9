"""The Weibull family and its relatives, all with a closed-form hazard."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from windlab.arrays import Array
from windlab.distributions.base import EDGE, SCALE, Distribution, Parameter, Quantiles
from windlab.distributions.powers import Powers
from windlab.distributions.standard import HazardForm, log_power, softplus


class Weibull(HazardForm):
    """Weibull, the trade's standard: F = 1 - exp(-(v/scale)^shape)."""

    name = "weibull"
    parameters: tuple[Parameter, ...] = (Parameter("shape", 0.5, 12, limits=(0.1, 200)), SCALE)
    positive = True
    unimodal_likelihood = True

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        (shape,), log_z = shapes, np.log(z)
        return np.log(shape) + log_power(log_z, shape - 1) - np.exp(shape * log_z)

    def _hazard(self, z: Array, /, *shapes: Array) -> Array:
        return np.exp(shapes[0] * np.log(z))

    def _inverse_hazard(self, hazard: Array, /, *shapes: Array) -> Array:
        return np.exp(np.log(hazard) / shapes[0])

    def moment(self, order: int, /, *params: Array) -> Array:
        shape, scale = params
        return scale**order * special.gamma(1 + order / shape)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        shape = (std / mean) ** -1.086
        return shape, mean * math.exp(-math.lgamma(1 + 1 / shape))

    def search_quantiles(self, probability: Array, speeds: Array, fine: bool) -> Quantiles:
        hazard_to_the = Powers(np.log(-np.log1p(-probability)), 0, 2)
        if self.positive:
            return lambda shape, scale: hazard_to_the(1 / shape, scale)
        return lambda shape, loc, scale: hazard_to_the(1 / shape, scale) + loc


class Weibull3(Weibull):
    """Weibull shifted by loc."""

    name = "weibull3"
    # Below shape 1 the likelihood grows without limit as loc nears the lowest reading.
    parameters = (Parameter("shape", 1, 12, limits=(1, 200)), EDGE, SCALE)
    positive = False
    unimodal_likelihood = False

    def moment(self, order: int, /, *params: Array) -> Array:
        return Distribution.moment(self, order, *params)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        shape, scale = super().guess(mean, std)
        return shape, 0, scale


class Rayleigh(HazardForm):
    """Rayleigh: F = 1 - exp(-v² / (2 scale²))."""

    name = "rayleigh"
    parameters = (SCALE,)
    positive = True
    unimodal_likelihood = True

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        return np.log(z) - z * z / 2

    def _hazard(self, z: Array, /, *shapes: Array) -> Array:
        return z * z / 2

    def _inverse_hazard(self, hazard: Array, /, *shapes: Array) -> Array:
        return np.sqrt(2 * hazard)

    def moment(self, order: int, /, *params: Array) -> Array:
        return (params[0] * math.sqrt(2)) ** order * math.gamma(1 + order / 2)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return (math.hypot(mean, std) / math.sqrt(2),)


class Burr12(HazardForm):
    """Burr type XII: F = 1 - (1 + (v/scale)^shape1)^-shape2."""

    name = "burr12"
    # It tends to a Weibull as shape2 and scale grow together, hence the wide limits.
    parameters = (
        Parameter("shape1", 0.5, 12, limits=(0.2, 200)),
        Parameter("shape2", 0.1, 50, limits=(0.01, 1e8)),
        Parameter("scale", 0.1, 20, speed=True, limits=(1e-3, 1e12)),
    )
    positive = True

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        (c, d), log_z = shapes, np.log(z)
        return np.log(c * d) + log_power(log_z, c - 1) - (d + 1) * softplus(c * log_z)

    def _hazard(self, z: Array, /, *shapes: Array) -> Array:
        c, d = shapes
        return d * softplus(c * np.log(z))

    def _inverse_hazard(self, hazard: Array, /, *shapes: Array) -> Array:
        c, d = shapes
        return np.exp((hazard / d + np.log(-np.expm1(-hazard / d))) / c)

    @np.errstate(all="ignore")
    def moment(self, order: int, /, *params: Array) -> Array:
        c, d, scale = params
        ratio = special.gamma(1 + order / c) / special.poch(d - order / c, order / c)
        return np.where(c * d > order, scale**order * ratio, np.inf)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        shape, scale = Weibull().guess(mean, std)
        return 1.1 * shape, 6, scale * 5.4 ** (1 / (1.1 * shape))


class LogLogistic(HazardForm):
    """Log-logistic (Fisk): F = 1 / (1 + (v/scale)^-shape)."""

    name = "log_logistic"
    parameters = (Parameter("shape", 1, 12, limits=(0.2, 200)), SCALE)
    positive = True
    unimodal_likelihood = True

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        (shape,), log_z = shapes, np.log(z)
        return np.log(shape) + log_power(log_z, shape - 1) - 2 * softplus(shape * log_z)

    def _hazard(self, z: Array, /, *shapes: Array) -> Array:
        return softplus(shapes[0] * np.log(z))

    def _inverse_hazard(self, hazard: Array, /, *shapes: Array) -> Array:
        return np.exp(np.log(np.expm1(hazard)) / shapes[0])

    @np.errstate(all="ignore")
    def moment(self, order: int, /, *params: Array) -> Array:
        shape, scale = params
        return np.where(shape > order, scale**order / np.sinc(order / shape), np.inf)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return 1.6 * mean / std, 0.9 * mean
