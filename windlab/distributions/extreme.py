"""Families from extreme value theory."""

import math
from collections.abc import Sequence

import numpy as np

from windlab.arrays import Array
from windlab.distributions.base import EDGE, LOC, SCALE, Parameter
from windlab.distributions.standard import (
    HazardForm,
    LogCdfForm,
    StandardForm,
    shaped_exp,
    shaped_log,
)

# Below -1 the likelihood has no maximum.
_TAIL_SHAPE = Parameter("shape", -0.9, 0.9, limits=(-0.999, 2))
_GUMBEL_SCALE_PER_STD = math.sqrt(6) / math.pi


class Gumbel(StandardForm):
    """Gumbel for maxima: F = exp(-exp(-(v - loc)/scale))."""

    name = "gumbel"
    parameters: tuple[Parameter, ...] = (LOC, SCALE)
    law_of_maxima = "year"
    starts_at_zero = False
    unimodal_likelihood = True

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        return -z - np.exp(-z)

    def _cdf(self, z: Array, /, *shapes: Array) -> Array:
        return np.exp(-np.exp(-z))

    def _sf(self, z: Array, /, *shapes: Array) -> Array:
        return -np.expm1(-np.exp(-z))

    def _ppf(self, p: Array, /, *shapes: Array) -> Array:
        return -np.log(-np.log(p))

    def _isf(self, q: Array, /, *shapes: Array) -> Array:
        return -np.log(-np.log1p(-q))

    def guess(self, mean: float, std: float) -> Sequence[float]:
        scale = std * _GUMBEL_SCALE_PER_STD
        return mean - np.euler_gamma * scale, scale


class GeneralizedExtremeValue(Gumbel):
    """Generalized extreme value; a positive shape is a heavy upper tail."""

    name = "gev"
    parameters = (_TAIL_SHAPE, LOC, SCALE)
    unimodal_likelihood = False

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        y = shaped_log(z, *shapes)
        return np.where(np.isinf(y), -np.inf, super()._logpdf(y) - shapes[0] * y)

    def _cdf(self, z: Array, /, *shapes: Array) -> Array:
        return super()._cdf(shaped_log(z, *shapes))

    def _sf(self, z: Array, /, *shapes: Array) -> Array:
        return super()._sf(shaped_log(z, *shapes))

    def _ppf(self, p: Array, /, *shapes: Array) -> Array:
        return shaped_exp(super()._ppf(p), *shapes)

    def _isf(self, q: Array, /, *shapes: Array) -> Array:
        return shaped_exp(super()._isf(q), *shapes)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return 0, *super().guess(mean, std)


class GumbelMin(HazardForm):
    """Gumbel for minima, the papers' "extreme value": F = 1 - exp(-exp((v - loc)/scale))."""

    name = "gumbel_min"
    parameters = (LOC, SCALE)
    starts_at_zero = False
    unimodal_likelihood = True

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        return z - np.exp(z)

    def _hazard(self, z: Array, /, *shapes: Array) -> Array:
        return np.exp(z)

    def _inverse_hazard(self, hazard: Array, /, *shapes: Array) -> Array:
        return np.log(hazard)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return mean + 0.5 * std, 1.1 * std


class Exponential(HazardForm):
    """Exponential, for the peaks of storms: F = 1 - exp(-(v - loc)/scale)."""

    name = "exponential"
    parameters = (EDGE, SCALE)
    law_of_maxima = "storm"

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        return -z

    def _hazard(self, z: Array, /, *shapes: Array) -> Array:
        return z

    def _inverse_hazard(self, hazard: Array, /, *shapes: Array) -> Array:
        return hazard

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return mean - std, std


class GeneralizedPareto(HazardForm):
    """Generalized Pareto: F = 1 - (1 + shape (v - loc)/scale)^(-1/shape)."""

    name = "generalized_pareto"
    parameters = (_TAIL_SHAPE, EDGE, SCALE)
    law_of_maxima = "storm"

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        hazard = shaped_log(z, *shapes)
        return np.where(np.isinf(hazard), -np.inf, -(1 + shapes[0]) * hazard)

    def _hazard(self, z: Array, /, *shapes: Array) -> Array:
        return shaped_log(z, *shapes)

    def _inverse_hazard(self, hazard: Array, /, *shapes: Array) -> Array:
        return shaped_exp(hazard, *shapes)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return -0.1, mean - 1.2 * std, 1.5 * std


class Kappa(LogCdfForm):
    """Hosking's Kappa: F = (1 - h (1 - k (v - loc)/scale)^(1/k))^(1/h)."""

    name = "kappa"
    parameters = (
        Parameter("k", -0.5, 1.5, limits=(-0.999, 10), spikeless=(-1, 1)),
        Parameter("h", -1, 1.5, limits=(-5, 10), spikeless=(-2, 1)),
        LOC,
        SCALE,
    )
    starts_at_zero = False

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        k, h = shapes
        y = shaped_log(z, -k)
        logcdf = shaped_log(-np.exp(-y), h)
        return np.where(np.isinf(y) | np.isinf(logcdf), -np.inf, (k - 1) * y + (1 - h) * logcdf)

    def _logcdf(self, z: Array, /, *shapes: Array) -> Array:
        k, h = shapes
        return shaped_log(-np.exp(-shaped_log(z, -k)), h)

    def _inverse_logcdf(self, logcdf: Array, /, *shapes: Array) -> Array:
        k, h = shapes
        return shaped_exp(-np.log(-shaped_exp(logcdf, h)), -k)

    def allowed(self, step: float, /, *params: Array) -> Array:
        """Otherwise the density is infinite at the lower end, or there is no mean."""
        k, h = params[:2]
        return (h >= 0) | (np.abs(h * k) < 1)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return 0.05, 0, *Gumbel().guess(mean, std)
