"""Families that are a standard form, shifted and scaled."""

from abc import abstractmethod

import numpy as np

from windlab.arrays import Array
from windlab.distributions.base import Distribution


class StandardForm(Distribution):
    """Parameters are the shapes, then `loc` unless the family is positive, then `scale`.

    Subclasses state the formulas for `z = (speed - loc) / scale`.
    """

    deepest_tail = 1e-40
    #: Whether the support starts at z = 0. The formulas then never see a negative z.
    starts_at_zero = True

    @abstractmethod
    def _logpdf(self, z: Array, /, *shapes: Array) -> Array: ...

    @abstractmethod
    def _cdf(self, z: Array, /, *shapes: Array) -> Array: ...

    @abstractmethod
    def _sf(self, z: Array, /, *shapes: Array) -> Array: ...

    @abstractmethod
    def _ppf(self, p: Array, /, *shapes: Array) -> Array: ...

    @abstractmethod
    def _isf(self, q: Array, /, *shapes: Array) -> Array: ...

    @np.errstate(all="ignore")
    def logpdf(self, speed: Array, /, *params: Array) -> Array:
        z, shapes = self._standardise(speed, params)
        density: Array = self._logpdf(self._clip(z), *shapes) - np.log(params[-1])
        outside = np.isinf(z) | (z < 0) if self.starts_at_zero else np.isinf(z)
        return np.where(outside, -np.inf, density) if outside.any() else density

    @np.errstate(all="ignore")
    def cdf(self, speed: Array, /, *params: Array) -> Array:
        z, shapes = self._standardise(speed, params)
        return self._cdf(self._clip(z), *shapes)

    @np.errstate(all="ignore")
    def sf(self, speed: Array, /, *params: Array) -> Array:
        z, shapes = self._standardise(speed, params)
        return self._sf(self._clip(z), *shapes)

    @np.errstate(all="ignore")
    def ppf(self, probability: Array, /, *params: Array) -> Array:
        return self._restore(self._ppf(probability, *self._shapes(params)), params)

    @np.errstate(all="ignore")
    def isf(self, probability: Array, /, *params: Array) -> Array:
        return self._restore(self._isf(probability, *self._shapes(params)), params)

    def _shapes(self, params: tuple[Array, ...]) -> tuple[Array, ...]:
        return params[:-1] if self.positive else params[:-2]

    def _standardise(
        self, speed: Array, params: tuple[Array, ...]
    ) -> tuple[Array, tuple[Array, ...]]:
        shifted = speed if self.positive else speed - params[-2]
        return shifted / params[-1], self._shapes(params)

    def _restore(self, z: Array, params: tuple[Array, ...]) -> Array:
        speed: Array = z * params[-1]
        return speed if self.positive else speed + params[-2]

    def _clip(self, z: Array) -> Array:
        return np.maximum(z, 0) if self.starts_at_zero else z


class HazardForm(StandardForm):
    """A family given by its cumulative hazard H, with `sf = exp(-H)`: exact in both tails."""

    @abstractmethod
    def _hazard(self, z: Array, /, *shapes: Array) -> Array: ...

    @abstractmethod
    def _inverse_hazard(self, hazard: Array, /, *shapes: Array) -> Array: ...

    def _cdf(self, z: Array, /, *shapes: Array) -> Array:
        return -np.expm1(-self._hazard(z, *shapes))

    def _sf(self, z: Array, /, *shapes: Array) -> Array:
        return np.exp(-self._hazard(z, *shapes))

    def _ppf(self, p: Array, /, *shapes: Array) -> Array:
        return self._inverse_hazard(-np.log1p(-p), *shapes)

    def _isf(self, q: Array, /, *shapes: Array) -> Array:
        return self._inverse_hazard(-np.log(q), *shapes)


class LogCdfForm(StandardForm):
    """A family given by the logarithm of its CDF, which is also exact in both tails."""

    @abstractmethod
    def _logcdf(self, z: Array, /, *shapes: Array) -> Array: ...

    @abstractmethod
    def _inverse_logcdf(self, logcdf: Array, /, *shapes: Array) -> Array: ...

    def _cdf(self, z: Array, /, *shapes: Array) -> Array:
        return np.exp(self._logcdf(z, *shapes))

    def _sf(self, z: Array, /, *shapes: Array) -> Array:
        return -np.expm1(self._logcdf(z, *shapes))

    def _ppf(self, p: Array, /, *shapes: Array) -> Array:
        return self._inverse_logcdf(np.log(p), *shapes)

    def _isf(self, q: Array, /, *shapes: Array) -> Array:
        return self._inverse_logcdf(np.log1p(-q), *shapes)


def shaped_log(z: Array, shape: Array) -> Array:
    """`ln(1 + shape z) / shape`: z at shape 0, and infinite outside the support."""
    values = np.log1p(np.maximum(shape * z, -1)) / shape
    return values if np.all(shape) else np.where(shape == 0, z, values)


def shaped_exp(y: Array, shape: Array) -> Array:
    """The inverse of `shaped_log`."""
    values = np.expm1(shape * y) / shape
    return values if np.all(shape) else np.where(shape == 0, y, values)


def log_complement(log_share: Array) -> Array:
    """`ln(1 - e^x)`, exact both near 0 and far below it."""
    return np.where(log_share > -1, np.log(-np.expm1(log_share)), np.log1p(-np.exp(log_share)))


def log_power(log_z: Array, exponent: Array) -> Array:
    """`ln(z^exponent)`, with `0^0 = 1`."""
    product: Array = exponent * log_z
    return product if np.all(exponent) else np.where(exponent == 0, 0.0, product)


def softplus(x: Array) -> Array:
    """`ln(1 + e^x)` without overflow; several times quicker than `np.logaddexp`."""
    result: Array = np.maximum(x, 0) + np.log1p(np.exp(-np.abs(x)))
    return result
