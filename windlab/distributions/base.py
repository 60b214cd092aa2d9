"""What a family of distributions has to state, and what follows from it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import special

from windlab.arrays import Array
from windlab.component import Component
from windlab.distributions import derived
from windlab.distributions.quadrature import moment_from_quantiles

Quantiles = Callable[..., Array]
FORMULAS = ("pdf", "logpdf", "cdf", "ppf")


@dataclass(frozen=True)
class Parameter:
    """A parameter and its usual range, which is the box that metaheuristics search.

    With `speed`, the parameter is in m/s and its ranges are multiples of the mean speed.
    `limits` is the wider range that `auto` may follow an optimum into.
    With `edge`, the parameter is the lowest speed that the family allows; with `share`, it lies
    between 0 and 1 by its nature. A metric of the density is searched only within `spikeless`:
    beyond it the density can grow without limit where an end of the support meets a reading.
    """

    name: str
    low: float
    high: float
    speed: bool = False
    limits: tuple[float, float] | None = None
    edge: bool = False
    share: bool = False
    spikeless: tuple[float, float] = (-np.inf, np.inf)


SCALE = Parameter("scale", 0.02, 4, speed=True, limits=(1e-4, 100))
LOC = Parameter("loc", -1, 2, speed=True, limits=(-30, 4))
EDGE = Parameter("loc", -1, 2, speed=True, limits=(-30, 4), edge=True)


class Distribution(Component):
    """A family of distributions. Methods take the parameters in order, and broadcast.

    A family defines at least one of FORMULAS. The others are derived, which is slower.
    """

    parameters: tuple[Parameter, ...]
    #: Whether the support is always the speeds above zero.
    positive = False
    #: Whether the likelihood has one maximum, so that one start finds it.
    unimodal_likelihood = False
    #: The smallest probability at which `isf` is accurate.
    deepest_tail = 1e-11
    #: The kind of maxima that tend to this family, if any: `year` or `storm`.
    law_of_maxima: str | None = None
    #: The families that a mixture is made of.
    parts: tuple["Distribution", ...] = ()

    def __init_subclass__(cls) -> None:
        own = [name for name in FORMULAS if getattr(cls, name) is not getattr(Distribution, name)]
        if not own or {"logpdf", "cdf", "ppf"} <= set(own):
            return
        if not any("positive" in vars(base) for base in cls.__mro__ if base is not Distribution):
            # Its formula shows it, before that is guarded.
            probe = partial(_is_positive, own[0], getattr(cls, own[0]))
            cls.positive = property(probe)  # type: ignore[assignment]
        for name, outside in (("pdf", 0), ("logpdf", -np.inf), ("cdf", 0)):
            if name in vars(cls):
                setattr(cls, name, derived.on_its_support(vars(cls)[name], outside))

    def defines(self, formula: str) -> bool:
        return getattr(type(self), formula) is not getattr(Distribution, formula)

    @np.errstate(all="ignore")
    def logpdf(self, speed: Array, /, *params: Array) -> Array:
        """The log density; minus infinity outside the support."""
        if self.defines("pdf"):
            density = self.pdf(speed, *params)
        elif self.defines("cdf"):
            density = derived.slope(self._cdf_of(params), speed, 1e-4 * np.abs(speed) + 1e-9)
        else:
            logits = self._logits(speed, params)
            spread = derived.slope(lambda at: self.ppf(special.expit(at), *params), logits, 1e-3)
            density = special.expit(logits) * special.expit(-logits) / spread
        return np.log(np.fmax(density, 0))

    @np.errstate(all="ignore")
    def cdf(self, speed: Array, /, *params: Array) -> Array:
        """The probability of a speed at most this high."""
        if self.defines("ppf"):
            return special.expit(self._logits(speed, params))
        return self._cdf_of(params)(np.asarray(speed))

    @np.errstate(all="ignore")
    def ppf(self, probability: Array, /, *params: Array) -> Array:
        """The inverse of `cdf`."""
        cdf = self._cdf_of(params)

        def table(nodes: Array) -> Array:
            shape = np.broadcast(*params, 0).shape
            return np.moveaxis(cdf(nodes.reshape(-1, *[1] * len(shape))), 0, -1)

        return derived.quantiles(cdf, table, self.positive, np.asarray(probability))

    def pdf(self, speed: Array, /, *params: Array) -> Array:
        return np.exp(self.logpdf(speed, *params))

    def _cdf_of(self, params: Sequence[Array]) -> derived.Formula:
        if self.defines("cdf"):
            return lambda speed: self.cdf(speed, *params)
        # A metric asks several times about the same candidates.
        earlier, cdf = vars(self).get("_last_integral", ((), None))
        if cdf is None or not all(map(np.array_equal, earlier, params)):
            columns = [np.asarray(param)[..., None] for param in params]
            cdf = derived.integral(lambda speed: self.pdf(speed, *columns), self.positive)
            vars(self)["_last_integral"] = [np.copy(param) for param in params], cdf
        return cdf

    def _logits(self, speed: Array, params: Sequence[Array]) -> Array:
        columns = [np.asarray(param)[..., None] for param in params]
        own, table = (lambda p: self.ppf(p, *params)), (lambda p: self.ppf(p, *columns))
        return derived.logits(own, table, np.asarray(speed))

    def sf(self, speed: Array, /, *params: Array) -> Array:
        return 1 - self.cdf(speed, *params)

    def isf(self, probability: Array, /, *params: Array) -> Array:
        return self.ppf(1 - probability, *params)

    def moment(self, order: int, /, *params: Array) -> Array:
        """`E[max(V, 0)^order]`, in the shape of the parameters; infinite where it diverges."""
        columns = [np.asarray(param)[..., None] for param in params]
        if not self.defines("ppf"):
            given = self.defines("cdf")
            formula = self.sf if given else self.pdf
            return derived.moment(order, lambda speed: formula(speed, *columns), not given)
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
        if guess is None and len(self.parameters) < 3 and not self.defines("logpdf"):
            return self._matching_deciles(speeds, counts)
        return np.array([] if guess is None else [guess]).reshape(-1, len(self.parameters))

    @np.errstate(all="ignore")
    def _matching_deciles(self, speeds: Array, counts: Array) -> Array:
        """A derived density is dear, and a good start spares most of a search."""
        mean, shares = mean_and_std(speeds, counts)[0], np.arange(1, 10) / 10
        deciles = np.interp(shares, np.cumsum(counts) / counts.sum(), speeds)
        steps = np.linspace(0, 1, 24) ** 2
        axes = [
            (p.low + steps * (p.high - p.low)) * (mean if p.speed else 1) for p in self.parameters
        ]
        rows = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, len(axes))
        if self.defines("ppf"):
            errors = self.ppf(shares, *rows.T[..., None]) - deciles
        elif self.defines("cdf"):
            errors = self.cdf(deciles, *rows.T[..., None]) - shares
        else:
            return rows[:0]
        return rows[[np.fmin(np.abs(errors).sum(axis=1), np.inf).argmin()]]

    def from_l_moments(self, moments: Array) -> tuple[Array, list[str]] | None:
        """The parameters with these L-moments and any warnings, where there is a closed form."""
        return None

    def search_quantiles(self, probability: Array, speeds: Array, fine: bool) -> Quantiles:
        """`ppf` at fixed probabilities for a population. It may trade a little accuracy for speed.

        `speeds` are the readings that good candidates come close to.
        """
        if self.defines("ppf"):
            return partial(self.ppf, probability)
        from windlab.distributions.inversion import tabulated_quantiles

        return tabulated_quantiles(self, probability, speeds, fine)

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


@np.errstate(all="ignore")
def _is_positive(name: str, formula: Callable[..., Array], family: Distribution) -> bool:
    """Whether, at two arbitrary points of its ranges, the family has no negative speeds."""
    if "_positive" not in vars(family):
        shares = np.array([[0.2137], [0.6421]])
        params = [p.low + shares * (p.high - p.low) for p in family.parameters]
        found = formula(family, np.array([0.0] if name == "ppf" else [-0.01, -1.0]), *params)
        none = found == 0 if name == "ppf" else ~(found > (-np.inf if name == "logpdf" else 0))
        located = any(parameter.speed and parameter.low <= 0 for parameter in family.parameters)
        vars(family)["_positive"] = bool(none.all()) and not located
    return bool(vars(family)["_positive"])


def mean_and_std(speeds: Array, counts: Array) -> tuple[float, float]:
    total = counts.sum()
    mean = speeds @ counts / total
    return float(mean), float(np.sqrt((speeds - mean) ** 2 @ counts / total))
