"""A plugin written against format version 1. It uses all four hooks and every public class."""

import os
import time
from dataclasses import dataclass, replace

import numpy as np
from scipy import stats

import windlab
from windlab.hooks import (
    Distribution,
    Estimator,
    Format,
    Metaheuristic,
    Metric,
    Parameter,
    Prediction,
    ScipyDistribution,
    Search,
    setting,
)


class Exponential(Distribution):
    """The exponential distribution."""

    name = "exponential"
    parameters = (Parameter("scale", 0.1, 4, speed=True),)
    positive = True

    def logpdf(self, speed, scale):
        return np.where(speed < 0, -np.inf, -speed / scale - np.log(scale))

    def cdf(self, speed, scale):
        return -np.expm1(-np.maximum(speed, 0) / scale)

    def ppf(self, probability, scale):
        return -scale * np.log1p(-probability)

    def guess(self, mean, std):
        return [mean]


@dataclass(frozen=True)
class Cloud(Metaheuristic):
    """Draws around the best point. From seed 1 on, it waits while a file named hold exists."""

    name = "cloud"
    shrink: float = setting(0.9, 0, 1)
    noise: str = setting("normal", choices=("normal", "laplace"))
    limit: int | None = None

    def minimize(self, search: Search, rng):
        while rng.bit_generator.seed_seq.entropy >= 1 and os.access("hold", os.F_OK):
            time.sleep(0.05)
        search.evaluate(search.uniform(rng, self.population))
        spread, size = search.upper - search.lower, (self.population, search.dimensions)
        for _ in search.iterations():
            spread = spread * self.shrink
            points, losses = search.evaluate(getattr(rng, self.noise)(search.best, spread, size))
            assert len(points) <= search.evaluations
            assert search.best_loss <= np.fmin(losses, np.inf).min()


class Thumb(Estimator):
    """A shape of 2, and the scale that keeps the mean."""

    name = "thumb"
    distributions = ("weibull",)

    def estimate(self, sample):
        return 2, np.average(sample.speeds, weights=sample.counts) / 0.886227


class WorstQuantile(Metric):
    """The largest error of any quantile."""

    name = "worst_quantile"
    unit = "m/s"
    uses_quantiles = True

    def score(self, model: Prediction):
        return np.abs(model.quantiles - model.sample.speeds).max(axis=-1)


class Closeness(Metric):
    """Reads every documented member of a prediction."""

    name = "closeness"
    higher_is_better = True
    smooth = True

    def score(self, model: Prediction):
        speeds, half = model.sample.speeds, np.array([0.5])
        same = model.probabilities - model.cdf(speeds) + 0 * model.pdf(speeds)
        middle = model.cdf(model.ppf(half))[..., 0] + 0 * model.moment(1)
        return model.log_likelihood / model.sample.counts.sum() + same.sum(axis=-1) + middle


def _without_prefixes(table):
    return replace(table, names=[name.removeprefix("x-") for name in table.names])


@windlab.hookimpl
def register_distributions():
    parameters = [Parameter("df", 1, 10), Parameter("scale", 0.02, 4, speed=True)]
    return [Exponential(), ScipyDistribution("chi", stats.chi, parameters)]


@windlab.hookimpl
def register_optimizers():
    return [Cloud(), Thumb()]


@windlab.hookimpl
def register_metrics():
    return [WorstQuantile(), Closeness()]


@windlab.hookimpl
def register_readers():
    columns = {"CH1": "wind speed (knots)", "CH2": "wind direction", "speed": ""}
    return [
        Format(
            "Harbour logger",
            r"^date,hour,x-ch1,x-ch2",
            columns,
            height=12,
            hour_ending=True,
            zero_is_no_direction=True,
            adjust=_without_prefixes,
            unit_varies=True,
        )
    ]
