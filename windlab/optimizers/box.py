"""The space that a search moves in."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from windlab.arrays import Array

#: From a population `(m, d)` to losses `(m,)`; infinite where a candidate has none.
Loss = Callable[[Array], Array]


@dataclass(frozen=True)
class Box:
    lower: Array
    upper: Array

    @property
    def width(self) -> Array:
        return self.upper - self.lower

    def clip(self, points: Array) -> Array:
        return np.minimum(np.maximum(points, self.lower), self.upper)


class UnitCoordinates:
    """Coordinates in which the usual box is the unit cube, on a log scale where it is positive.

    Local searches work in these, so that one step size suits every parameter.
    """

    def __init__(self, usual: Box, limits: Box) -> None:
        self._limits = limits
        self._logarithmic = limits.lower > 0
        self._origin = self._warp(usual.lower)
        self._unit = self._warp(usual.upper) - self._origin
        self.box = Box(self.encode(limits.lower), self.encode(limits.upper))

    def _warp(self, points: Array) -> Array:
        return np.where(self._logarithmic, np.log(np.where(self._logarithmic, points, 1)), points)

    def encode(self, points: Array) -> Array:
        return (self._warp(self._limits.clip(points)) - self._origin) / self._unit

    def decode(self, coordinates: Array) -> Array:
        warped = self._origin + coordinates * self._unit
        np.exp(warped, out=warped, where=self._logarithmic)
        return self._limits.clip(warped)
