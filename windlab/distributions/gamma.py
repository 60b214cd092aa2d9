"""The gamma family and the families that are a power of a gamma variable."""

import math
from abc import abstractmethod
from collections.abc import Sequence

import numpy as np
from scipy import special

from windlab.arrays import Array
from windlab.distributions.base import SCALE, Parameter, Quantiles
from windlab.distributions.inversion import chebyshev_quantiles
from windlab.distributions.standard import StandardForm, log_power
from windlab.distributions.weibull import Weibull


class PowerOfGamma(StandardForm):
    """`rate * z^power` follows a standard gamma distribution of the first shape."""

    positive = True

    @abstractmethod
    def _power_and_rate(self, *shapes: Array) -> tuple[Array | float, Array | float]: ...

    def _to_gamma(self, z: Array, *shapes: Array) -> Array:
        power, rate = self._power_and_rate(*shapes)
        return rate * z**power

    def _from_gamma(self, x: Array, *shapes: Array) -> Array:
        power, rate = self._power_and_rate(*shapes)
        return (x / rate) ** (1 / power)

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        a, (power, rate) = shapes[0], self._power_and_rate(*shapes)
        constant = np.log(power) + a * np.log(rate) - special.gammaln(a)
        return constant + log_power(np.log(z), a * power - 1) - self._to_gamma(z, *shapes)

    def _cdf(self, z: Array, /, *shapes: Array) -> Array:
        return special.gammainc(shapes[0], self._to_gamma(z, *shapes))

    def _sf(self, z: Array, /, *shapes: Array) -> Array:
        return special.gammaincc(shapes[0], self._to_gamma(z, *shapes))

    def _ppf(self, p: Array, /, *shapes: Array) -> Array:
        return self._from_gamma(special.gammaincinv(shapes[0], p), *shapes)

    def _isf(self, q: Array, /, *shapes: Array) -> Array:
        return self._from_gamma(special.gammainccinv(shapes[0], q), *shapes)

    def moment(self, order: int, /, *params: Array) -> Array:
        power, rate = self._power_and_rate(*params[:-1])
        ratio = order / power
        return params[-1] ** order * special.poch(params[0], ratio) / rate**ratio

    def search_quantiles(self, probability: Array, speeds: Array, fine: bool) -> Quantiles:
        log_gamma_quantiles = chebyshev_quantiles(
            lambda p, shape: np.log(special.gammaincinv(shape, p)),
            probability,
            np.array([self.parameters[0].low, 1, 3]),
            fine,
        )
        return lambda *params: (
            params[-1] * self._from_gamma(np.exp(log_gamma_quantiles(params[0])), *params[:-1])
        )


class Gamma(PowerOfGamma):
    """Gamma: f ∝ v^(shape - 1) exp(-v/scale)."""

    name = "gamma"
    parameters = (Parameter("shape", 0.5, 50, limits=(0.05, 1e4)), SCALE)
    unimodal_likelihood = True

    def _power_and_rate(self, *shapes: Array) -> tuple[float, float]:
        return 1.0, 1.0

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return (mean / std) ** 2, std**2 / mean


class Nakagami(PowerOfGamma):
    """Nakagami: v² is gamma distributed, with mean scale²."""

    name = "nakagami"
    parameters = (Parameter("shape", 0.2, 15, limits=(0.03, 1e4)), SCALE)
    unimodal_likelihood = True

    def _power_and_rate(self, *shapes: Array) -> tuple[float, Array]:
        return 2.0, shapes[0]

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return 0.27 * (mean / std) ** 2, math.hypot(mean, std)


class GeneralizedGamma(PowerOfGamma):
    """Stacy's generalized gamma: (v/scale)^shape2 is gamma distributed with shape1."""

    name = "generalized_gamma"
    parameters = (
        Parameter("shape1", 0.1, 20, limits=(0.02, 300)),
        Parameter("shape2", 0.3, 12, limits=(0.08, 100)),
        Parameter("scale", 0.002, 4, speed=True, limits=(1e-25, 100)),
    )

    def _power_and_rate(self, *shapes: Array) -> tuple[Array, float]:
        return shapes[1], 1.0

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return 1, *Weibull().guess(mean, std)
