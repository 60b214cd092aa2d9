"""What a family of distributions has to state, and what follows from it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from windlab.arrays import Array
from windlab.component import Component
from windlab.distributions.quadrature import moment_from_quantiles

Quantiles = Callable[..., Array]


@dataclass(frozen=True)
class Parameter:
    """A parameter and its usual range, which is the box that metaheuristics search.

    With `speed`, the parameter is in m/s and its ranges are multiples of the mean speed.
    `limits` is the wider range that `auto` may follow an optimum into.
    With `edge`, the parameter is the lowest speed that the family allows; with `share`, it lies
    between 0 and 1 by its nature.
    """

    name: str
    low: float
    high: float
    speed: bool = False
    limits: tuple[float, float] | None = None
    edge: bool = False
    share: bool = False


SCALE = Parameter("scale", 0.02, 4, speed=True, limits=(1e-4, 100))
LOC = Parameter("loc", -1, 2, speed=True, limits=(-30, 4))
EDGE = Parameter("loc", -1, 2, speed=True, limits=(-30, 4), edge=True)


class Distribution(Component, ABC):
    """A family of distributions. Methods take the parameters in order, and broadcast."""

    parameters: tuple[Parameter, ...]
    #: Whether the support is always the speeds above zero.
    positive = False
    #: Whether the likelihood has one maximum, so that one start finds it.
    unimodal_likelihood = False
    #: The smallest probability at which `isf` is accurate.
    deepest_tail = 1e-11

    @abstractmethod
    def logpdf(self, speed: Array, /, *params: Array) -> Array:
        """The log density; minus infinity outside the support."""

    @abstractmethod
    def cdf(self, speed: Array, /, *params: Array) -> Array:
        """The probability of a speed at most this high."""

    @abstractmethod
    def ppf(self, probability: Array, /, *params: Array) -> Array:
        """The inverse of `cdf`."""

    def pdf(self, speed: Array, /, *params: Array) -> Array:
        return np.exp(self.logpdf(speed, *params))

    def sf(self, speed: Array, /, *params: Array) -> Array:
        return 1 - self.cdf(speed, *params)

    def isf(self, probability: Array, /, *params: Array) -> Array:
        return self.ppf(1 - probability, *params)

    def moment(self, order: int, /, *params: Array) -> Array:
        """`E[max(V, 0)^order]`, in the shape of the parameters; infinite where it diverges."""
        columns = [np.asarray(param)[..., None] for param in params]
        return moment_from_quantiles(
            lambda probability: self.isf(probability, *columns),
            self.sf(np.zeros(1), *columns),
            order,
            self.deepest_tail,
        )

    def guess(self, mean: float, std: float) -> Sequence[float] | None:
        """Parameters with roughly this mean and standard deviation, to start a search from."""
        return None

    def starts(self, speeds: Array, counts: Array) -> Array:
        """Rows of parameters worth starting a local search from."""
        guess = self.guess(*mean_and_std(speeds, counts))
        return np.array([] if guess is None else [guess]).reshape(-1, len(self.parameters))

    def search_quantiles(self, probability: Array, speeds: Array, fine: bool) -> Quantiles:
        """`ppf` at fixed probabilities for a population. It may trade a little accuracy for speed.

        `speeds` are the readings that good candidates come close to.
        """
        return partial(self.ppf, probability)

    def allowed(self, step: float, /, *params: Array) -> Array | None:
        """Which candidates may describe readings rounded to `step`; None for all."""
        return None

    def components(self, params: Array) -> list[tuple["Distribution", Array]]:
        """The families that a mixture is made of, each with its parameters."""
        return []

    def canonical(self, params: Array) -> Array:
        """The one way to write parameters that have several equivalent orders."""
        return params

    @property
    def parameter_names(self) -> list[str]:
        return [parameter.name for parameter in self.parameters]


def mean_and_std(speeds: Array, counts: Array) -> tuple[float, float]:
    total = counts.sum()
    mean = speeds @ counts / total
    return float(mean), float(np.sqrt((speeds - mean) ** 2 @ counts / total))
