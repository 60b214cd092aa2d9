"""The power Lindley distribution (Ghitany, Al-Mutairi, Balakrishnan and Al-Enezi, 2013)."""

import numpy as np
from numpy.typing import NDArray

import windlab
from windlab.hooks import Distribution, Parameter

Array = NDArray[np.float64]


class PowerLindley(Distribution):
    """Power Lindley: F = 1 - (1 + rate v^shape / (1 + rate)) exp(-rate v^shape)."""

    name = "power_lindley"
    parameters = (Parameter("shape", 0.5, 4), Parameter("rate", 0.001, 2, limits=(1e-9, 100)))
    positive = True

    def logpdf(self, speed: Array, /, *params: Array) -> Array:
        shape, rate = params
        power = speed**shape
        front: Array = np.log(shape * rate**2 / (1 + rate) * (1 + power) * power / speed)
        return front - rate * power

    def cdf(self, speed: Array, /, *params: Array) -> Array:
        shape, rate = params
        hazard = rate * speed**shape
        return 1 - (1 + hazard / (1 + rate)) * np.exp(-hazard)


@windlab.hookimpl
def register_distributions() -> list[PowerLindley]:
    return [PowerLindley()]
