"""The histogram against the model's density at the bins' centres."""

import numpy as np

from windlab.arrays import Array
from windlab.distributions.base import Distribution
from windlab.metrics.base import Metric, Prediction
from windlab.sample import Sample


def _errors(model: Prediction) -> Array:
    return model.bin_densities - model.sample.histogram[1]


class HistogramMetric(Metric):
    uses_density = True
    smooth = True

    def objection(self, distribution: Distribution, sample: Sample) -> str | None:
        if sample.histogram[0].size < 2:
            return f"{self.name} needs more than one histogram bin. Choose a smaller bin_width."
        return None


class PdfSse(HistogramMetric):
    """Half the sum of squared density errors."""

    name = "pdf_sse"

    def score(self, model: Prediction) -> Array:
        return (_errors(model) ** 2).sum(axis=-1) / 2


class PdfMae(HistogramMetric):
    """Mean absolute density error."""

    name = "pdf_mae"
    unit = "s/m"
    smooth = False

    def score(self, model: Prediction) -> Array:
        return np.abs(_errors(model)).mean(axis=-1)


class PdfRmse(HistogramMetric):
    """Root mean square density error."""

    name = "pdf_rmse"
    unit = "s/m"

    def score(self, model: Prediction) -> Array:
        return np.sqrt((_errors(model) ** 2).mean(axis=-1))


class PdfR2(HistogramMetric):
    """Share of the histogram's variance that the density explains."""

    name = "pdf_r2"
    higher_is_better = True

    def score(self, model: Prediction) -> Array:
        return 1 - (_errors(model) ** 2).mean(axis=-1) / model.sample.histogram[1].var()
