"""Families derived from the normal distribution."""

import math
from abc import abstractmethod
from collections.abc import Sequence

import numpy as np
from scipy import special

from windlab.arrays import Array
from windlab.distributions.base import EDGE, LOC, SCALE, Distribution, Parameter, Quantiles
from windlab.distributions.inversion import chebyshev_quantiles, solve_quantiles
from windlab.distributions.standard import StandardForm

_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
_ROOT_TWO = math.sqrt(2)


class HalfNormal(StandardForm):
    """The upper half of a normal distribution centred on loc."""

    name = "half_normal"
    parameters = (EDGE, SCALE)
    unimodal_likelihood = True

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        return math.log(2) - _LOG_ROOT_TWO_PI - z * z / 2

    def _cdf(self, z: Array, /, *shapes: Array) -> Array:
        return special.erf(z / _ROOT_TWO)

    def _sf(self, z: Array, /, *shapes: Array) -> Array:
        return special.erfc(z / _ROOT_TWO)

    def _ppf(self, p: Array, /, *shapes: Array) -> Array:
        return np.where(p < 0, np.nan, _ROOT_TWO * special.erfinv(p))

    def _isf(self, q: Array, /, *shapes: Array) -> Array:
        return _ROOT_TWO * special.erfcinv(q)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return mean - 1.32 * std, 1.66 * std


class TransformedNormal(StandardForm):
    """A rising function of z is normal, with the shape as its standard deviation."""

    positive = True
    unimodal_likelihood = True

    @abstractmethod
    def _forward(self, z: Array) -> Array: ...

    @abstractmethod
    def _backward(self, normal: Array) -> Array: ...

    @abstractmethod
    def _log_slope(self, z: Array) -> Array: ...

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        normal = -((self._forward(z) / shapes[0]) ** 2) / 2 - np.log(shapes[0]) - _LOG_ROOT_TWO_PI
        return np.where(z == 0, -np.inf, normal + self._log_slope(z))

    def _cdf(self, z: Array, /, *shapes: Array) -> Array:
        return special.ndtr(self._forward(z) / shapes[0])

    def _sf(self, z: Array, /, *shapes: Array) -> Array:
        return special.ndtr(-self._forward(z) / shapes[0])

    def _ppf(self, p: Array, /, *shapes: Array) -> Array:
        return self._backward(shapes[0] * special.ndtri(p))

    def _isf(self, q: Array, /, *shapes: Array) -> Array:
        return self._backward(-shapes[0] * special.ndtri(q))

    def guess(self, mean: float, std: float) -> Sequence[float]:
        spread = 1 + (std / mean) ** 2
        return math.sqrt(math.log(spread)), mean / math.sqrt(spread)


class Lognormal(TransformedNormal):
    """Lognormal: ln(v/scale) is normal, with standard deviation shape."""

    name = "lognormal"
    parameters = (Parameter("shape", 0.05, 2.5, limits=(0.003, 10)), SCALE)

    def _forward(self, z: Array) -> Array:
        return np.log(z)

    def _backward(self, normal: Array) -> Array:
        return np.exp(normal)

    def _log_slope(self, z: Array) -> Array:
        return -np.log(z)

    def moment(self, order: int, /, *params: Array) -> Array:
        shape, scale = params
        return scale**order * np.exp((order * shape) ** 2 / 2)


class BirnbaumSaunders(TransformedNormal):
    """Birnbaum-Saunders: √(v/scale) - √(scale/v) is normal, with standard deviation shape."""

    name = "birnbaum_saunders"
    parameters = (Parameter("shape", 0.05, 3, limits=(0.003, 100)), SCALE)

    def _forward(self, z: Array) -> Array:
        return np.sqrt(z) - 1 / np.sqrt(z)

    def _backward(self, normal: Array) -> Array:
        return np.exp(2 * np.arcsinh(normal / 2))

    def _log_slope(self, z: Array) -> Array:
        return np.log((z + 1) / (2 * z * np.sqrt(z)))


