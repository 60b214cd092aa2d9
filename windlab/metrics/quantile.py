"""Readings against the model's speeds at their plotting positions."""

import numpy as np

from windlab.arrays import Array
from windlab.metrics.base import Metric, Prediction, correlation


def net_fitness(mae: Array, rmse: Array, r2: Array, r: Array) -> Array:
    return (mae + rmse + (1 - r2) + (1 - r)) / 4


def _mean_absolute(model: Prediction) -> Array:
    errors = model.quantiles - model.sample.speeds
    return np.abs(errors, out=errors) @ model.sample.weights


def _mean_square(model: Prediction) -> Array:
    return (model.quantiles - model.sample.speeds) ** 2 @ model.sample.weights


def _correlation(model: Prediction) -> Array:
    return correlation(model.quantiles, model.sample.speeds, model.sample.weights)


class QuantileMetric(Metric):
    uses_quantiles = True


class QuantileMae(QuantileMetric):
    """Mean absolute error of the quantiles."""

    name = "quantile_mae"
    unit = "m/s"

    def score(self, model: Prediction) -> Array:
        return _mean_absolute(model)


class QuantileRmse(QuantileMetric):
    """Root mean square error of the quantiles."""

    name = "quantile_rmse"
    unit = "m/s"
    smooth = True

    def score(self, model: Prediction) -> Array:
        return np.sqrt(_mean_square(model))


class QuantileR2(QuantileMetric):
    """Share of the readings' variance that the quantiles explain."""

    name = "quantile_r2"
    higher_is_better = True
    smooth = True

    def score(self, model: Prediction) -> Array:
        return 1 - _mean_square(model) / model.sample.variance


class QuantileR(QuantileMetric):
    """Pearson's correlation of readings and quantiles."""

    name = "quantile_r"
    higher_is_better = True
    smooth = True
    caveat = "quantile_r is blind to location and scale, so it leaves them arbitrary."

    def score(self, model: Prediction) -> Array:
        return _correlation(model)


class NetFitness(QuantileMetric):
    """Mean of quantile MAE, RMSE, 1 - R² and 1 - R."""

    name = "net_fitness"

    def score(self, model: Prediction) -> Array:
        square = _mean_square(model)
        r2 = 1 - square / model.sample.variance
        return net_fitness(_mean_absolute(model), np.sqrt(square), r2, _correlation(model))
