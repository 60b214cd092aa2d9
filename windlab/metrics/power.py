"""What the choice of model costs in power and energy."""

import numpy as np

from windlab.arrays import Array
from windlab.distributions.base import Distribution
from windlab.metrics.base import Metric, Prediction
from windlab.sample import Sample

_OF_MAXIMA = "Maxima say nothing of power or energy. Choose another metric."


class PowerDensityError(Metric):
    """Error of the model's power density against the readings'."""

    name = "power_density_error"
    unit = "%"
    undefined = "the model's third moment is infinite"
    caveat = "power_density_error matches one number, so many different curves fit equally well."

    def score(self, model: Prediction) -> Array:
        return 100 * np.abs(model.moment(3) / (model.sample.share * model.sample.mean_cube) - 1)

    def objection(self, distribution: Distribution, sample: Sample) -> str | None:
        return _OF_MAXIMA if sample.of_maxima else None


class EnergyError(Metric):
    """Error of the turbine's energy from the model against that from the readings."""

    name = "energy_error"
    needs_turbine = True
    unit = "%"
    caveat = "energy_error matches one number, so many different curves fit equally well."

    def score(self, model: Prediction) -> Array:
        return 100 * np.abs(model.mean_power / (model.sample.share * model.sample.mean_power) - 1)

    def objection(self, distribution: Distribution, sample: Sample) -> str | None:
        if sample.of_maxima:
            return _OF_MAXIMA
        if sample.power_curve is None:
            return "energy_error needs a turbine, such as turbine=iea_3_4mw."
        if sample.mean_power == 0:
            return "energy_error needs readings at which the turbine runs. Choose another turbine."
        return None