class TruncatedNormal(Distribution):
    """A normal distribution of mean loc and standard deviation scale, cut off below zero."""

    name = "truncated_normal"
    parameters = (LOC, SCALE)
    unimodal_likelihood = True
    deepest_tail = 1e-40

    def logpdf(self, speed: Array, /, *params: Array) -> Array:
        loc, scale = params
        constant = np.log(scale) + _LOG_ROOT_TWO_PI + special.log_ndtr(loc / scale)
        return np.where(speed < 0, -np.inf, -(((speed - loc) / scale) ** 2) / 2 - constant)

    def _log_sf(self, speed: Array, loc: Array, scale: Array) -> Array:
        above = special.log_ndtr((loc - np.maximum(speed, 0)) / scale)
        return above - special.log_ndtr(loc / scale)

    def _from_log_sf(self, log_sf: Array, loc: Array, scale: Array) -> Array:
        speed = loc - scale * special.ndtri_exp(log_sf + special.log_ndtr(loc / scale))
        return np.where(log_sf > 0, np.nan, np.where(log_sf == 0, 0, np.maximum(speed, 0)))

    def cdf(self, speed: Array, /, *params: Array) -> Array:
        return -np.expm1(self._log_sf(speed, *params))

    def sf(self, speed: Array, /, *params: Array) -> Array:
        return np.exp(self._log_sf(speed, *params))

    @np.errstate(all="ignore")
    def ppf(self, probability: Array, /, *params: Array) -> Array:
        return self._from_log_sf(np.log1p(-probability), *params)

    @np.errstate(all="ignore")
    def isf(self, probability: Array, /, *params: Array) -> Array:
        return self._from_log_sf(np.log(probability), *params)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return mean, std


class InverseGaussian(Distribution):
    """Inverse Gaussian, with variance mean³/shape."""

    name = "inverse_gaussian"
    parameters = (
        Parameter("mean", 0.02, 4, speed=True, limits=(1e-3, 100)),
        Parameter("shape", 0.1, 50, speed=True, limits=(1e-5, 1e5)),
    )
    positive = True
    unimodal_likelihood = True

    @np.errstate(all="ignore")
    def logpdf(self, speed: Array, /, *params: Array) -> Array:
        mean, shape = params
        constant = np.log(shape) / 2 - _LOG_ROOT_TWO_PI
        density = constant - 1.5 * np.log(speed) - shape * (speed / mean - 1) ** 2 / (2 * speed)
        return np.where((speed <= 0) | np.isinf(speed), -np.inf, density)

    @np.errstate(all="ignore")
    def _terms(self, speed: Array, mean: Array, shape: Array) -> tuple[Array, Array]:
        """The CDF is `Φ(first) + second`; the second is written so that it cannot overflow."""
        root = np.sqrt(np.maximum(speed, 0) / shape)
        rising, falling = root * shape / mean, 1 / root
        first = rising - falling
        return first, np.exp(-(first**2) / 2) * special.erfcx((rising + falling) / _ROOT_TWO) / 2

    def cdf(self, speed: Array, /, *params: Array) -> Array:
        first, second = self._terms(speed, *params)
        return special.ndtr(first) + second

    def sf(self, speed: Array, /, *params: Array) -> Array:
        first, second = self._terms(speed, *params)
        return np.maximum(special.ndtr(-first) - second, 0)

    @np.errstate(all="ignore")
    def ppf(self, probability: Array, /, *params: Array) -> Array:
        mean, shape = params
        # The CDF lies between Φ(first) and twice that, and `first` has a closed inverse.
        low, high = (
            mean * np.exp(2 * np.arcsinh(special.ndtri(p) * np.sqrt(mean / shape) / 2))
            for p in (probability / 2, probability)
        )
        return solve_quantiles(self, probability, params, low, high)

    def moment(self, order: int, /, *params: Array) -> Array:
        mean, shape = params
        series = sum(
            math.comb(order - 1 + i, 2 * i) * math.perm(2 * i, i) * (mean / (2 * shape)) ** i
            for i in range(order)
        )
        return mean**order * series

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return mean, mean**3 / std**2

    def search_quantiles(self, probability: Array, speeds: Array, fine: bool) -> Quantiles:
        log_quantiles = chebyshev_quantiles(
            lambda p, ratio: np.log(self.ppf(p, np.ones(1), ratio)),
            probability,
            np.array([0.1, 1.0, 10.0]),
            fine,
        )
        return lambda mean, shape: mean * np.exp(log_quantiles(shape / mean))
