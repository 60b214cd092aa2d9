"""Symmetric families on the whole real line."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from windlab.arrays import Array
from windlab.distributions.base import LOC, SCALE, Parameter, Quantiles
from windlab.distributions.inversion import chebyshev_quantiles
from windlab.distributions.standard import StandardForm, softplus


class Symmetric(StandardForm):
    starts_at_zero = False

    def _sf(self, z: Array, /, *shapes: Array) -> Array:
        return self._cdf(-z, *shapes)

    def _isf(self, q: Array, /, *shapes: Array) -> Array:
        return -self._ppf(q, *shapes)


class Logistic(Symmetric):
    """Logistic: F = 1 / (1 + exp(-(v - loc)/scale))."""

    name = "logistic"
    parameters = (LOC, SCALE)
    unimodal_likelihood = True

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        return z - 2 * softplus(z)

    def _cdf(self, z: Array, /, *shapes: Array) -> Array:
        return special.expit(z)

    def _ppf(self, p: Array, /, *shapes: Array) -> Array:
        return special.logit(p)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return mean, 0.55 * std


class StudentT(Symmetric):
    """Student's t with df degrees of freedom, the papers' "t location-scale"."""

    name = "student_t"
    # It tends to a normal distribution as df grows, hence the wide limit.
    parameters = (Parameter("df", 1, 100, limits=(0.5, 1e8)), LOC, SCALE)

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        (df,) = shapes
        constant = np.log(special.poch(df / 2, 0.5) / np.sqrt(df * np.pi))
        return constant - (df + 1) / 2 * np.log1p(z * z / df)

    def _cdf(self, z: Array, /, *shapes: Array) -> Array:
        return special.stdtr(shapes[0], z)

    def _ppf(self, p: Array, /, *shapes: Array) -> Array:
        return np.where(p == 0, -np.inf, np.where(p == 1, np.inf, special.stdtrit(shapes[0], p)))

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return 12, mean, 0.9 * std

    def search_quantiles(self, probability: Array, speeds: Array, fine: bool) -> Quantiles:
        # By symmetry one tail is enough, which halves the range to interpolate.
        sign = np.sign(0.5 - probability)
        compressed = chebyshev_quantiles(
            lambda p, df: np.arcsinh(special.stdtrit(df, p)),
            np.minimum(probability, 1 - probability),
            np.array([1.0, 2.5, 6.0]),
            fine,
        )
        return lambda df, loc, scale: loc + scale * (sign * np.sinh(compressed(df)))
