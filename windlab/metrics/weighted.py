"""A metric that is a weighted sum of others."""

from collections.abc import Sequence

import numpy as np

from windlab.arrays import Array
from windlab.distributions.base import Distribution
from windlab.metrics.base import Metric, Prediction
from windlab.sample import Sample


class WeightedSum(Metric):
    """Lower is better, so a part for which higher is better is subtracted."""

    def __init__(self, name: str, parts: Sequence[tuple[Metric, float]]) -> None:
        self.name, self.parts, metrics = name, parts, [metric for metric, _ in parts]
        self.smooth = all(metric.smooth for metric in metrics)
        self.likelihood = all(metric.likelihood for metric in metrics)
        self.penalised = any(metric.penalised for metric in metrics)
        self.uses_density = any(metric.uses_density for metric in metrics)
        self.uses_quantiles = any(metric.uses_quantiles for metric in metrics)
        self.includes_calms = any(metric.includes_calms for metric in metrics)
        self.needs_turbine = any(metric.needs_turbine for metric in metrics)
        self.search_points = max(metric.search_points for metric in metrics)

    @property
    def description(self) -> str:
        signed = ((m.name, float(m.loss(np.array(weight)))) for m, weight in self.parts)
        return " ".join(f"{weight:+g} {name}" for name, weight in signed).lstrip("+") + "."

    def score(self, model: Prediction) -> Array:
        return np.sum([weight * m.loss(m.score(model)) for m, weight in self.parts], axis=0)

    def objection(self, distribution: Distribution, sample: Sample) -> str | None:
        return next(filter(None, (m.objection(distribution, sample) for m, _ in self.parts)), None)
