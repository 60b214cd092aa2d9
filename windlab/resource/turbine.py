"""A turbine's power curve, and the energy that it yields."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from windlab.arrays import Array
from windlab.distributions.quadrature import gauss_legendre
from windlab.resource.air import HOURS_A_YEAR, STANDARD_DENSITY


@dataclass(frozen=True, eq=False)
class Turbine:
    """Output in kW, linear between ascending speeds in m/s, and zero outside them."""

    name: str
    speeds: Array
    outputs: Array
    rated_power: float
    hub_height: float | None = None
    #: The air density that the curve holds for, and the maker's curves for others.
    air_density: float = STANDARD_DENSITY
    alternatives: tuple["Turbine", ...] = ()
    warnings: tuple[str, ...] = ()

    def at_site(self, air_density: float, speed_up: float) -> "Turbine":
        """The curve in terms of the site's readings, which are `1/speed_up` of the hub's wind.

        The curve for the nearest air density has its speeds scaled by a cube root, as in
        IEC 61400-12-1. The cut-out stays where it is, since the turbine stops by the true speed.
        """
        curve = min((self, *self.alternatives), key=lambda c: abs(c.air_density - air_density))
        cut_out = curve.speeds[-1]
        shifted = curve.speeds * (curve.air_density / air_density) ** (1 / 3)
        speeds = np.append(shifted[shifted < cut_out], cut_out)
        outputs = np.interp(speeds, shifted, curve.outputs)
        return replace(self, speeds=speeds / speed_up, outputs=outputs)

    def power(self, speed: Array) -> Array:
        return np.interp(speed, self.speeds, self.outputs, left=0, right=0)

    @cached_property
    def quadrature(self) -> tuple[Array, Array]:
        """By parts, mean power weighs the survival function by the curve's slope and two jumps."""
        first, last = self.speeds[0], self.speeds[-1]
        edges = np.union1d(self.speeds, np.arange(first, last, 0.5))
        nodes, weights = gauss_legendre(edges, 3)
        weights = weights * (np.diff(self.power(edges)) / np.diff(edges))[:, None]
        nodes = np.append(nodes, [first, last])
        weights = np.append(weights, [self.outputs[0], -self.outputs[-1]])
        return nodes[weights != 0], weights[weights != 0]

    @staticmethod
    def annual_energy(mean_power: float) -> float:
        """Gross MWh a year, from a mean output in kW."""
        return mean_power * HOURS_A_YEAR / 1000
